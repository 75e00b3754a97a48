using System.Runtime.InteropServices;
using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>A parsed JSON file, with comments and trailing commas allowed, that knows the line of each value.</summary>
internal sealed class JsonFile : IDisposable
{
    /// <summary>What old DOS and Windows programs write at the end of a file.</summary>
    private const byte ControlZ = 0x1A;

    /// <summary>The keys that tell a format come early, and a file of weights may have very many.</summary>
    private const int MaxTopKeys = 1_000;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = FileLimits.Nesting,
    };

    private readonly byte[] _utf8;
    private readonly JsonDocument _document;

    public JsonFile(InputFile file, int limit = FileLimits.Bytes)
    {
        File = file;
        _utf8 = file.ReadUtf8(limit);
        // The parser counts lines by their line feeds.
        if (!_utf8.AsSpan().Contains((byte)'\n'))
            _utf8.AsSpan().Replace((byte)'\r', (byte)'\n');
        try
        {
            _document = JsonDocument.Parse(_utf8.AsMemory().TrimEnd(ControlZ), Lenient);
        }
        catch (JsonException error)
        {
            // The second byte of a Japanese or Chinese character can be that of a backslash.
            InputException syntax = SyntaxError(error);
            throw file.EncodingError(syntax) ?? syntax;
        }
    }

    public InputFile File { get; }

    public JsonField Root => new(this, _document.RootElement, "");

    /// <summary>The outermost keys as far as the file is sound, so that a damaged file is still recognised.</summary>
    public static HashSet<string> TopKeys(InputFile file)
    {
        HashSet<string> keys = [];
        if (!file.IsJsonObject)
            return keys;
        JsonReaderOptions options = new()
        {
            AllowTrailingCommas = Lenient.AllowTrailingCommas,
            CommentHandling = Lenient.CommentHandling,
            MaxDepth = Lenient.MaxDepth,
        };
        Utf8JsonReader reader = new(file.ReadUtf8(FileLimits.LargeBytes), options);
        try
        {
            while (keys.Count < MaxTopKeys && reader.Read())
            {
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                    keys.Add(reader.GetString()!);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The reader that the keys so far select reports the damage.
        }
        return keys;
    }

    public string PlaceOf(JsonElement value)
    {
        if (!_utf8.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(value), out int offset))
            return File.Name;
        int linesBefore = _utf8.AsSpan(0, offset).Count((byte)'\n');
        return File.Line(linesBefore + 1);
    }

    public void Dispose() => _document.Dispose();

    private InputException SyntaxError(JsonException error)
    {
        long line = (error.LineNumber ?? 0) + 1;
        string complaint = error.Message.Split(" LineNumber:")[0];
        return File.Error(line, $"The file is not valid JSON: {complaint}", Remedy(complaint));
    }

    private string Remedy(string complaint)
    {
        if (Says("depth") && Says("maximum"))
            return Text.Of($"Nest at most {FileLimits.Nesting} levels.");
        if (Says("escap"))
            return "Write paths with / or with a doubled backslash.";
        if (_utf8.AsSpan().IndexOf("“"u8) >= 0)
            return "Replace curly quotes with straight ones.";
        return "Look there for a missing comma, double quote or bracket, a decimal comma, or an end that was cut off.";

        bool Says(string word) => complaint.Contains(word, StringComparison.Ordinal);
    }
}
