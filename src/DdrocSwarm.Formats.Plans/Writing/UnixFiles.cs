using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DdrocSwarm.Formats;

/// <summary>What replacing a file needs on Unix and the framework lacks. On Windows all of it does nothing.</summary>
internal static class UnixFiles
{
    private const UnixFileMode GroupAccess =
        UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute;

    // The values of these constants in <fcntl.h>, <sys/stat.h> and <unistd.h>.
    private const int OpenReadOnly = 0;
    private const int CurrentFolder = -100;
    private const uint BasicStatus = 0x7ff;
    private const int TypeMask = 0xf000;
    private const int RegularFileType = 0x8000;
    private const int FolderType = 0x4000;
    private const uint UnchangedId = uint.MaxValue;

    public static bool IsDeviceOrPipe(string fullPath)
    {
        if (OperatingSystem.IsWindows())
            return false;
        if (StatusOf(fullPath) is { } status)
            return (status.Mode & TypeMask) is not (RegularFileType or FolderType);
        return !OperatingSystem.IsLinux()
            && SymbolicLinks.Resolve(fullPath).StartsWith("/dev/", StringComparison.Ordinal);
    }

    /// <summary>Gives a file the mode of another, and on Linux its group and owner as far as this user may.</summary>
    public static void CopyPermissions(string from, SafeFileHandle to)
    {
        if (OperatingSystem.IsWindows())
            return;
        UnixFileMode mode = File.GetUnixFileMode(from);
        if (StatusOf(from) is { } status)
        {
            int descriptor = (int)to.DangerousGetHandle();
            // What the old group was allowed must not pass to another.
            if (ChangeOwner(descriptor, UnchangedId, status.Group) != 0)
                mode &= ~GroupAccess;
            // Only root may give a file away. Anyone else becomes its owner, as with any save by renaming.
            _ = ChangeOwner(descriptor, status.Owner, UnchangedId);
        }
        try
        {
            File.SetUnixFileMode(to, mode);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            // FAT and some network shares have one mode for all files. Anywhere else the file stays its owner's alone.
        }
    }

    /// <summary>
    /// Makes a rename in a folder survive a power cut. Some file systems cannot, and the file is whole either way, so a
    /// refusal is no error.
    /// </summary>
    public static void FlushFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
            return;
        int descriptor = Open(NullTerminated(folder), OpenReadOnly);
        if (descriptor < 0)
            return;
        _ = Sync(descriptor);
        _ = Close(descriptor);
    }

    // Unlike stat, statx has one layout on every processor.
    private static FileStatus? StatusOf(string path)
    {
        if (!OperatingSystem.IsLinux())
            return null;
        try
        {
            int result = GetStatus(CurrentFolder, NullTerminated(path), flags: 0, BasicStatus, out FileStatus status);
            return result == 0 ? status : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    private static byte[] NullTerminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);

    [DllImport("libc", EntryPoint = "fchown")]
    private static extern int ChangeOwner(int descriptor, uint owner, uint group);

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int GetStatus(int folder, byte[] path, int flags, uint mask, out FileStatus status);

    /// <summary>The fields of struct statx that are used here.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct FileStatus
    {
        [FieldOffset(20)]
        public uint Owner;

        [FieldOffset(24)]
        public uint Group;

        [FieldOffset(28)]
        public ushort Mode;
    }
}
