namespace DdrocSwarm.Formats;

/// <summary>The labels that R, pandas and MATLAB make up or rewrite when they save a matrix.</summary>
internal static class GeneratedLabels
{
    private static readonly string[] Prefixes = ["", "V", "X", "Var", "Column", "col"];

    /// <summary>Whether the labels only count: 0, 1, 2 as in pandas, or 1, 2, 3 or V1, V2, V3 as in R.</summary>
    public static bool OnlyCount(IReadOnlyList<string> labels) =>
        labels.Count > 1 && Prefixes.Any(prefix => CountFrom(0, prefix, labels) || CountFrom(1, prefix, labels));

    /// <summary>The heading that R makes of a name: <c>101</c> is <c>X101</c>, <c>a b</c> is <c>a.b</c>.</summary>
    public static string InR(string name)
    {
        string dotted = string.Concat(name.Select(letter => IsKept(letter) ? letter : '.'));
        return name.Length > 0 && char.IsLetter(name[0]) ? dotted : "X" + dotted;

        static bool IsKept(char letter) => char.IsLetterOrDigit(letter) || letter == '_';
    }

    private static bool CountFrom(int first, string prefix, IReadOnlyList<string> labels) =>
        labels.Index().All(label =>
            label.Item.Equals(Text.Of($"{prefix}{first + label.Index}"), StringComparison.OrdinalIgnoreCase));
}
