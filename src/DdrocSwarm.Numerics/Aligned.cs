using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>Starts a buffer on a cache line, so that no vector load straddles two.</summary>
internal static unsafe class Aligned
{
    /// <summary>The doubles by which a buffer must be longer than its contents.</summary>
    public const int Slack = LineBytes / sizeof(double);

    private const int LineBytes = 64;

    /// <summary>The first cache line that begins in a buffer, which must not move while its contents matter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Within<T>(double* buffer) where T : unmanaged =>
        (T*)(((nuint)buffer + LineBytes - 1) & ~(nuint)(LineBytes - 1));
}
