namespace DdrocSwarm.Formats;

/// <summary>A file is locked by another run.</summary>
internal sealed class FileInUseException(string path, IOException cause)
    : IOException($"Another run is using {path}.", cause);

/// <summary>Tells the causes of an <see cref="IOException"/> apart by the system's error number in it.</summary>
internal static class FileErrors
{
    private const int WindowsSharingViolation = unchecked((int)0x80070020);
    private const int WindowsHandleDiskFull = unchecked((int)0x80070027);
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int UnixNoSpace = 28;

    private static int UnixWouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    private static int UnixOverQuota => OperatingSystem.IsLinux() ? 122 : 69;

    public static bool IsLocked(IOException error) =>
        error.HResult == WindowsSharingViolation || error.HResult == UnixWouldBlock;

    public static bool IsDiskFull(IOException error) =>
        error.HResult is WindowsDiskFull or WindowsHandleDiskFull or UnixNoSpace || error.HResult == UnixOverQuota;
}
