namespace DdrocSwarm.Formats;

/// <summary>Replaces a file in one step, so that a failed or interrupted run never damages an earlier result.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        string target = Path.GetFullPath(path);
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
        // Beside the target, because a rename is atomic only within one file system.
        string draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (FileStream stream = new(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                // A writer that closed the stream has flushed it only as far as the system's cache.
                if (stream.CanWrite)
                    stream.Flush(flushToDisk: true);
                else
                    FlushToDisk(draft);
            }
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    private static void FlushToDisk(string path)
    {
        using FileStream stream = new(path, FileMode.Open, FileAccess.Write);
        stream.Flush(flushToDisk: true);
    }
}
