namespace DdrocSwarm.Numerics;

/// <summary>Light loops over long vectors, shared between threads in ranges that depend on the length alone.</summary>
internal static class VectorSweeps
{
    // A sweep waits for memory, and the threads are mostly awake, so an entry counts as this many operations.
    private const double WorkPerEntry = 1000;
    private const int MinWidth = 512;
    private const int MaxPieces = 16;

    /// <summary>Runs over the entries in ranges, given as start and end.</summary>
    public static void Sweep(this ComputeThreadPool pool, int count, Action<int, int> range) =>
        pool.SizedFor(WorkPerEntry * count).RangesWithAffinity(count, WidthFor(count), range);

    /// <summary>The same for a loop that gives a figure for each range, such as its part of a sum.</summary>
    public static double[] Sweep(this ComputeThreadPool pool, int count, Func<int, int, double> range)
    {
        int width = WidthFor(count);
        double[] figures = new double[(count + width - 1) / width];
        pool.Sweep(count, (start, end) => { figures[start / width] = range(start, end); });
        return figures;
    }

    /// <summary>Runs separate jobs, each on vectors of about some length, that cannot be cut into ranges.</summary>
    public static void SideBySide(this ComputeThreadPool pool, int count, params Action[] jobs) =>
        pool.SizedFor(WorkPerEntry * count).Run(jobs.Length, job => jobs[job]());

    /// <summary>A new vector with the given entries.</summary>
    public static double[] Vector(this ComputeThreadPool pool, int count, Func<int, double> entry)
    {
        double[] vector = GC.AllocateUninitializedArray<double>(count);
        pool.Sweep(count, (start, end) =>
        {
            for (int i = start; i < end; i++)
                vector[i] = entry(i);
        });
        return vector;
    }

    /// <summary>A new vector a + scale · b.</summary>
    public static double[] Plus(this ComputeThreadPool pool, double[] a, double scale, double[] b)
    {
        double[] sum = GC.AllocateUninitializedArray<double>(a.Length);
        pool.Sweep(a.Length, (start, end) =>
        {
            a.AsSpan(start..end).CopyTo(sum.AsSpan(start));
            Vectors.AddScaled(sum.AsSpan(start..end), scale, b.AsSpan(start));
        });
        return sum;
    }

    /// <summary>The dot product. Its last bits differ from those of <see cref="Vectors.Dot"/>.</summary>
    public static double Dot(this ComputeThreadPool pool, double[] a, double[] b) =>
        Vectors.Sum(pool.Sweep(a.Length, (start, end) => Vectors.Dot(a.AsSpan(start..end), b.AsSpan(start))));

    private static int WidthFor(int count) => Math.Max(MinWidth, count / MaxPieces + 1);
}
