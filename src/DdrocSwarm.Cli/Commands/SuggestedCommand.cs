using System.Buffers;

namespace DdrocSwarm.Cli;

/// <summary>The command line that was run, with some options changed, for the user to run next.</summary>
internal sealed class SuggestedCommand(CommandRequest request, Scenario scenario)
{
    private static readonly SearchValues<char> NeedNoQuotes =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/%@");

    // Another plan cannot go on from this one's checkpoint.
    private readonly List<(string Name, string Text)> _options =
        [.. request.Options.Where(option => option.Name != "resume")];

    private readonly List<string> _keysToRemove = [];

    /// <summary>The scenario's keys that stand in the way, and that no option can undo.</summary>
    public IReadOnlyList<string> KeysToRemove => _keysToRemove;

    public void Set(string name, string text)
    {
        _options.RemoveAll(option => option.Name == name);
        _options.Add((name, text));
    }

    /// <summary>Leaves an option out. If a scenario may set it, it is overridden with its default.</summary>
    public void Unset(string name, string? defaultText = null)
    {
        bool wasTyped = _options.RemoveAll(option => option.Name == name) > 0;
        bool isInFile = scenario.FromFile.Contains(name);
        // A typed option hides whether the scenario has that key too.
        bool mayBeInFile = isInFile || (wasTyped && !scenario.FromFile.IsEmpty);
        if (defaultText is not null && mayBeInFile)
            _options.Add((name, defaultText));
        else if (isInFile)
            _keysToRemove.Add(name);
    }

    public override string ToString()
    {
        List<string> words = ["ddroc", request.Command];
        if (request.Input is { } input)
            words.Add(Quote(input));
        foreach ((string name, string text) in _options)
            words.Add(text.Length == 0 ? $"--{name}" : $"--{name} {Quote(text)}");
        return string.Join(' ', words);
    }

    private static string Quote(string word)
    {
        if (!word.AsSpan().ContainsAnyExcept(NeedNoQuotes))
            return word;
        if (OperatingSystem.IsWindows())
            return $"\"{word}\"";
        return $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }
}
