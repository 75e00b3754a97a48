using System.Text.RegularExpressions;

namespace DdrocSwarm.Formats;

/// <summary>Finds what a table's numbers are in free text, such as "Walking time in minutes".</summary>
internal static partial class SizeTitle
{
    /// <summary>What the titles say, or null if they say nothing or disagree. A unit beats a bare measure.</summary>
    public static SizeHeading? Of(IEnumerable<string> titles)
    {
        SizeHeading[] all = [.. titles.SelectMany(Meanings)];
        SizeHeading[] best = all.Any(size => size.HasUnit) ? [.. all.Where(size => size.HasUnit)] : all;
        return best.DistinctBy(size => (size.Measure, size.Scale)).ToArray() is [SizeHeading only] ? only : null;
    }

    private static IEnumerable<SizeHeading> Meanings(string title)
    {
        if (SizeHeading.Of(title) is { HasUnit: true } heading)
            return [heading];
        Match[] words = WordPattern().Matches(title).ToArray();
        SizeHeading[] measures = [.. words.Select(AsMeasure).OfType<SizeHeading>().DistinctBy(size => size.Measure)];
        bool namesOnlyTime = measures is [{ Measure: Measure.Seconds }];
        IEnumerable<SizeHeading> units = Enumerable.Range(0, words.Length)
            .Where(index => StandsAsUnit(words, index))
            .Select(index => AsUnit(title, Word(words[index]), namesOnlyTime))
            .OfType<SizeHeading>();
        return units.Concat(measures.Select(size => size with { Written = title }));
    }

    // "Night shift, 8 hours" and "Patrols in H block" name no unit.
    private static bool StandsAsUnit(Match[] words, int index)
    {
        if (words.Length == 1 || words[index].Groups["bracket"].Success)
            return true;
        if (index == 0 || (Word(words[index]).Length == 1 && index < words.Length - 1))
            return false;
        return Word(words[index - 1]) is "in" or "unit" or "units" or "are" || AsMeasure(words[index - 1]) is not null;
    }

    // No link takes days, but there are day shifts.
    private static SizeHeading? AsUnit(string title, string word, bool namesOnlyTime) => word is "d" or "day" or "days"
        ? null
        : SizeHeading.WithUnit(title, word, word == "m" && namesOnlyTime ? Measure.Seconds : null);

    private static SizeHeading? AsMeasure(Match word) =>
        SizeHeading.Of(Word(word)) is { NamesMeasure: true, HasUnit: false } size ? size : null;

    private static string Word(Match match) => match.Groups["word"].Value.ToLowerInvariant();

    // A slash keeps km/h from being read as km.
    [GeneratedRegex(@"(?<bracket>[(\[])?(?<word>[\p{L}\p{N}/]+)")]
    private static partial Regex WordPattern();
}
