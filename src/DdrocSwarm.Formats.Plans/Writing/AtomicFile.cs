namespace DdrocSwarm.Formats;

/// <summary>
/// Replaces a file in one step, so that a failed or interrupted run never damages an earlier result. A plan is a
/// secret, so the new file keeps the old one's permissions and its place behind any symbolic link.
/// </summary>
internal static class AtomicFile
{
    private const int BufferBytes = 1 << 16;

    public static void Write(string path, Action<Stream> write)
    {
        if (UnixFiles.IsDeviceOrPipe(Path.GetFullPath(path)))
        {
            // It holds no earlier result, and a rename would put an ordinary file in its place.
            using FileStream device = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        string target = SymbolicLinks.Resolve(path);
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
        // Beside the target, because a rename is atomic only within one file system.
        string temporary = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (FileStream stream = Create(temporary, ownerOnly: File.Exists(target)))
                write(stream);
            Seal(temporary, target);
            File.Move(temporary, target, overwrite: true);
            UnixFiles.FlushFolder(folder);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    // Whoever opens a file keeps it whatever its mode becomes, so a replacement is private from its first byte.
    private static FileStream Create(string path, bool ownerOnly)
    {
        FileStreamOptions options = new()
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.None,
            BufferSize = BufferBytes,
        };
        if (ownerOnly && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(path, options);
    }

    // The file is opened again because a writer may close its stream.
    private static void Seal(string temporary, string target)
    {
        using FileStream stream = new(temporary, FileMode.Open, FileAccess.Write);
        if (File.Exists(target))
            UnixFiles.CopyPermissions(target, stream.SafeFileHandle);
        stream.Flush(flushToDisk: true);
    }
}
