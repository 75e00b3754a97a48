using System.Text;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a patrolling_sim graph: a stream of words in which sites and costs are in pixels of a floor plan.</summary>
internal sealed class PatrollingSimReader(TextReader text)
{
    private const string Layout = "A patrolling_sim graph is 'sites width height resolution x0 y0', "
        + "then for each site 'id x y degree' and 'neighbour compass cost' triples.";

    private readonly StringBuilder _word = new();
    private int _line = 1;

    public static bool Recognises(InputFile file)
    {
        string[] words = file.Head.Split(default(char[]), 13, StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0 || !words[0].TrimStart('-').All(char.IsAsciiDigit))
            return false;
        int onFirstLine = file.Head.Split(['\r', '\n'], 2)[0].Split(default(char[]), StringSplitOptions.RemoveEmptyEntries).Length;
        bool numbers = words.Take(3).All(word => word.TrimStart('-').All(char.IsAsciiDigit));
        // A matrix of six sites also has six numbers on its first line, but begins with 0 or 1.
        return numbers
            && (onFirstLine == 1 || (onFirstLine == 6 && words[0] is not ("0" or "1")) || (words.Length > 11 && onFirstLine > 3 && IsCompass(words[11])));
    }

    public static MapBuilder Read(InputFile file)
    {
        using TextReader text = file.OpenText();
        PatrollingSimReader reader = new(text);
        return Errors.At(() => file.Line(reader._line), reader.Read);
    }

    private static bool IsCompass(string word) => word.ToUpperInvariant() is "N" or "NE" or "E" or "SE" or "S" or "SW" or "W" or "NW";

    private MapBuilder Read()
    {
        int sites = Count("number of sites", Limits.Sites, "sites");
        Number("width");
        Number("height");
        double resolution = Number("resolution");
        if (resolution <= 0)
            throw new InputException(Text.Of($"The resolution is {resolution}."), "Give the metres that one pixel spans, above 0.");
        (double west, double south) = (Number("x offset"), Number("y offset"));
        MapBuilder draft = new() { Measure = Measure.Metres };
        List<(int From, string To, double Metres, int Line)> links = [];
        for (int site = 0; site < sites; site++)
        {
            draft.Add(Word("id of a site"), new Position(west + resolution * Number("x of a site"), south + resolution * Number("y of a site")));
            for (int left = Count("number of neighbours", Limits.Links, "links"); left > 0; left--)
            {
                string neighbour = Word("id of a neighbour"), compass = Word("compass direction");
                if (!compass.All(char.IsLetter))
                    throw new InputException($"{Spelling.Quote(compass)} stands where a compass direction should.", Layout);
                links.Add((site, neighbour, resolution * Number("cost"), _line));
                Limits.Require(links.Count, Limits.Links, "links");
            }
        }
        if (Next() is { } extra)
        {
            throw new InputException(
                $"{Spelling.Quote(extra)} follows the last of the {Spelling.Count(sites, "site")} that the file announces.", "Correct the first number.");
        }
        foreach ((int from, string to, double metres, int line) in links)
        {
            _line = line;
            draft.Link(from, draft.Listed(to), metres, twoWay: false);
        }
        return draft;
    }

    private int Count(string what, int limit, string things)
    {
        double count = Number(what);
        if (count < 0 || !double.IsInteger(count))
            throw new InputException(Text.Of($"The {what} is {count}."), Layout);
        Limits.Require((long)count, limit, things);
        return (int)count;
    }

    private double Number(string what)
    {
        string word = Word(what);
        Numeral numeral = Numeral.Of(word);
        if (numeral.IsAmbiguous && word.Contains(','))
        {
            throw new InputException(
                $"The {what} {Spelling.Quote(word)} is ambiguous: its comma may be decimal or may group thousands.", "Use a decimal point and no grouping.");
        }
        return numeral.WithPoint ?? numeral.WithComma ?? throw new InputException($"The {what} {Spelling.Quote(word)} is not a finite number.", Layout);
    }

    private string Word(string what) => Next() ?? throw new InputException($"The file ends where the {what} should stand.", Layout);

    private string? Next()
    {
        while (text.Peek() is >= 0 and int space && IsSpace(space))
        {
            if (text.Read() == '\n' || (space == '\r' && text.Peek() != '\n'))
                _line++;
        }
        _word.Clear();
        while (text.Peek() is >= 0 and int letter && !IsSpace(letter))
            _word.Append((char)text.Read());
        return _word.Length > 0 ? _word.ToString() : null;

        static bool IsSpace(int letter) => char.IsWhiteSpace((char)letter) || letter == 0x1A;
    }
}
