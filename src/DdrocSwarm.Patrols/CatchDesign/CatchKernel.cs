using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Chances = System.Runtime.Intrinsics.Vector512<float>;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The hot loop of a design: the chance of a visit in time after each move, for sixteen sites at once, and its
/// gradient. Single precision is enough to steer by; <see cref="CatchProof"/> proves the result in double.
/// <para>
/// F(k, t) is the chance of a visit within t of leaving branching state k. A route that passes the site adds its
/// probability to F from that tick on, and any other adds its probability times F at its end. Where a visit may
/// miss him, each pass adds the share that detects him, and the share that is left goes on to the end. A lane with a
/// shorter attack starts later, so that all deadlines fall on the last tick.
/// </para>
/// </summary>
internal sealed class CatchKernel
{
    public const int Lanes = 16;

    /// <summary>Added to every sum, so that no product becomes subnormal and slow.</summary>
    private const float Floor = 1e-15f;

    private readonly SweepLayout _layout;

    // For each move: the chance in each lane that its route does not detect him, and that it does so in time.
    private readonly Chances[] _misses;
    private readonly Chances[] _hits;
    private readonly Pass[] _passes;

    public CatchKernel(SweepLayout layout, Strike[] strikes)
    {
        _layout = layout;
        ContractedChain chain = layout.Chain;
        Dictionary<int, int> laneOf = strikes.Index().ToDictionary(entry => entry.Item.Site, entry => entry.Index);
        _misses = new Chances[chain.Moves.Length];
        _hits = new Chances[chain.Moves.Length];
        Array.Fill(_misses, Chances.One);
        List<Pass> passes = [];
        for (int move = 0; move < chain.Moves.Length; move++)
        {
            foreach ((int site, double time) in chain.Routes[move].Visits)
            {
                if (!laneOf.TryGetValue(site, out int lane) || _misses[move][lane] == 0)
                    continue;
                float detected = _misses[move][lane] * (float)strikes[lane].Detection;
                int start = layout.Ticks - layout.Scale.Within(strikes[lane].Time);
                int tick = start + layout.Scale.Lag(time, layout.Ticks + 1);
                int column = chain.BranchOf[chain.Moves[move].From];
                _misses[move] = _misses[move].WithElement(lane, _misses[move][lane] - detected);
                if (tick <= layout.Ticks)
                    _hits[move] = _hits[move].WithElement(lane, _hits[move][lane] + detected);
                if (column >= 0 && tick < layout.Ticks)
                    passes.Add(new Pass(tick, column * Lanes + lane, move, detected));
            }
        }
        _passes = [.. passes.OrderBy(pass => pass.Tick)];
    }

    /// <summary>Readies memory for any number of sweeps with one layout, none of which writes to the padding.</summary>
    public static void ClearPadding(SweepLayout layout, Span<Chances> memory)
    {
        Table table = new(layout, memory);
        table.Padded[..layout.Padding].Clear();
        table.Padded[^layout.Padding..].Clear();
    }

    /// <summary>Fills the table with F, and writes the chances on setting out on each move.</summary>
    public void Forward(double[] probabilities, Span<Chances> memory, Span<Chances> byMove)
    {
        Table table = new(_layout, memory);
        table.ByColumn.Fill(Vector512.Create(Floor));
        SetCoefficients(table.Coefficients, _layout.Chain.Choices, probabilities);
        Span<float> certain = MemoryMarshal.Cast<Chances, float>(table.ByColumn);
        int next = 0;
        for (int tick = 0; tick < _layout.Ticks; tick++)
        {
            for (; next < _passes.Length && _passes[next].Tick == tick; next++)
                certain[_passes[next].Element] += _passes[next].Share * (float)probabilities[_passes[next].Move];
            ForwardRow(ref table.At(tick, 0), table.ByColumn, table.Coefficients);
        }
        for (int move = 0; move < byMove.Length; move++)
        {
            Chances atEnd = table.At(_layout.Ticks - _layout.Lags[move], _layout.Chain.Routes[move].Branch);
            byMove[move] = _hits[move] + _misses[move] * atEnd;
        }
    }

