using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Numerics.Tests;

public class SymmetricTests
{
    private static readonly ComputeThreadPool Serial = ComputeThreadPool.Serial;

    // One site; many components; small fronts; fronts that are blocked, and deeper than one packed strip.
    public static TheoryData<int, int, bool> Shapes => new()
    {
        { 1, 0, false }, { 40, 15, true }, { 60, 130, false }, { 60, 130, true },
        { 170, 2500, false }, { 170, 2500, true },
    };

    private static (int Row, int Column)[] WithDiagonal(int size, IEnumerable<(int, int)> edges) =>
        [.. Enumerable.Range(0, size).Select(node => (node, node)), .. edges];

    // Some entries are repeated, and they lie on both sides of the diagonal.
    private static (int Row, int Column)[] RandomEntries(int size, int edges)
    {
        RandomStream random = new(size + edges);
        int[] from = [.. Enumerable.Range(0, edges).Select(_ => random.NextInt(size))];
        return WithDiagonal(size, from.Select(node => (node, (node + 1 + random.NextInt(size - 1)) % size)));
    }

    // Values for the entries of a diagonally dominant matrix, and that matrix.
    private static (double[] Values, Matrix<double> Matrix) RandomMatrix(
        int size, (int Row, int Column)[] entries, bool asRowSums, int seed)
    {
        RandomStream random = new(seed);
        double[] values = Vectors.Of(entries.Length, k => k < size ? 0.1 + random.NextDouble() : -random.NextDouble());
        Matrix<double> matrix = Matrix<double>.Build.DenseOfDiagonalArray(values[..size]);
        foreach ((int k, (int a, int b)) in entries.Index().Skip(size))
        {
            matrix[a, b] += values[k];
            matrix[b, a] += values[k];
            matrix[a, a] -= values[k];
            matrix[b, b] -= values[k];
        }
        if (!asRowSums)
            matrix.Diagonal().ToArray().CopyTo(values, 0);
        return (values, matrix);
    }

