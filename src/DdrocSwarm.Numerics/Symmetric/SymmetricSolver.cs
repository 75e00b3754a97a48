using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>Solves equations with a sparse symmetric matrix, by substitution up the tree of fronts and down.</summary>
internal sealed unsafe class SymmetricSolver
{
    // The substitutions wait for memory, so an entry of the factor takes as long as this many arithmetic operations.
    private const double WorkPerEntry = 100;

    private readonly SymmetricPattern _pattern;
    private readonly ComputeThreadPool _pool;

    // The unknowns by step, and then each branch's own copy of its boundary, so that no two branches write to one.
    private readonly double[] _values;

    // For each row of each front, its place among the values.
    private readonly int[] _places;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SymmetricSolver(SymmetricPattern pattern, ComputeThreadPool pool)
    {
        _pattern = pattern;
        _pool = pool.SizedFor(WorkPerEntry * pattern.FactorLength);
        Factors = new SymmetricFactors<Real>(pattern, pool);
        _places = new int[pattern.RowsInParent.Length];
        int count = pattern.Size;
        for (int index = pattern.Fronts.Length - 1; index >= 0; index--)
        {
            Front front = pattern.Fronts[index];
            for (int row = 0; row < front.Width; row++)
                _places[front.FirstRow + row] = front.FirstStep + row;
            for (int row = front.Width; row < front.Size; row++)
                _places[front.FirstRow + row] = front.EndsBranch ? count++ : PlaceInParent(front, row);
        }
        _values = new double[count];
    }

    /// <summary>The matrix, which must be factorised before a solve.</summary>
    public SymmetricFactors<Real> Factors { get; }

    /// <summary>Overwrites b with A⁻¹b. One solve runs at a time.</summary>
    public void SolveInPlace(double[] b)
    {
        _pattern.Schedule.RunUpward(_pool, (branch, _) => Forward(branch, b));
        _pattern.Schedule.RunDownward(_pool, (branch, _) => Backward(branch));

        // Were each branch to write its own unknowns, threads would fight over the cache lines of b.
        _pool.Sweep(_pattern.Size, (start, end) =>
        {
            for (int index = start; index < end; index++)
                b[index] = _values[_pattern.StepOf[index]];
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceInParent(in Front front, int row) =>
        _places[_pattern.Fronts[front.Parent].FirstRow + _pattern.RowsInParent[front.FirstRow + row]];

    private ReadOnlySpan<Front> FrontsOf(int branch) =>
        _pattern.Fronts.AsSpan(_pattern.Schedule.BranchStart[branch].._pattern.Schedule.BranchStart[branch + 1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int branch, double[] b)
    {
        ReadOnlySpan<Front> fronts = FrontsOf(branch);
        Front root = fronts[^1];
        int[] order = _pattern.Order;
        fixed (double* values = _values)
        fixed (int* allPlaces = _places)
        fixed (Real* factor = Factors.Rows)
        {
            for (int step = fronts[0].FirstStep; step < root.FirstStep + root.Width; step++)
                values[step] = b[order[step]];
            for (int row = root.Width; row < root.Size; row++)
                values[allPlaces[root.FirstRow + row]] = 0;
            AddBranchesBelow(branch);

            foreach (ref readonly Front front in fronts)
            {
                int* places = allPlaces + front.FirstRow;
                Real* scaled = factor + front.FirstFactor;
                nint size = front.Size;
                for (nint pivot = 0; pivot < front.Width; pivot++, scaled += size - pivot)
                {
                    double value = values[places[pivot]];
                    for (nint row = pivot + 1; row < size; row++)
                        values[places[row]] -= scaled[row].Value * value;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBranchesBelow(int branch)
    {
        Buckets below = _pattern.BranchesBelow;
        int[] start = _pattern.Schedule.BranchStart;
        foreach (int index in below.Items.AsSpan(below.Start[start[branch]]..below.Start[start[branch + 1]]))
        {
            Front child = _pattern.Fronts[index];
            for (int row = child.Width; row < child.Size; row++)
                _values[PlaceInParent(child, row)] += _values[_places[child.FirstRow + row]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(int branch)
    {
        ReadOnlySpan<Front> fronts = FrontsOf(branch);
        Front root = fronts[^1];
        fixed (double* values = _values)
        fixed (int* allPlaces = _places)
        fixed (Real* factor = Factors.Rows)
        {
            for (int row = root.Width; row < root.Size; row++)
                values[allPlaces[root.FirstRow + row]] = values[PlaceInParent(root, row)];

            for (int index = fronts.Length - 1; index >= 0; index--)
            {
                ref readonly Front front = ref fronts[index];
                int* places = allPlaces + front.FirstRow;
                nint size = front.Size;
                for (nint pivot = front.Width - 1; pivot >= 0; pivot--)
                {
                    // From the far end, the value found last is needed last.
                    Real* scaled = factor + front.FirstFactor + pivot * size - pivot * (pivot + 1) / 2;
                    double value = values[places[pivot]] * scaled[pivot].Value;
                    for (nint row = size - 1; row > pivot; row--)
                        value -= scaled[row].Value * values[places[row]];
                    values[places[pivot]] = value;
                }
            }
        }
    }
}
