using System.Runtime.CompilerServices;

namespace DdrocSwarm.Simulation;

/// <summary>Pooled arrays of sites and times that grow as needed, so that no move or incident allocates.</summary>
internal struct BatchBuilder(int capacity)
{
    public int[] Sites = ThreadLocalArrayPool<int>.Rent(capacity);
    public double[] Times = ThreadLocalArrayPool<double>.Rent(capacity);
    public int Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int site, double time)
    {
        if (Count == Math.Min(Sites.Length, Times.Length))
            Grow();
        Sites[Count] = site;
        Times[Count] = time;
        Count++;
    }

    private void Grow()
    {
        Sites = Doubled(Sites);
        Times = Doubled(Times);
    }

    private readonly T[] Doubled<T>(T[] old)
    {
        T[] larger = ThreadLocalArrayPool<T>.Rent(2 * Count);
        Array.Copy(old, larger, Count);
        ThreadLocalArrayPool<T>.Return(old);
        return larger;
    }
}
