using System.Text;

namespace DdrocSwarm.Formats;

/// <summary>A text file of a known size and encoding that can be read any number of times. Every reader starts here.</summary>
internal sealed class InputFile
{
    private const int HeadBytes = 1 << 14;

    private readonly Func<Stream> _open;
    private readonly long _length;
    private readonly Encoding _encoding;
    private readonly int _mark;
    private readonly bool _guessed;

    /// <summary>Where a caller that will write files can collect the full path of each one read on its behalf, so as to replace none of them.</summary>
    public static AsyncLocal<List<string>?> Opened { get; } = new();

    private InputFile(string name, long length, Func<Stream> open)
    {
        (Name, _length, _open) = (name, length, open);
        RequireAtMost(FileLimits.LargeBytes);
        using Stream stream = open();
        Span<byte> head = new byte[Math.Min(length, HeadBytes)];
        stream.ReadExactly(head);
        RefuseArchive(head);
        (Encoding? marked, _mark) = TextEncodings.Marked(head);
        stream.Position = _mark;
        _guessed = (marked is null || marked == Encoding.UTF8) && !TextEncodings.IsUtf8(stream);
        _encoding = _guessed ? TextEncodings.Legacy(head) : marked ?? Encoding.UTF8;
        Head = _encoding.GetString(head[_mark..]).TrimStart();
        if (Head.AsSpan().ContainsAnyInRange('\0', '\b'))
            throw Error("The file is not text, or has control characters in it.", "Save it as CSV, JSON or GraphML, in UTF-8.");
        if (_guessed && (marked is not null || TextEncodings.IsMostlyUtf8(head)))
            throw Error("The file is UTF-8, but part of it is in another encoding.", "Save all of it as UTF-8.");
        if (Head.Length == 0 && length <= HeadBytes)
            throw Error("The file is empty.", "Check that it was saved, and that it is the file you meant.");
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>The first few thousand characters, without leading white space: enough to tell the format.</summary>
    public string Head { get; }

    public bool IsJsonObject =>
        Head.StartsWith('{') || ((Head.StartsWith("//", StringComparison.Ordinal) || Head.StartsWith("/*", StringComparison.Ordinal)) && Head.Contains('{'));

    public static InputFile Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException("This is a folder, not a file.", "Name a file inside it.", path);
        try
        {
            using FileStream stream = OpenShared(path);
            Opened.Value?.Add(stream.Name);
            return stream.CanSeek && stream.Length > 0 ? new InputFile(path, stream.Length, () => OpenShared(path)) : FromBytes(Drain(stream, path), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException("There is no such file.", MissingRemedy(path), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The file cannot be read: {error.Message}", "Check the path and its permissions.", path);
        }
    }

    public static InputFile FromBytes(byte[] bytes, string name) => new(name, bytes.Length, () => new MemoryStream(bytes, writable: false));

    public TextReader OpenText(int limit = FileLimits.Bytes)
    {
        RequireAtMost(limit);
        return new StreamReader(OpenPastMark(), _encoding, detectEncodingFromByteOrderMarks: false, 1 << 14);
    }

    /// <summary>The whole text as UTF-8, whatever it was saved in.</summary>
    public byte[] ReadUtf8(int limit = FileLimits.Bytes)
    {
        RequireAtMost(_encoding == Encoding.UTF8 ? limit : Math.Min(limit, FileLimits.Bytes));
        using Stream stream = OpenPastMark();
        byte[] bytes = new byte[_length - _mark];
        stream.ReadExactly(bytes);
        return _encoding == Encoding.UTF8 ? bytes : Encoding.Convert(_encoding, Encoding.UTF8, bytes);
    }

    /// <summary>Refuses a line so long that splitting it into cells could exhaust the memory.</summary>
    public void RequireShortLines()
    {
        if (_length <= FileLimits.LineLength)
            return;
        using TextReader text = OpenText();
        char[] block = new char[1 << 14];
        for (int read, run = 0; (read = text.Read(block)) > 0;)
        {
            int end = block.AsSpan(0, read).LastIndexOfAny('\n', '\r');
            if ((run = end < 0 ? run + read : read - end - 1) > FileLimits.LineLength)
                throw Error(Text.Of($"A line has more than {FileLimits.LineLength:N0} characters."), "Give a table with one link or one site on each line.");
        }
    }

    /// <summary>A code page cannot be told from the bytes, so the user hears which one was taken.</summary>
    public void NoteEncoding(ICollection<string> notes)
    {
        if (_guessed)
            notes.Add($"{ShortName} is not UTF-8 and was read as {_encoding.WebName}; if names look wrong, save it as UTF-8.");
    }

    /// <summary>The name without its folder, for notes: they go into plans, which hold no paths.</summary>
    public string ShortName => Path.GetFileName(Name);

    public string Line(long line) => Text.Of($"{Name}, line {line}");

    public InputException Error(string cause, string remedy) => new(cause, remedy, Name);

    public InputException Error(long line, string cause, string remedy) => new(cause, remedy, Line(line));

    // Spreadsheets keep a file open for writing while it is shown.
    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    // A pipe can be read only once and does not tell its length.
    private static byte[] Drain(Stream stream, string path)
    {
        using MemoryStream all = new();
        byte[] block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0;)
        {
            if (all.Length + read > FileLimits.Bytes)
                throw new InputException(Text.Of($"More than {FileLimits.Bytes >> 20} MB came through the pipe."), "Save the input to a file first.", path);
            all.Write(block, 0, read);
        }
        return all.ToArray();
    }

    private static string MissingRemedy(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        EnumerationOptions readable = new() { IgnoreInaccessible = true };
        IEnumerable<string> beside = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", readable).Take(2_000) : [];
        return Spelling.Nearest(Path.GetFileName(path), beside.Select(file => Path.GetFileName(file)), closeOnly: true) is { } near
            ? $"Did you mean '{near}'?"
            : "Check the path; paths in a scenario are relative to the scenario.";
    }

    private Stream OpenPastMark()
    {
        Stream stream = _open();
        stream.Position = _mark;
        return stream;
    }

    private void RequireAtMost(int limit)
    {
        if (_length > limit)
            throw Error(Text.Of($"The file has {_length >> 20:N0} MB, and the limit is {limit >> 20:N0} MB."), "Export a smaller area, or fewer columns.");
    }

    private void RefuseArchive(ReadOnlySpan<byte> head)
    {
        if (head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw Error("The file is a workbook or a zip archive, not text.", "Save the sheet as CSV, or unpack the archive.");
        if (head is [0x1F, 0x8B, ..])
            throw Error("The file is compressed with gzip.", "Unpack it first.");
    }
}
