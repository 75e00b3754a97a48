namespace DdrocSwarm.Formats;

internal static class SymbolicLinks
{
    /// <summary>Linux's own limit, past which it takes the links for a loop.</summary>
    private const int MaxLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>
    /// The full path with every link in it followed, whether or not the file exists. The framework's own resolution
    /// takes ".." as text, which is wrong where the folder is itself a link.
    /// </summary>
    public static string Resolve(string path)
    {
        Stack<string> remaining = [];
        string resolved = Follow(Path.GetFullPath(path), "", remaining);
        int links = 0;
        while (remaining.TryPop(out string? part))
        {
            string next = Path.GetFullPath(Path.Join(resolved, part));
            if (new FileInfo(next).LinkTarget is not { } linkTarget)
                resolved = next;
            else if (++links <= MaxLinks)
                resolved = Follow(linkTarget, resolved, remaining);
            else
                throw new IOException($"The symbolic links in {path} form a loop.");
        }
        return resolved;
    }

    /// <summary>Puts a path's parts before those that remain, and returns the folder that they start from.</summary>
    private static string Follow(string path, string folder, Stack<string> remaining)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string[] parts = path[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        for (int index = parts.Length - 1; index >= 0; index--)
            remaining.Push(parts[index]);
        return root.Length > 0 ? root : folder;
    }
}
