using System.Text;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a patrolling_sim graph: a stream of words in which sites and costs are in pixels.</summary>
internal sealed class PatrollingSimReader(TextReader text)
{
    private const string Layout = "A patrolling_sim graph is 'sites width height resolution x0 y0', "
        + "then for each site 'id x y degree' and 'neighbour compass cost' triples.";

    private const int HeaderWords = 6;

    /// <summary>The first compass direction follows the header, a site's four words and its neighbour's id.</summary>
    private const int FirstCompass = HeaderWords + 5;

    /// <summary>No path is shorter than the straight line; a cost under this share of it is no rounding.</summary>
    private const double LeastShareOfStraightLine = 0.5;

    private const int CtrlZ = 0x1A;

    private readonly MapBuilder _builder = new() { Measure = Measure.Metres };
    private readonly List<(int From, string To, double Metres, int Line)> _links = [];
    private readonly StringBuilder _word = new();
    private int _line = 1;

    public static bool Recognises(MapInput input)
    {
        string head = input.File.Head;
        string[] words = Words(head);
        if (words.Length == 0 || !words.Take(3).All(word => word.TrimStart('-').All(char.IsAsciiDigit)))
            return false;
        int onFirstLine = Words(head.Split(['\r', '\n'], 2)[0]).Length;
        // A matrix of six sites also has six numbers on its first line, but begins with what marks no link, or 1.
        bool startsWithHeader = onFirstLine == HeaderWords && words[0] is not ("0" or "1" or "-1");
        bool hasCompass = onFirstLine > 3 && words.Length > FirstCompass && IsCompass(words[FirstCompass]);
        return onFirstLine == 1 || startsWithHeader || hasCompass;
    }

    public static MapBuilder Read(MapInput input)
    {
        using TextReader text = input.File.OpenText();
        PatrollingSimReader reader = new(text);
        Errors.At(() => input.File.Line(reader._line), reader.ReadGraph);
        reader.NoteShortCosts(input.Notes);
        return reader._builder;
    }

    private static string[] Words(string text) => text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);

    private static bool IsCompass(string word) =>
        word.ToUpperInvariant() is "N" or "NE" or "E" or "SE" or "S" or "SW" or "W" or "NW";

    private static bool IsSpace(int letter) => char.IsWhiteSpace((char)letter) || letter == CtrlZ;

    private void ReadGraph()
    {
        int sites = ReadCount("number of sites", Limits.Sites, "sites");
        ReadNumber("width");
        ReadNumber("height");
        double resolution = ReadNumber("resolution");
        if (resolution <= 0)
        {
            throw new InputException(
                Text.Of($"The resolution is {resolution}."), "Give the metres that one pixel spans, above 0.");
        }
        Position origin = new(ReadNumber("x offset"), ReadNumber("y offset"));
        for (int site = 0; site < sites; site++)
            ReadSite(origin, resolution);
        if (NextWord() is { } extra)
        {
            string announced = Spelling.Count(sites, "site");
            throw new InputException(
                $"{Spelling.Quote(extra)} follows the last of the {announced} that the file announces.",
                "Correct the first number.");
        }
        foreach ((int from, string to, double metres, int line) in _links)
        {
            _line = line;
            _builder.Link(from, _builder.Listed(to), metres, twoWay: false);
        }
    }

    private void ReadSite(Position origin, double resolution)
    {
        string id = ReadWord("id of a site");
        double x = origin.X + resolution * ReadNumber("x of a site");
        double y = origin.Y + resolution * ReadNumber("y of a site");
        int site = _builder.Add(id, new Position(x, y));
        int degree = ReadCount("number of neighbours", Limits.Links, "links");
        for (int index = 0; index < degree; index++)
        {
            string neighbour = ReadWord("id of a neighbour");
            string compass = ReadWord("compass direction");
            if (!compass.All(char.IsLetter))
                throw new InputException($"{Spelling.Quote(compass)} stands where a compass direction should.", Layout);
            _links.Add((site, neighbour, resolution * ReadNumber("cost"), _line));
            Limits.Require(_links.Count, Limits.Links, "links");
        }
    }

    private void NoteShortCosts(ICollection<string> notes)
    {
        int tooShort = _links.Count(link =>
            link.Metres < LeastShareOfStraightLine * _builder.Distance(link.From, _builder.Listed(link.To)));
        if (tooShort > 0)
        {
            notes.Add(Text.Of($"{tooShort:N0} of {_links.Count:N0} costs are under half the straight line between ")
                + "their sites, and may be placeholders. They were used as they are; a cost is a length in pixels.");
        }
    }

    private int ReadCount(string what, int limit, string things)
    {
        double count = ReadNumber(what);
        if (count < 0 || !double.IsInteger(count))
            throw new InputException(Text.Of($"The {what} is {count}."), Layout);
        Limits.Require((long)count, limit, things);
        return (int)count;
    }

    private double ReadNumber(string what)
    {
        string word = ReadWord(what);
        Numeral numeral = Numeral.Of(word);
        if (numeral.IsAmbiguous && word.Contains(','))
        {
            throw new InputException(
                $"The {what} {Spelling.Quote(word)} is ambiguous: its comma may be decimal or may group thousands.",
                "Use a decimal point and no grouping.");
        }
        return numeral.WithPoint ?? numeral.WithComma
            ?? throw new InputException($"The {what} {Spelling.Quote(word)} is not a finite number.", Layout);
    }

    private string ReadWord(string what) =>
        NextWord() ?? throw new InputException($"The file ends where the {what} should stand.", Layout);

    private string? NextWord()
    {
        while (text.Peek() >= 0 && IsSpace(text.Peek()))
        {
            int space = text.Read();
            if (space == '\n' || (space == '\r' && text.Peek() != '\n'))
                _line++;
        }
        _word.Clear();
        while (text.Peek() >= 0 && !IsSpace(text.Peek()))
            _word.Append((char)text.Read());
        return _word.Length > 0 ? _word.ToString() : null;
    }
}
