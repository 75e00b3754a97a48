using System.Text.RegularExpressions;

namespace DdrocSwarm.Formats;

/// <summary>What the readers of weights, histories and chains share: an error blames the right thing.</summary>
internal static partial class SiteFile
{
    /// <summary>Runs a reader. If it fails on a file in another format or encoding, the error says that.</summary>
    /// <param name="file">The file.</param>
    /// <param name="expected">What it should be, such as "a history".</param>
    /// <param name="remedy">How to write one.</param>
    /// <param name="notes">Hears of a guessed encoding.</param>
    /// <param name="read">The reader.</param>
    public static T Read<T>(InputFile file, string expected, string remedy, ICollection<string> notes, Func<T> read)
    {
        file.NoteEncoding(notes);
        Workbook.NoteSheet(file, notes);
        try
        {
            return file.BlameEncoding(read);
        }
        catch (InputException) when (OtherFormat(file) is { } format)
        {
            throw file.Error($"The file is {format}, not {expected}.", remedy);
        }
    }

    // These signs are too weak to refuse a file by, so they only explain a failure.
    private static string? OtherFormat(InputFile file)
    {
        string head = file.Head;
        if (file.IsJsonObject)
            return JsonFormat(JsonFile.TopKeys(file));
        if (head.StartsWith('<'))
            return XmlFormat(head);
        if (JsonRecords().IsMatch(head))
            return "a JSON list of records";
        if (head.StartsWith("%%MatrixMarket", StringComparison.Ordinal))
            return "in Matrix Market format";
        if (GraphText().IsMatch(head))
            return "a graph in GML or DOT";
        return IsYaml(head) ? "YAML" : null;
    }

    private static string? JsonFormat(HashSet<string> keys)
    {
        if (keys.Contains("patrols"))
            return "a plan";
        if (keys.Contains("features"))
            return "GeoJSON";
        if (keys.Contains("links"))
            return "a map";
        return keys.Contains("$schema") || keys.Contains("format") ? "a scenario or a result" : null;
    }

    private static string XmlFormat(string head)
    {
        string[] formats = ["GraphML", "KML", "GPX", "HTML"];
        return Array.Find(formats, format => head.Contains($"<{format}", StringComparison.OrdinalIgnoreCase)) ?? "XML";
    }

    private static bool IsYaml(string head)
    {
        string[] lines = head.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return lines.Length > 1 && 2 * lines.Count(YamlEntry().IsMatch) > lines.Length;
    }

    [GeneratedRegex(@"^\[\s*\{")]
    private static partial Regex JsonRecords();

    [GeneratedRegex(@"^(strict )?(di)?graph\s*\w*\s*[\[{]")]
    private static partial Regex GraphText();

    [GeneratedRegex(@"^(- )?[^,;|\t:]+:( |$)")]
    private static partial Regex YamlEntry();
}
