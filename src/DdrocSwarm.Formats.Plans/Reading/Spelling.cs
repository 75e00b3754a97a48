using System.Globalization;
using System.Text;

namespace DdrocSwarm.Formats;

/// <summary>Compares words as people type them.</summary>
internal static class Spelling
{
    private const int ComparedLength = 64;

    /// <summary>One form for names that differ only in how their accents are stored, as between macOS and Windows.</summary>
    public static string Composed(string name) => Normalised(name, NormalizationForm.FormC);

    /// <summary>Lower-case letters and digits without accents, so that <c>two-way</c>, <c>twoWay</c> and <c>Two Way</c> are one key.</summary>
    public static string Key(string text)
    {
        StringBuilder key = new(text.Length);
        foreach (char letter in Normalised(text, NormalizationForm.FormKD))
        {
            if (char.IsLetterOrDigit(letter))
                key.Append(char.ToLowerInvariant(letter));
        }
        return key.ToString();
    }

    /// <summary>A name without regard to letter case, width, spaces, a closing point, the notation of a number, or the apostrophe of a spreadsheet.</summary>
    public static string Loose(string name)
    {
        string[] words =
            Normalised(name, NormalizationForm.FormKC).TrimStart('\'').Replace('’', '\'').Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        string key = string.Join(' ', words).TrimEnd('.').ToUpperInvariant(), whole = WithoutPointZero(key);
        if (key.Contains("E+", StringComparison.Ordinal) && Numeral.Invariant(key) is { } number)
            return number.ToString(CultureInfo.InvariantCulture);
        // Spreadsheets turn 007 into 7.
        return Numeral.IsDigits(whole) ? whole.TrimStart('0').PadLeft(1, '0') : key;
    }

    /// <summary>A name without the accents of European scripts.</summary>
    public static string Unaccented(string name) =>
        Ascii.IsValid(name) ? name : string.Concat(Normalised(name, NormalizationForm.FormD).Where(letter => letter is < '\u0300' or > '\u036F'));

    /// <summary>Data frames and GIS tools write the 7 of a column with gaps as 7.0.</summary>
    public static string WithoutPointZero(string name) => name is [.. string whole, '.', '0'] && Numeral.IsDigits(whole) ? whole : name;

    /// <summary>The candidate that takes the fewest edits to reach. With <paramref name="closeOnly"/>, null unless it could be a slip of the hand.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates, bool closeOnly = false)
    {
        string typed = Comparable(word);
        (string? nearest, int least) = (null, closeOnly ? Math.Min(typed.Length / 3, 3) + 1 : int.MaxValue);
        foreach (string candidate in candidates)
        {
            string known = Comparable(candidate);
            if (Math.Abs(known.Length - typed.Length) < least && Edits(typed, known) is int edits && edits < least)
                (nearest, least) = (candidate, edits);
        }
        return nearest;
    }

    /// <summary>Text from a file, made fit for a one-line message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > 60 ? "..." : "")}'";

    public static string Count(long count, string noun) => count.ToString("N0", CultureInfo.InvariantCulture) + " " + (count == 1 ? noun : noun + "s");

    private static string Comparable(string word) => Key(word[..Math.Min(word.Length, ComparedLength)]);

    private static string Normalised(string text, NormalizationForm form)
    {
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize(form);
        }
        catch (ArgumentException)
        {
            // Unassigned code points have no normal form, and can still be compared as they are.
            return text;
        }
    }

    // Insertions, deletions, replacements and swaps of neighbours.
    private static int Edits(string a, string b)
    {
        int[] before = new int[b.Length + 1], last = new int[b.Length + 1], row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (before, last, row) = (last, row, before);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(last[j], row[j - 1]) + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    row[j] = Math.Min(row[j], before[j - 2] + 1);
            }
        }
        return row[b.Length];
    }
}
