using System.Buffers;
using System.Runtime.CompilerServices;

namespace DdrocSwarm.Simulation;

/// <summary>Pooled arrays of sites and times that grow as needed, so that no move or incident allocates.</summary>
internal struct BatchBuilder(int capacity)
{
    public int[] Sites = ArrayPool<int>.Shared.Rent(Math.Max(capacity, 16));
    public double[] Times = ArrayPool<double>.Shared.Rent(Math.Max(capacity, 16));
    public int Count;

    public readonly int Capacity => Math.Min(Sites.Length, Times.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int site, double time)
    {
        if (Count == Capacity)
            Grow();
        (Sites[Count], Times[Count++]) = (site, time);
    }

    public void Grow() => (Sites, Times) = (Doubled(Sites), Doubled(Times));

    private readonly T[] Doubled<T>(T[] old)
    {
        T[] larger = ArrayPool<T>.Shared.Rent(2 * Count);
        Array.Copy(old, larger, Count);
        ArrayPool<T>.Shared.Return(old);
        return larger;
    }
}
