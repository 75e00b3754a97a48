using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DdrocSwarm.Numerics;
using Chances = System.Runtime.Intrinsics.Vector512<float>;

namespace DdrocSwarm.Patrols;

/// <summary>A smooth stand-in for the least chance of meeting the intruder, as a risk: minus its logarithm.</summary>
/// <param name="Risk">The soft maximum of the risk over all moments and sites.</param>
/// <param name="TypicalRisk">The mean risk of the strikes that make up that maximum.</param>
/// <param name="WorstRisk">If every moment counts alike, the true maximum on these ticks.</param>
/// <param name="Gradient">The derivative of <paramref name="Risk"/> by each move's probability, if asked for.</param>
internal sealed record SoftRisk(double Risk, double TypicalRisk, double WorstRisk, double[] Gradient);

/// <summary>
/// The soft maximum (log-sum-exp) of −log F over the intruder's moments and sites, with its gradient.
/// <para>
/// Against a watcher of departures a move counts however rare it is, and not at all once it is shut, which no gradient
/// can see. So while searching, each strike is weighted by how often its moment comes. A bad move then fades out, and
/// as the maximum is sharpened the weights cease to matter.
/// </para>
/// </summary>
internal sealed class SoftWorstChance
{
    /// <summary>Keeps the logarithm finite, and the gradient of a hopeless strike within single precision.</summary>
    private const float LeastChance = 1e-12f;

    /// <summary>Exponents are cut off here, to keep their exponentials normal numbers.</summary>
    private const float MostExponent = 30;

    /// <summary>Takes the place of the logarithm of a weight of 0.</summary>
    private const float Never = -1e30f;

    /// <summary>About how many arithmetic operations one pass over a choice is worth.</summary>
    private const double OperationsPerPass = 10;

    private readonly SweepLayout _layout;
    private readonly (CatchKernel Kernel, Chances[] Ignored)[] _groups;
    private readonly WatchKind _watch;
    private readonly double[]? _stateWeights;
    private readonly ConcurrentBag<SweepBuffer> _buffers;
    private readonly ComputeThreadPool _pool;

    /// <summary>Without weights for the states, every moment counts alike.</summary>
    public SoftWorstChance(
        SweepLayout layout,
        Strike[] strikes,
        double[]? stateWeights,
        ConcurrentBag<SweepBuffer> buffers,
        ComputeThreadPool pool)
    {
        _layout = layout;
        _watch = strikes[0].Watch;
        _stateWeights = stateWeights;
        _buffers = buffers;
        _groups = [.. strikes.Chunk(CatchKernel.Lanes).Select(own => (new CatchKernel(layout, own), Ignored(own)))];
        _pool = pool.SizedFor(OperationsPerPass * Work);
    }

    /// <summary>The passes over a choice that one value takes. Its gradient takes as many again.</summary>
    public double Work => _layout.Work * _groups.Length;

    private ContractedChain Chain => _layout.Chain;

    private int Moments => _watch == WatchKind.Departure ? Chain.Moves.Length : Chain.Sites.Count;

    /// <summary>The risk with its maximum softened over the given width.</summary>
    public SoftRisk Evaluate(double[] probabilities, double width, bool withGradient)
    {
        float sharpness = (float)(1 / width);
        float[] logWeights = LogWeights(probabilities);
        Partial[] parts = _pool.Map(
            _groups.Length, group => EvaluateGroup(group, probabilities, logWeights, sharpness, withGradient));

        // Each group's sums are relative to its own largest term.
        double shift = parts.Max(part => part.Shift);
        double[] scales = [.. parts.Select(part => Math.Exp(part.Shift - shift))];
        double total = parts.Zip(scales, (part, scale) => scale * part.Sum).Sum();
        double typical = parts.Zip(scales, (part, scale) => scale * part.WeightedRisk).Sum() / total;
        double[] gradient = withGradient ? new double[probabilities.Length] : [];
        foreach ((Partial part, double scale) in parts.Zip(scales))
            Vectors.AddScaled(gradient, scale / total, part.Gradient);
        return new SoftRisk((shift + Math.Log(total)) / sharpness, typical, shift / sharpness, gradient);
    }

    // For each moment, Never in the lanes that do not count. Once a robot has no choice the intruder gains nothing by
    // waiting for its next move, except to strike the site that it is leaving.
    private Chances[] Ignored(Strike[] strikes)
    {
        Chances none = Vector512.Create(Never);
        Chances all = Vector512.ConditionalSelect(
            Vector512.LessThan(Chances.Indices, Vector512.Create<float>(strikes.Length)), Chances.Zero, none);
        Chances[] ignored = new Chances[Moments];
        Array.Fill(ignored, all);
        if (_watch == WatchKind.Arrival)
            return ignored;
        int[] sites = [.. strikes.Select(strike => strike.Site)];
        foreach ((int index, Move move) in Chain.Moves.Index())
        {
            if (Chain.BranchOf[move.From] >= 0)
                continue;
            int lane = Array.IndexOf(sites, Chain.Sites[move.From]);
            ignored[index] = lane < 0 ? none : none.WithElement(lane, 0);
        }
        return ignored;
    }

