using System.Text;

namespace DdrocSwarm.Formats;

/// <summary>
/// A text file of known size and encoding, or a workbook, which can be read many times. Every reader starts here.
/// </summary>
internal sealed class InputFile
{
    private const int HeadBytes = 1 << 14;
    private const int BufferSize = 1 << 14;
    private const string SaveAsUtf8 = "Save it as UTF-8.";

    /// <summary>In a file of mostly numbers, the first name that shows the encoding may come late.</summary>
    private const int EncodingSampleBytes = 1 << 22;

    /// <summary>How many of a folder's files are looked through for the one that was meant.</summary>
    private const int MaxFilesCompared = 2_000;

    private readonly Func<Stream> _open;
    private readonly long _length;
    private readonly Encoding _encoding = Encoding.UTF8;
    private readonly int _markLength;
    private readonly bool _isEncodingGuessed;

    private InputFile(string name, long length, Func<Stream> open, string? sheet = null)
    {
        Name = name;
        Sheet = sheet;
        _length = length;
        _open = open;
        RequireAtMost(FileLimits.LargeBytes);
        using Stream stream = open();
        Span<byte> head = new byte[Math.Min(length, HeadBytes)];
        stream.ReadExactly(head);
        IsWorkbook = head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];
        if (IsWorkbook)
            return;
        if (sheet is not null)
            throw Error("The file is no workbook, so it has no sheets.", "Leave out the # and what follows it.");
        if (BinaryFormats.Recognise(head, name) is { } wrongFormat)
            throw wrongFormat;

        (Encoding? marked, _markLength) = TextEncodings.FromByteOrder(head);
        stream.Position = _markLength;
        _isEncodingGuessed = (marked is null || marked == Encoding.UTF8) && !TextEncodings.IsUtf8(stream);
        _encoding = _isEncodingGuessed ? TextEncodings.Legacy(head) : marked ?? Encoding.UTF8;
        Head = _encoding.GetString(head[_markLength..]).TrimStart();

