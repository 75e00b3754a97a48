using System.Security.Cryptography;

namespace DdrocSwarm.Numerics;

/// <summary>Draws that nobody can foresee, however many earlier ones they have seen.</summary>
internal static class SecureRandom
{
    /// <summary>64 bits from the operating system's cryptographic generator.</summary>
    public static ulong NextBits()
    {
        Span<byte> bytes = stackalloc byte[sizeof(ulong)];
        RandomNumberGenerator.Fill(bytes);
        return BitConverter.ToUInt64(bytes);
    }
}