    private static T[] Invert<T>(SymmetricFactors<T> factors, int entries, bool fromRowSums, Func<int, T> entry)
        where T : unmanaged, IJet<T>
    {
        for (int k = 0; k < entries; k++)
            factors[k] = entry(k);
        if (fromRowSums)
            factors.FactorFromRowSums();
        else
            factors.Factor();
        factors.InvertSelected();
        return [.. Enumerable.Range(0, entries).Select(k => factors[k])];
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Solves_the_selected_inverse_and_its_derivatives_match_MathNet(int size, int edges, bool fromRowSums)
    {
        (int Row, int Column)[] entries = RandomEntries(size, edges);
        (double[] a, Matrix<double> matrix) = RandomMatrix(size, entries, fromRowSums, 1);
        (double[] b, Matrix<double> first) = RandomMatrix(size, entries, fromRowSums, 2);
        (double[] c, Matrix<double> second) = RandomMatrix(size, entries, fromRowSums, 3);
        (double[] d, Matrix<double> mixed) = RandomMatrix(size, entries, fromRowSums, 4);
        Matrix<double> g = matrix.Inverse();
        SymmetricPattern pattern = new(size, entries, Serial);

        SymmetricSolver solver = new(pattern, Serial);
        Real[] plain = Invert(solver.Factors, entries.Length, fromRowSums, k => new Real(a[k]));
        AssertMatches(g, plain.Select(entry => entry.Value));
        double[] right = Vectors.Of(size, k => Math.Sin(k + 1));
        Vector<double> expected = g * Vector<double>.Build.DenseOfArray(right);
        solver.SolveInPlace(right);
        Near.Equal(expected, right, 1e-11);

        Jet1[] dual = Invert(new(pattern, Serial), entries.Length, fromRowSums, k => new Jet1(a[k], b[k]));
        Matrix<double> alongFirst = -g * first * g;
        AssertMatches(alongFirst, dual.Select(entry => entry.Slope));

        Jet2[] both = Invert(new(pattern, Serial), entries.Length, fromRowSums, k => new Jet2(a[k], b[k], c[k], d[k]));
        Matrix<double> cross = -alongFirst * second * g;
        AssertMatches(g, both.Select(entry => entry.Value));
        AssertMatches(alongFirst, both.Select(entry => entry.First));
        AssertMatches(cross + cross.Transpose() - g * mixed * g, both.Select(entry => entry.Mixed));

        void AssertMatches(Matrix<double> whole, IEnumerable<double> selected) =>
            Near.Equal(entries.Select(entry => whole[entry.Row, entry.Column]), selected, 1e-11);
    }

    [Fact]
    public void A_dissected_grid_matches_its_closed_form_to_the_same_bits_on_any_number_of_threads()
    {
        const int Side = 70;
        const int Size = Side * Side;
        const double Shift = 0.01;
        (int Row, int Column)[] entries = WithDiagonal(Size, Grids.Edges(Side));
        (double[] Slopes, double[] Column) alone = On(Serial);

        int[] some = [.. Enumerable.Range(0, 40).Select(k => k * (entries.Length - 1) / 39)];
        var slopes = some.Select(k => -Grids.InversePower(Side, Shift, 2, entries[k].Row, entries[k].Column));
        Near.Equal(slopes, some.Select(k => alone.Slopes[k]), 1e-11);
        var column = some.Select(k => Grids.InversePower(Side, Shift, 1, k % Size, 7));
        Near.Equal(column, some.Select(k => alone.Column[k % Size]), 1e-11);
        foreach (int threads in new[] { 2, 5 })
        {
            (double[] Slopes, double[] Column) shared = On(new ComputeThreadPool(threads));
            Assert.True(alone.Slopes.SequenceEqual(shared.Slopes) && alone.Column.SequenceEqual(shared.Column));
        }

        (double[], double[]) On(ComputeThreadPool pool)
        {
            SymmetricPattern pattern = new(Size, entries, pool);
            SymmetricSolver solver = new(pattern, pool);
            Invert(solver.Factors, entries.Length, true, k => new Real(k < Size ? Shift : -1));
            double[] unit = Vectors.Of(Size, node => node == 7 ? 1 : 0);
            solver.SolveInPlace(unit);
            SymmetricFactors<Jet1> factors = new(pattern, pool);
            Jet1[] dual = Invert(factors, entries.Length, true, k => k < Size ? new Jet1(Shift, 1) : new Jet1(-1, 0));
            return ([.. dual.Select(entry => entry.Slope)], unit);
        }
    }

    [Fact]
    public void Threads_that_share_one_large_front_give_the_same_bits()
    {
        (int Row, int Column)[] entries = RandomEntries(220, 6000);
        double[] values = RandomMatrix(220, entries, true, 1).Values;
        Assert.True(On(Serial).SequenceEqual(On(new ComputeThreadPool(4))));

        double[] On(ComputeThreadPool pool)
        {
            SymmetricFactors<Jet2> factors = new(new SymmetricPattern(220, entries, pool), pool);
            return [.. Invert(factors, entries.Length, true, k => new Jet2(values[k], k, 1, 0)).Select(z => z.Mixed)];
        }
    }

    [Fact]
    public void Five_threads_each_get_a_branch_of_a_grid_at_once()
    {
        const int Threads = 5;
        SymmetricPattern pattern = new(60 * 60, Grids.Edges(60), Serial);
        using Barrier meeting = new(Threads);
        int begun = 0;
        int met = 0;
        pattern.Schedule.RunUpward(new ComputeThreadPool(Threads), (_, _) =>
        {
            if (Interlocked.Increment(ref begun) <= Threads && meeting.SignalAndWait(TimeSpan.FromMinutes(1)))
                Interlocked.Increment(ref met);
        });
        Assert.Equal(Threads, met);
    }

    [Fact]
    public void Row_sums_keep_the_accuracy_of_a_path_whose_conductances_span_forty_digits()
    {
        // Grounded at one end, a node's diagonal entry of the inverse is the sum of the resistances up to it.
        const int Size = 200;
        (int Row, int Column)[] entries = WithDiagonal(Size, Enumerable.Range(1, Size - 1).Select(k => (k - 1, k)));
        double[] resistances = Vectors.Of(Size, k => Math.Pow(10, 20 * Math.Sin(k)));
        SymmetricFactors<Real> factors = new(new SymmetricPattern(Size, entries, Serial), Serial);
        Real[] inverse = Invert(factors, entries.Length, true, k =>
            new Real(k == 0 ? 1 / resistances[0] : k < Size ? 0 : -1 / resistances[k - Size + 1]));
        for (int node = 0; node < Size; node++)
            Assert.Equal(1, inverse[node].Value / resistances[..(node + 1)].Sum(), 1e-13);
    }

    [Fact]
    public void Ordering_and_factorising_stop_when_cancelled()
    {
        ComputeThreadPool cancelled = new(2, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => new SymmetricPattern(400, Grids.Edges(20), cancelled));
        SymmetricFactors<Real> factors = new(new SymmetricPattern(400, Grids.Edges(20), Serial), cancelled);
        Assert.Throws<OperationCanceledException>(factors.Factor);
    }
}