        if (Head.AsSpan().ContainsAnyInRange('\0', '\b'))
        {
            const string remedy = "Save it as CSV, JSON or GraphML, in UTF-8.";
            throw Error("The file is not text, or has control characters in it.", remedy);
        }
        if (_isEncodingGuessed && (marked is not null || TextEncodings.IsMostlyUtf8(head)))
            throw MixedEncodings(isMarked: marked is not null);
        if (Head.Length == 0 && length <= HeadBytes)
            throw Error("The file is empty.", "Check that it was saved, and that it is the file you meant.");
    }

    /// <summary>Where a caller can collect the full path of each file read, so that it overwrites none.</summary>
    public static AsyncLocal<List<string>?> Opened { get; } = new();

    /// <summary>Hears of each stream that a reader begins, with its file's short name, to show how far it is.</summary>
    public static AsyncLocal<Action<string, Stream>?> Watcher { get; } = new();

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>The first few thousand characters, without leading white space: enough to tell the format.</summary>
    public string Head { get; } = "";

    /// <summary>Whether it begins as a workbook does. It then has no text, and only a table can be read.</summary>
    public bool IsWorkbook { get; }

    /// <summary>The sheet that the user chose, as in <c>site.xlsx#Links</c>.</summary>
    public string? Sheet { get; }

    /// <summary>The name without its folder, for notes: they go into plans, which hold no paths.</summary>
    public string ShortName => Path.GetFileName(Name);

    /// <summary>The East Asian encoding that the text seems to be in, if it was read as Western; else null.</summary>
    private string? MisreadEncoding =>
        _isEncodingGuessed && _encoding.IsSingleByte ? GuessDoubleByteEncoding() : null;

    public bool IsJsonObject => Head is ['{', ..] || (Head is ['/', '/' or '*', ..] && Head.Contains('{'));

    public static InputFile Open(string path)
    {
        (string file, string? sheet) = SplitSheet(path);
        return Open(file, stream => stream.CanSeek && stream.Length > 0
            ? Unpacked(path, () => OpenShared(file), sheet)
            : FromBytes(ReadPipe(stream, path), path));
    }

    /// <summary>Opens a file of any content for <paramref name="read"/>, with the errors that text files get.</summary>
    public static T Open<T>(string path, Func<FileStream, T> read)
    {
        if (Directory.Exists(path))
            throw new InputException("This is a folder, not a file.", "Name a file inside it.", path);
        try
        {
            using FileStream stream = OpenShared(path);
            Opened.Value?.Add(stream.Name);
            return read(stream);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException("There is no such file.", MissingRemedy(path), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = $"The file cannot be read: {error.Message}";
            throw new InputException(cause, "Check the path and its permissions.", path);
        }
    }

    public static InputFile FromBytes(byte[] bytes, string name) => Unpacked(name, () => InMemory(bytes), sheet: null);

    public InputFile WithSheet(string sheet) => new(Name, _length, _open, sheet);

    public Stream OpenBytes()
    {
        RequireAtMost(FileLimits.Bytes);
        return OpenWatched();
    }

    public TextReader OpenText(int limit = FileLimits.Bytes)
    {
        RequireAtMost(limit);
        return new StreamReader(OpenPastMark(), _encoding, detectEncodingFromByteOrderMarks: false, BufferSize);
    }

    /// <summary>The whole text as UTF-8, whatever it was saved in.</summary>
    public byte[] ReadUtf8(int limit = FileLimits.Bytes)
    {
        RequireAtMost(_encoding == Encoding.UTF8 ? limit : Math.Min(limit, FileLimits.Bytes));
        using Stream stream = OpenPastMark();
        byte[] bytes = new byte[_length - _markLength];
        stream.ReadExactly(bytes);
        return _encoding == Encoding.UTF8 ? bytes : Encoding.Convert(_encoding, Encoding.UTF8, bytes);
    }

    /// <summary>Refuses a line so long that splitting it into cells could exhaust the memory.</summary>
    public void RequireShortLines()
    {
        if (_length <= FileLimits.LineLength)
            return;
        using TextReader text = OpenText();
        char[] block = new char[BufferSize];
        int lineLength = 0;
        while (text.Read(block) is > 0 and int read)
        {
            int lastBreak = block.AsSpan(0, read).LastIndexOfAny('\n', '\r');
            lineLength = lastBreak < 0 ? lineLength + read : read - lastBreak - 1;
            if (lineLength <= FileLimits.LineLength)
                continue;
            string cause = Text.Of($"A line has more than {FileLimits.LineLength:N0} characters.");
            throw Error(cause, "Give a table with one link or one site on each line.");
        }
    }

    /// <summary>A code page cannot be told from the bytes, so the user hears which one was taken.</summary>
    public void NoteEncoding(ICollection<string> notes)
    {
        if (!_isEncodingGuessed)
            return;
        string reading = $"{ShortName} is not UTF-8 and was read as {_encoding.WebName}";
        notes.Add(MisreadEncoding is { } likely
            ? $"{reading}, but its encoding seems to be {likely}; save it as UTF-8 to keep its names."
            : $"{reading}; if names look wrong, save it as UTF-8.");
    }

    /// <summary>Runs a reader of this file. An error that quotes garbled text is put down to the encoding.</summary>
    public T BlameEncoding<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (QuotesNonAscii(error) && EncodingError(error) is { } explained)
        {
            throw explained;
        }

        bool QuotesNonAscii(InputException error) =>
            !Ascii.IsValid(Name.Length == 0 ? error.Message : error.Message.Replace(Name, ""));
    }

    /// <summary>The true cause of <paramref name="symptom"/> if the encoding was misread, or else null.</summary>
    public InputException? EncodingError(InputException symptom)
    {
        if (symptom.Remedy == SaveAsUtf8 || MisreadEncoding is not { } likely)
            return null;
        string cause = $"The file is not UTF-8: its encoding seems to be {likely}, and it was misread.";
        bool isInThisFile = symptom.Place?.StartsWith(Name, StringComparison.Ordinal) ?? true;
        string detail = isInThisFile ? symptom.Cause : $"{symptom.Place}: {symptom.Cause}";
        return new InputException($"{cause} {detail}", SaveAsUtf8, isInThisFile ? symptom.Place ?? Name : Name);
    }

    public string Line(long line) => Text.Of($"{Name}, {(IsWorkbook ? "row" : "line")} {line}");

    public InputException Error(string cause, string remedy) => new(cause, remedy, Name);

    public InputException Error(long line, string cause, string remedy) => new(cause, remedy, Line(line));

    // A file's own name may hold a # too.
    private static (string File, string? Sheet) SplitSheet(string path)
    {
        for (int mark = path.IndexOf('#'); mark >= 0 && !File.Exists(path); mark = path.IndexOf('#', mark + 1))
        {
            if (File.Exists(path[..mark]))
                return (path[..mark], path[(mark + 1)..]);
        }
        return (path, null);
    }

    private static InputFile Unpacked(string name, Func<Stream> open, string? sheet)
    {
        using Stream stream = open();
        if (!GzipFile.IsGzip(stream))
            return new InputFile(name, stream.Length, open, sheet);
        byte[] bytes = GzipFile.Unpack(stream, name);
        return new InputFile(name, bytes.Length, () => InMemory(bytes), sheet);
    }

    private static MemoryStream InMemory(byte[] bytes) => new(bytes, writable: false);

    // Spreadsheets keep a file open for writing while it is shown.
    private static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    // A pipe can be read only once and does not tell its length.
    private static byte[] ReadPipe(Stream stream, string path)
    {
        using MemoryStream all = new();
        byte[] block = new byte[BufferSize];
        while (stream.Read(block) is > 0 and int read)
        {
            if (all.Length + read > FileLimits.Bytes)
            {
                string cause = Text.Of($"More than {FileLimits.Bytes >> 20} MB came through the pipe.");
                throw new InputException(cause, "Save the input to a file first.", path);
            }
            all.Write(block, 0, read);
        }
        return all.ToArray();
    }

    private static string MissingRemedy(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        EnumerationOptions readable = new() { IgnoreInaccessible = true };
        IEnumerable<string> files = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", readable) : [];
        IEnumerable<string> names = files.Take(MaxFilesCompared).Select(file => Path.GetFileName(file));
        return Spelling.Nearest(Path.GetFileName(path), names, closeOnly: true) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : "Check the path; paths in a scenario are relative to the scenario.";
    }

    // Some pairs of bytes in GBK are valid UTF-8 too.
    private InputException MixedEncodings(bool isMarked) => !isMarked && MisreadEncoding is { } likely
        ? Error($"The file is not all UTF-8: its encoding seems to be {likely}, or a mixture.", SaveAsUtf8)
        : Error("The file is UTF-8, but part of it is in another encoding.", "Save all of it as UTF-8.");

    private Stream OpenPastMark()
    {
        if (IsWorkbook)
            throw Error("The file is a workbook or a zip archive, not text.", "Give a workbook only for a table.");
        Stream stream = OpenWatched();
        stream.Position = _markLength;
        return stream;
    }

    private Stream OpenWatched()
    {
        Stream stream = _open();
        Watcher.Value?.Invoke(ShortName, stream);
        return stream;
    }

    private void RequireAtMost(int limit)
    {
        if (_length <= limit)
            return;
        string cause = Text.Of($"The file has {_length >> 20:N0} MB, and the limit is {limit >> 20:N0} MB.");
        throw Error(cause, "Export a smaller area, or fewer columns.");
    }

    private string? GuessDoubleByteEncoding()
    {
        using Stream stream = OpenPastMark();
        byte[] sample = new byte[Math.Min(_length - _markLength, EncodingSampleBytes)];
        stream.ReadExactly(sample);
        return TextEncodings.GuessDoubleByte(sample);
    }
}
