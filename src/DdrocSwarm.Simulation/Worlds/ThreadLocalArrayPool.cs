using System.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Spare arrays for batches, kept by each thread. A batch is made and used up on one thread, so this needs no lock and
/// holds no more than the thread once had in flight. The framework's shared pool keeps too few for a team's windows.
/// </summary>
internal static class ThreadLocalArrayPool<T>
{
    private const int ShortestLength = 16;

    /// <summary>One stack for each power of two that an array's length can be.</summary>
    [ThreadStatic]
    private static Stack<T[]>?[]? _spares;

    public static T[] Rent(int length)
    {
        uint size = BitOperations.RoundUpToPowerOf2((uint)Math.Max(length, ShortestLength));
        return SparesOf(size).TryPop(out T[]? spare) ? spare : new T[size];
    }

    public static void Return(T[] array) => SparesOf((uint)array.Length).Push(array);

    private static Stack<T[]> SparesOf(uint size)
    {
        _spares ??= new Stack<T[]>[32];
        return _spares[BitOperations.Log2(size)] ??= [];
    }
}