    /// <summary>
    /// Given a function's derivatives by what <see cref="Forward"/> wrote, adds its derivatives by the probabilities.
    /// Row by row from the last, the derivatives by F take the place of F itself.
    /// </summary>
    public void Backward(double[] probabilities, Span<Chances> memory, ReadOnlySpan<Chances> byMove, double[] gradient)
    {
        Table table = new(_layout, memory);
        table.ByColumn.Clear();
        table.Products.Clear();
        SetCoefficients(table.Coefficients, _layout.BackwardOrder, probabilities);
        Span<float> totals = MemoryMarshal.Cast<Chances, float>(table.ByColumn);
        int[] byLag = _layout.MovesByLag;
        int nextMove = 0;
        int nextPass = _passes.Length - 1;
        for (int tick = _layout.Ticks - 1; tick >= 0; tick--)
        {
            BackwardRow(ref table.At(tick, 0), table.ByColumn, table.Coefficients, table.Products);
            for (; nextMove < byLag.Length && _layout.Lags[byLag[nextMove]] == _layout.Ticks - tick; nextMove++)
            {
                int move = byLag[nextMove];
                int column = _layout.Chain.Routes[move].Branch;
                table.At(tick, column) += _misses[move] * byMove[move];
                table.ByColumn[column] += _misses[move] * byMove[move];
            }
            for (; nextPass >= 0 && _passes[nextPass].Tick == tick; nextPass--)
                gradient[_passes[nextPass].Move] += _passes[nextPass].Share * totals[_passes[nextPass].Element];
        }
        for (int k = 0; k < table.Products.Length; k++)
        {
            int move = _layout.BackwardOrder[k];
            gradient[move] += LaneSum(_misses[move] * table.Products[k]);
        }
    }

    /// <summary>The sum over the lanes, in one order on every machine.</summary>
    public static double LaneSum(Chances lanes)
    {
        Vector256<float> eight = lanes.GetLower() + lanes.GetUpper();
        Vector128<float> four = eight.GetLower() + eight.GetUpper();
        return (double)four[0] + four[1] + four[2] + four[3];
    }

    private void SetCoefficients(Span<Chances> coefficients, int[] moves, double[] probabilities)
    {
        for (int k = 0; k < moves.Length; k++)
            coefficients[k] = _misses[moves[k]] * (float)probabilities[moves[k]];
    }

    // The two loops below index without checks. The layout keeps every offset within the padded table.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardRow(ref Chances row, Span<Chances> certain, Span<Chances> coefficients)
    {
        int[] ends = _layout.ForwardEnds;
        ref int offsets = ref MemoryMarshal.GetArrayDataReference(_layout.ForwardOffsets);
        ref Chances coefficient = ref MemoryMarshal.GetReference(coefficients);
        nint k = 0;
        for (int column = 0; column < ends.Length; column++)
        {
            Chances sum = certain[column];
            for (nint end = ends[column]; k < end; k++)
            {
                Chances earlier = Unsafe.Add(ref row, Unsafe.Add(ref offsets, k));
                sum = Vector512.MultiplyAddEstimate(Unsafe.Add(ref coefficient, k), earlier, sum);
            }
            Unsafe.Add(ref row, column) = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackwardRow(ref Chances row, Span<Chances> totals, Span<Chances> coefficients, Span<Chances> products)
    {
        int[] ends = _layout.BackwardEnds;
        ref int offsets = ref MemoryMarshal.GetArrayDataReference(_layout.BackwardOffsets);
        ref Chances coefficient = ref MemoryMarshal.GetReference(coefficients);
        ref Chances firstProduct = ref MemoryMarshal.GetReference(products);
        nint k = 0;
        for (int column = 0; column < ends.Length; column++)
        {
            Chances chance = Unsafe.Add(ref row, column);
            Chances sum = Vector512.Create(Floor);
            for (nint end = ends[column]; k < end; k++)
            {
                Chances later = Unsafe.Add(ref row, Unsafe.Add(ref offsets, k));
                ref Chances product = ref Unsafe.Add(ref firstProduct, k);
                product = Vector512.MultiplyAddEstimate(later, chance, product);
                sum = Vector512.MultiplyAddEstimate(Unsafe.Add(ref coefficient, k), later, sum);
            }
            Unsafe.Add(ref row, column) = sum;
            totals[column] += sum;
        }
    }

    /// <summary>
    /// From this tick on, a choice's route has passed a lane's site, which adds a share of its probability.
    /// The element is its column's lane.
    /// </summary>
    private readonly record struct Pass(int Tick, int Element, int Move, float Share);

    /// <summary>The parts of a sweep's memory.</summary>
    private readonly ref struct Table
    {
        private readonly int _padding;
        private readonly int _columns;

        public Table(SweepLayout layout, Span<Chances> memory)
        {
            int choices = layout.Chain.Choices.Length;
            _padding = layout.Padding;
            _columns = layout.Columns;
            Coefficients = memory[..choices];
            Products = memory.Slice(choices, choices);
            ByColumn = memory.Slice(2 * choices, _columns);
            Padded = memory.Slice(2 * choices + _columns, layout.Ticks * _columns + 2 * _padding);
        }

        public Span<Chances> Coefficients { get; }

        public Span<Chances> Products { get; }

        public Span<Chances> ByColumn { get; }

        public Span<Chances> Padded { get; }

        public ref Chances At(int tick, int column) => ref Padded[_padding + tick * _columns + column];
    }
}
