using System.Globalization;
using System.Text;

namespace DdrocSwarm.Formats;

/// <summary>Compares words as people type them.</summary>
internal static class Spelling
{
    /// <summary>The edit distance takes quadratic time, so only the start of a long name is compared.</summary>
    private const int ComparedLength = 64;

    /// <summary>A typing mistake changes at most one letter in this many, and at most this many letters.</summary>
    private const int LettersPerTypo = 3;
    private const int MaxTypos = 3;

    private const int QuotedLength = 60;

    /// <summary>One form for names that differ only in how accents are stored, as on macOS and Windows.</summary>
    public static string Composed(string name) => Normalised(name, NormalizationForm.FormC);

    /// <summary>Lower-case letters and digits without accents: <c>two-way</c> and <c>Two Way</c> are one key.</summary>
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

    /// <summary>
    /// A name without regard to letter case, width, spaces, a closing point, the notation of a number, or the
    /// apostrophe of a spreadsheet.
    /// </summary>
    public static string Loose(string name)
    {
        string plain = Normalised(name, NormalizationForm.FormKC).TrimStart('\'').Replace('’', '\'');
        string[] words = plain.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        string key = string.Join(' ', words).TrimEnd('.').ToUpperInvariant();
        if (key.Contains("E+", StringComparison.Ordinal) && Numeral.Invariant(key) is { } number)
            return number.ToString(CultureInfo.InvariantCulture);
        // Spreadsheets turn 007 into 7.
        string integer = WithoutPointZero(key);
        return Numeral.IsDigits(integer) ? integer.TrimStart('0').PadLeft(1, '0') : key;
    }

    /// <summary>A name without the accents of European scripts.</summary>
    public static string Unaccented(string name)
    {
        if (Ascii.IsValid(name))
            return name;
        string decomposed = Normalised(name, NormalizationForm.FormD);
        return string.Concat(decomposed.Where(letter => letter is < '\u0300' or > '\u036F'));
    }

    /// <summary>Data frames and GIS tools write the 7 of a column with gaps as 7.0.</summary>
    public static string WithoutPointZero(string name) =>
        name is [.. string integer, '.', '0'] && Numeral.IsDigits(integer) ? integer : name;

    /// <summary>
    /// The candidate that takes the fewest edits to reach. With <paramref name="closeOnly"/>, it is null unless the
    /// word could be a typing mistake.
    /// </summary>
    public static string? Nearest(string word, IEnumerable<string> candidates, bool closeOnly = false)
    {
        string typed = Comparable(word);
        string? nearest = null;
        int distanceToBeat = closeOnly ? Math.Min(typed.Length / LettersPerTypo, MaxTypos) + 1 : int.MaxValue;
        foreach (string candidate in candidates)
        {
            string known = Comparable(candidate);
            if (Math.Abs(known.Length - typed.Length) >= distanceToBeat)
                continue;
            int distance = EditDistance(typed, known);
            if (distance >= distanceToBeat)
                continue;
            nearest = candidate;
            distanceToBeat = distance;
        }
        return nearest;
    }

    /// <summary>Text from a file, made fit for a one-line message.</summary>
    public static string Quote(string text)
    {
        string start = string.Concat(text.Take(QuotedLength).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > QuotedLength ? $"'{start}...'" : $"'{start}'";
    }

    public static string Count(long count, string noun) => Text.Of($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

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

    // The optimal string alignment distance: insertions, deletions, replacements and swaps of neighbours.
    private static int EditDistance(string a, string b)
    {
        int[] twoRowsUp = new int[b.Length + 1];
        int[] rowAbove = new int[b.Length + 1];
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (twoRowsUp, rowAbove, row) = (rowAbove, row, twoRowsUp);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int byInsertOrDelete = Math.Min(rowAbove[j], row[j - 1]) + 1;
                int byReplace = rowAbove[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                row[j] = Math.Min(byInsertOrDelete, byReplace);
                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                    row[j] = Math.Min(row[j], twoRowsUp[j - 2] + 1);
            }
        }
        return row[b.Length];
    }
}
