using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DdrocSwarm.Patrols;

/// <summary>Room for the table of one sweep, kept between sweeps. Each vector lies on one cache line.</summary>
internal sealed class SweepBuffer
{
    private const int CacheLine = 64;

    /// <summary>Chains grow a little at a time, so the buffer is made somewhat larger than is asked.</summary>
    private const double Headroom = 1.5;

    private byte[] _bytes = [];
    private int _start;

    /// <summary>Who used it last, and so may count on what it left there.</summary>
    public object? LastUser { get; set; }

    public Span<Vector512<float>> Take(int vectors)
    {
        long needed = ((long)vectors + 1) * CacheLine;
        if (_bytes.Length < needed)
        {
            _bytes = [];
            _bytes = GC.AllocateUninitializedArray<byte>(checked((int)(Headroom * needed)), pinned: true);
            _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (CacheLine - 1));
        }
        int size = vectors * Unsafe.SizeOf<Vector512<float>>();
        return MemoryMarshal.Cast<byte, Vector512<float>>(_bytes.AsSpan(_start, size));
    }
}
