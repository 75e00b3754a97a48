using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Matches the names in one file with a map's sites, and accounts for every name that matches none.</summary>
internal sealed class SiteNames
{
    private const int Removed = -1, Several = -2, Shown = 5;

    private readonly Dictionary<string, int> _exact = [], _loose = [];
    private readonly OrderedDictionary<string, (double Count, string Place)> _unknown = [];
    private readonly OrderedDictionary<string, double> _removed = [];
    private string? _looseExample;

    /// <param name="map">The map.</param>
    /// <param name="removed">Sites of the map's file that were left out of it, which other files may still name.</param>
    public SiteNames(SiteMap map, IReadOnlyCollection<string>? removed)
    {
        Map = map;
        foreach ((int index, string name) in map.Sites.Concat(removed ?? []).Index())
        {
            int site = index < map.Count ? index : Removed;
            _exact.TryAdd(Spelling.Composed(name), site);
            string key = Spelling.Loose(name);
            _loose[key] = _loose.ContainsKey(key) ? Several : site;
        }
    }

    public SiteMap Map { get; }

    public bool Knows(string name) => Lookup(name) is not null;

    /// <summary>The site's index, or null for a name that <see cref="Report"/> will account for.</summary>
    /// <param name="name">The name as the file has it.</param>
    /// <param name="place">Gives the place of the name, if it is needed.</param>
    /// <param name="count">How many incidents or entries the name stands for here.</param>
    public int? Find(string name, Func<string> place, double count = 1)
    {
        int? site = Lookup(name);
        if (site is null)
            _unknown[name] = _unknown.TryGetValue(name, out var seen) ? (seen.Count + count, seen.Place) : (count, _unknown.Count == 0 ? place() : "");
        else if (site == Removed)
            _removed[name] = _removed.GetValueOrDefault(name) + count;
        else if (_looseExample is null && !_exact.ContainsKey(Spelling.Composed(name)))
            _looseExample = $"{Spelling.Quote(name)} is '{Map.Sites[site.Value]}'";
        return site >= 0 ? site : null;
    }

    /// <summary>Refuses unknown names, and notes those of removed sites. <paramref name="unit"/> is what was counted for each.</summary>
    public void Report(string source, string unit, ICollection<string> notes)
    {
        if (_unknown.Count > 0)
        {
            IEnumerable<string> worst = _unknown.OrderByDescending(entry => entry.Value.Count).Take(Shown).Select(entry =>
                $"{Spelling.Quote(entry.Key)} ({Spelling.Count((long)entry.Value.Count, unit)}; nearest '{Spelling.Nearest(entry.Key, Map.Sites)}')");
            string more = _unknown.Count > Shown ? $" and {Spelling.Count(_unknown.Count - Shown, "more name")}" : "";
            throw new InputException(
                $"The map has no site {string.Join(", ", worst)}{more}.", "Correct the names, or remove their rows.", _unknown.GetAt(0).Value.Place);
        }
        if (_removed.Count > 0)
        {
            string count = Spelling.Count((long)_removed.Values.Sum(), unit);
            notes.Add($"Left out {count} of {source} at sites outside the largest component: {Text.Some(_removed.Keys)}.");
        }
        if (_looseExample is not null)
            notes.Add($"Some names in {source} differ from the map's in letter case, spaces or notation, and were matched all the same: {_looseExample}.");
    }

    private int? Lookup(string name) =>
        _exact.TryGetValue(Spelling.Composed(name), out int site) || (_loose.TryGetValue(Spelling.Loose(name), out site) && site != Several) ? site : null;
}
