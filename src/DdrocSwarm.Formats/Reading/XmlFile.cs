using System.Text.RegularExpressions;
using System.Xml;

namespace DdrocSwarm.Formats;

/// <summary>Streams XML with no DTD, so that no entity is expanded or fetched, and with a limit on nesting.</summary>
internal sealed partial class XmlFile
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreWhitespace = true,
    };

    private readonly InputFile _file;
    private readonly int _skippedLines;

    private XmlFile(InputFile file, XmlReader reader, int skippedLines)
    {
        _file = file;
        Reader = reader;
        _skippedLines = skippedLines;
    }

    public XmlReader Reader { get; }

    public int Line => ((IXmlLineInfo)Reader).LineNumber + _skippedLines;

    /// <summary>The root's name without its prefix, even in a damaged file; null if the file is not XML.</summary>
    public static string? RootName(InputFile file)
    {
        if (!file.Head.StartsWith('<'))
            return null;
        Match root = RootPattern().Match(file.Head);
        return root.Success ? root.Groups["name"].Value : Read(file, xml => xml.Reader.LocalName);
    }

    /// <summary>Runs <paramref name="read"/> with the reader at the root element.</summary>
    public static T Read<T>(InputFile file, Func<XmlFile, T> read)
    {
        using TextReader text = file.OpenText(FileLimits.LargeBytes);
        int skippedLines = SkipBlankLines(text);
        try
        {
            using XmlReader reader = XmlReader.Create(text, Settings);
            reader.MoveToContent();
            return read(new XmlFile(file, reader, skippedLines));
        }
        catch (XmlException) when (file.Head.Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase))
        {
            throw file.Error(
                "The file has a DOCTYPE, and DTDs and entities are not read.",
                "If it is a map, remove the DOCTYPE declaration.");
        }
        catch (XmlException error)
        {
            throw file.Error(
                Math.Max(error.LineNumber, 1) + skippedLines,
                $"The file is not valid XML: {error.Message}",
                "Export it again, or mend it there.");
        }
    }

    /// <summary>Moves to the next node; false at the end of the file.</summary>
    public bool Advance()
    {
        if (!Reader.Read())
            return false;
        if (Reader.Depth <= FileLimits.Nesting)
            return true;
        throw Error(
            Text.Of($"Elements are nested more than {FileLimits.Nesting} deep."),
            "Export the graph without nested groups.");
    }

    /// <summary>Moves to the end of this element, stopping at each node inside it.</summary>
    public IEnumerable<XmlReader> Descendants()
    {
        if (Reader.IsEmptyElement)
            yield break;
        int depth = Reader.Depth;
        while (Advance() && Reader.Depth > depth)
            yield return Reader;
    }

    /// <summary>Moves to the end of this element and gives its own text, or null if it has none.</summary>
    public string? ReadText()
    {
        int childDepth = Reader.Depth + 1;
        IEnumerable<string> parts = Descendants()
            .Where(node => node.Depth == childDepth && node.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            .Select(node => node.Value);
        string text = string.Concat(parts).Trim();
        return text.Length > 0 ? text : null;
    }

    public string Required(string attribute) => Reader.GetAttribute(attribute)
        ?? throw Error($"<{Reader.Name}> has no '{attribute}'.", "Add that attribute, or export the graph again.");

    public double? Number(string attribute) => Numeral.Invariant(Reader.GetAttribute(attribute));

    public InputException Error(string cause, string remedy) => _file.Error(Line, cause, remedy);

    // Declarations and comments, then the first element.
    [GeneratedRegex(@"^(?>\s+|<!--.*?-->|<[?!][^-][^>]*>)*<(\w+:)?(?<name>[\w.-]+)[\s/>]", RegexOptions.Singleline)]
    private static partial Regex RootPattern();

    // XML allows nothing before its declaration, but people paste blank lines there.
    private static int SkipBlankLines(TextReader text)
    {
        int lines = 0;
        while (text.Peek() >= 0 && char.IsWhiteSpace((char)text.Peek()))
            lines += text.Read() == '\n' ? 1 : 0;
        return lines;
    }
}
