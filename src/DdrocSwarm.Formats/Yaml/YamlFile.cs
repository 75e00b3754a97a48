using System.Text.RegularExpressions;
using YamlDotNet.Core;

namespace DdrocSwarm.Formats;

/// <summary>Reads a YAML file within limits on its size, its nesting and what its aliases stand for.</summary>
internal static partial class YamlFile
{
    /// <summary>Lower than for other files, since YAML is slow to parse and is held in memory as a tree.</summary>
    public const int MaxBytes = 32 << 20;

    public const int MaxValues = 4_000_000;

    private const string SyntaxRemedy =
        "Look there for a tab, uneven indentation, a missing space after a colon, or an unclosed quote or bracket.";

    /// <summary>The root of the file's one document.</summary>
    public static YamlField Read(InputFile file)
    {
        using TextReader reader = file.OpenText(MaxBytes);
        // Some DOS tools end a file with Ctrl-Z.
        Parser parser = new(new StringReader(reader.ReadToEnd().TrimEnd('\u001A')));
        try
        {
            return new YamlField(file, new YamlTreeBuilder(file, parser).ReadDocument(), "");
        }
        catch (YamlException error)
        {
            throw file.Error(error.Start.Line, $"The file is not valid YAML: {error.Message}", SyntaxRemedy);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner reports some damage by these, without a place.
            throw file.Error(parser.Current?.End.Line ?? 1, "The file is not valid YAML from here on.", SyntaxRemedy);
        }
    }

    /// <summary>
    /// The keys of the outermost mapping, found without parsing so that a damaged file is still known for what it is.
    /// There are none if the file does not begin with a key, as tables, XML and JSON do not.
    /// </summary>
    public static HashSet<string> TopKeys(InputFile file)
    {
        HashSet<string> keys = [];
        string? firstLine = file.Head.Split('\n', '\r').FirstOrDefault(HasContent);
        if (firstLine is null || !KeyPattern().IsMatch(firstLine))
            return keys;

        using TextReader reader = file.OpenText();
        int? topIndent = null;
        while (reader.ReadLine() is { } line)
        {
            Match match = KeyPattern().Match(line);
            if (!match.Success)
                continue;
            int indent = match.Groups["indent"].Length;
            topIndent ??= indent;
            if (indent <= topIndent)
                keys.Add(match.Groups["key"].Value);
        }
        return keys;
    }

    private static bool HasContent(string line) =>
        line.Trim() is not ("" or ['#' or '%', ..] or ['-', '-', '-', ..]);

    [GeneratedRegex("""^(?<indent>[ \t]*)["']?(?<key>\w[\w-]*)["']? *:(\s|$)""")]
    private static partial Regex KeyPattern();
}
