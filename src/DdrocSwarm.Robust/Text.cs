using System.Globalization;

namespace DdrocSwarm;

/// <summary>Text whose numbers read the same in every locale.</summary>
internal static class Text
{
    public static string Of(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>The first few names in quotes, and how many more there are.</summary>
    public static string Some(IEnumerable<string> names, int most = 4)
    {
        string[] all = [.. names];
        string shown = string.Join(", ", all.Take(most).Select(name => $"'{name}'"));
        return all.Length > most ? Of($"{shown} and {all.Length - most:N0} more") : shown;
    }
}
