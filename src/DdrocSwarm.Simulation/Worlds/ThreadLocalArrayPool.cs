using System.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Spare arrays for batches, kept by each thread. A batch is made and used up on one lane, so this needs no lock and holds no more
/// than the lane once had in flight. The framework's shared pool keeps too few for a team's open windows.
/// </summary>
internal static class ThreadLocalArrayPool<T>
{
    [ThreadStatic]
    private static Stack<T[]>?[]? _spares;

    public static T[] Rent(int length)
    {
        uint size = BitOperations.RoundUpToPowerOf2((uint)Math.Max(length, 16));
        return Spares(size).TryPop(out T[]? spare) ? spare : new T[size];
    }

    public static void Return(T[] array) => Spares((uint)array.Length).Push(array);

    private static Stack<T[]> Spares(uint size) => (_spares ??= new Stack<T[]>[32])[BitOperations.Log2(size)] ??= [];
}
