using System.Runtime.InteropServices;
using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>A parsed JSON file, with comments and trailing commas allowed, that knows the line of each value.</summary>
internal sealed class JsonFile : IDisposable
{
    private readonly byte[] _utf8;
    private readonly JsonDocument _document;

    public JsonFile(InputFile file, int limit = FileLimits.Bytes)
    {
        (File, _utf8) = (file, file.ReadUtf8(limit));
        if (!_utf8.AsSpan().Contains((byte)'\n'))
            _utf8.AsSpan().Replace((byte)'\r', (byte)'\n');
        try
        {
            JsonDocumentOptions options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = FileLimits.Nesting };
            _document = JsonDocument.Parse(_utf8.AsMemory().TrimEnd((byte)0x1A), options);
        }
        catch (JsonException error)
        {
            throw file.Error((error.LineNumber ?? 0) + 1, $"The file is not valid JSON: {error.Message.Split(" LineNumber:")[0]}", Remedy(error));
        }
    }

    public InputFile File { get; }

    public JsonField Root => new(this, _document.RootElement, "");

    /// <summary>The keys of the outermost object, as far as the file is sound, so that a damaged file is still known for what it is.</summary>
    public static HashSet<string> TopKeys(InputFile file)
    {
        HashSet<string> keys = [];
        JsonReaderOptions options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = FileLimits.Nesting };
        Utf8JsonReader reader = new(file.IsJsonObject ? file.ReadUtf8(FileLimits.LargeBytes) : "{}"u8, options);
        try
        {
            while (keys.Count < 1_000 && reader.Read())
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

    public string PlaceOf(JsonElement value) =>
        _utf8.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(value), out int offset) ? File.Line(_utf8.AsSpan(0, offset).Count((byte)'\n') + 1) : File.Name;

    public void Dispose() => _document.Dispose();

    private string Remedy(JsonException error) =>
        error.Message.Contains("depth", StringComparison.Ordinal) && error.Message.Contains("maximum", StringComparison.Ordinal)
            ? Text.Of($"Nest at most {FileLimits.Nesting} levels.")
        : error.Message.Contains("escap", StringComparison.Ordinal) ? "Write paths with / or with a doubled backslash."
        : _utf8.AsSpan().IndexOf("“"u8) >= 0 ? "Replace curly quotes with straight ones."
        : "Look there for a missing comma, double quote or bracket, a decimal comma, or an end that was cut off.";
}
