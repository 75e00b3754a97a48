namespace DdrocSwarm.Formats;

/// <summary>The words that files and options use for the members of an enumeration.</summary>
internal static class EnumNames
{
    public static string Of(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>The member with this name in any letter case, or null. A number names no member.</summary>
    public static T? Parse<T>(string text)
        where T : struct, Enum
    {
        string word = text.Trim();
        string? name = Array.Find(Enum.GetNames<T>(), name => name.Equals(word, StringComparison.OrdinalIgnoreCase));
        return name is null ? null : Enum.Parse<T>(name);
    }

    /// <summary>All the words, for a message: "steps or seconds".</summary>
    public static string List<T>()
        where T : struct, Enum
    {
        string[] words = Array.ConvertAll(Enum.GetValues<T>(), value => Of(value));
        return $"{string.Join(", ", words[..^1])} or {words[^1]}";
    }
}