    private float[] LogWeights(double[] probabilities)
    {
        float[] logs = new float[Moments];
        if (_stateWeights is null)
            return logs;
        for (int moment = 0; moment < logs.Length; moment++)
        {
            double weight = _watch == WatchKind.Arrival
                ? _stateWeights[moment]
                : _stateWeights[Chain.Moves[moment].From] * probabilities[moment];
            logs[moment] = weight > 0 ? (float)Math.Log(weight) : Never;
        }
        return logs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Partial EvaluateGroup(
        int group, double[] probabilities, float[] logWeights, float sharpness, bool withGradient)
    {
        (CatchKernel kernel, Chances[] ignored) = _groups[group];
        SweepBuffer buffer = _buffers.TryTake(out SweepBuffer? spare) ? spare : new SweepBuffer();
        int moves = Chain.Moves.Length;
        Span<Chances> memory = buffer.Take(checked((int)_layout.Vectors + moves + 2 * Moments));
        Span<Chances> byMove = memory[..moves];
        Span<Chances> chances = memory.Slice(moves, Moments);
        Span<Chances> risks = memory.Slice(moves + Moments, Moments);
        Span<Chances> table = memory[(moves + 2 * Moments)..];
        if (buffer.LastUser != this)
            CatchKernel.ClearPadding(_layout, table);
        buffer.LastUser = this;
        kernel.Forward(probabilities, table, byMove);
        ChancesAtMoments(probabilities, byMove, chances);

        Chances largest = Vector512.Create(Never);
        for (int moment = 0; moment < risks.Length; moment++)
        {
            risks[moment] = -Vector512.Log(chances[moment]);
            Chances exponent = risks[moment] * sharpness + ignored[moment] + Vector512.Create(logWeights[moment]);
            largest = Vector512.MaxNative(largest, exponent);
        }
        float shift = Enumerable.Range(0, CatchKernel.Lanes).Max(lane => largest[lane]);

        double sum = 0;
        double weightedRisk = 0;
        double[] gradient = withGradient ? new double[moves] : [];
        bool weightsVary = withGradient && _stateWeights is not null && _watch == WatchKind.Departure;
        for (int moment = 0; moment < risks.Length; moment++)
        {
            Chances exponent = risks[moment] * sharpness + ignored[moment] - Vector512.Create(shift);
            Chances terms = Exp(exponent + Vector512.Create(logWeights[moment]));
            sum += CatchKernel.LaneSum(terms);
            weightedRisk += CatchKernel.LaneSum(terms * risks[moment]);
            // From here on the chances' place holds the derivatives by them.
            chances[moment] = -terms / chances[moment];
            if (weightsVary && Chain.BranchOf[Chain.Moves[moment].From] >= 0)
            {
                double stateWeight = _stateWeights![Chain.Moves[moment].From];
                gradient[moment] = stateWeight * CatchKernel.LaneSum(Exp(exponent)) / sharpness;
            }
        }
        if (withGradient)
        {
            BackToMoves(probabilities, chances, byMove, gradient);
            kernel.Backward(probabilities, table, byMove, gradient);
        }
        _buffers.Add(buffer);
        return new Partial(shift, sum, weightedRisk, gradient);
    }

    private static Chances Exp(Chances exponents)
    {
        Chances most = Vector512.Create(MostExponent);
        Chances counted = Vector512.GreaterThan(exponents, -most);
        return Vector512.Exp(Vector512.ClampNative(exponents, -most, most)) & counted;
    }

    private void ChancesAtMoments(double[] probabilities, ReadOnlySpan<Chances> byMove, Span<Chances> chances)
    {
        chances.Fill(Vector512.Create(LeastChance));
        for (int move = 0; move < byMove.Length; move++)
        {
            if (_watch == WatchKind.Departure)
                chances[move] += byMove[move];
            else
                chances[Chain.Moves[move].From] += byMove[move] * (float)probabilities[move];
        }
    }

    // Turns the chances by move into the derivatives by them.
    private void BackToMoves(double[] probabilities, Span<Chances> byMoment, Span<Chances> byMove, double[] gradient)
    {
        if (_watch == WatchKind.Departure)
        {
            byMoment.CopyTo(byMove);
            return;
        }
        for (int move = 0; move < byMove.Length; move++)
        {
            Chances byState = byMoment[Chain.Moves[move].From];
            gradient[move] += CatchKernel.LaneSum(byState * byMove[move]);
            byMove[move] = byState * (float)probabilities[move];
        }
    }

    private sealed record Partial(double Shift, double Sum, double WeightedRisk, double[] Gradient);
}
