using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Matches the names in one file with a map's sites, and accounts for every name that matches none.</summary>
internal sealed class SiteNames
{
    // What a name may stand for besides the index of a site.
    private const int Removed = -1;
    private const int Ambiguous = -2;

    /// <summary>How many unknown names a message lists.</summary>
    private const int MaxListed = 5;

    private readonly Dictionary<string, int> _byName = [];
    private readonly Dictionary<string, int> _byLooseName = [];
    private readonly Dictionary<string, int> _byLooseLabel = [];
    private readonly OrderedDictionary<string, double> _unknownCounts = [];
    private readonly OrderedDictionary<string, double> _removedCounts = [];
    private string? _firstUnknownPlace;
    private string? _looseExample;
    private string? _labelExample;

    /// <param name="map">The map.</param>
    /// <param name="removed">Sites of the map's file that were left out of it, which other files may name.</param>
    public SiteNames(SiteMap map, IReadOnlyCollection<string>? removed)
    {
        Map = map;
        foreach ((int index, string name) in map.Sites.Concat(removed ?? []).Index())
        {
            int site = index < map.Count ? index : Removed;
            _byName.TryAdd(Spelling.Composed(name), site);
            AddLoose(_byLooseName, name, site);
        }
        foreach ((int site, string? label) in map.Labels.Index())
        {
            if (!string.IsNullOrWhiteSpace(label))
                AddLoose(_byLooseLabel, label, site);
        }
    }

    public SiteMap Map { get; }

    public bool Knows(string name) => Lookup(name) is not (null or Ambiguous);

    /// <summary>The site's index, or null for a name that <see cref="Report"/> will account for.</summary>
    /// <param name="name">The name as the file has it.</param>
    /// <param name="place">Gives the place of the name, if it is needed.</param>
    /// <param name="count">How many incidents or entries the name stands for here.</param>
    public int? Find(string name, Func<string> place, double count = 1)
    {
        switch (Lookup(name))
        {
            case null:
                _firstUnknownPlace ??= place();
                _unknownCounts[name] = _unknownCounts.GetValueOrDefault(name) + count;
                return null;
            case Removed:
                _removedCounts[name] = _removedCounts.GetValueOrDefault(name) + count;
                return null;
            case Ambiguous:
                throw AmbiguousName(name, place());
            case int site:
                RememberInexactMatch(name, site);
                return site;
        }
    }

    /// <summary>Refuses unknown names, and notes how the others were read.</summary>
    /// <param name="source">The file's name, for notes.</param>
    /// <param name="unit">What was counted for each name.</param>
    /// <param name="notes">Receives the notes.</param>
    /// <param name="remedy">What to do about unknown names.</param>
    public void Report(
        string source,
        string unit,
        ICollection<string> notes,
        string remedy = "Correct the names, or remove their rows.")
    {
        if (_unknownCounts.Count > 0)
            throw new InputException($"The map has no site {ListUnknown(unit)}.", remedy, _firstUnknownPlace);
        NoteMatches(source, unit, notes);
    }

    /// <summary>Like <see cref="Report"/>, but unknown names are left out with a note.</summary>
    public void ReportSkipping(string source, string unit, ICollection<string> notes)
    {
        if (_unknownCounts.Count > 0)
        {
            string count = Spelling.Count((long)_unknownCounts.Values.Sum(), unit);
            notes.Add($"Left out {count} of {source} at places that are not on the map: {ListUnknown(unit)}.");
        }
        NoteMatches(source, unit, notes);
    }

    private static void AddLoose(Dictionary<string, int> sites, string name, int site)
    {
        string key = Spelling.Loose(name);
        sites[key] = sites.TryGetValue(key, out int other) && other != site ? Ambiguous : site;
    }

    private int? Lookup(string name)
    {
        if (_byName.TryGetValue(Spelling.Composed(name), out int site))
            return site;
        string key = Spelling.Loose(name);
        return _byLooseName.TryGetValue(key, out site) || _byLooseLabel.TryGetValue(key, out site) ? site : null;
    }

    private void RememberInexactMatch(string name, int site)
    {
        if (_byName.ContainsKey(Spelling.Composed(name)))
            return;
        if (_byLooseName.ContainsKey(Spelling.Loose(name)))
            _looseExample ??= Example();
        else
            _labelExample ??= Example();

        string Example() => $"{Spelling.Quote(name)} is '{Map.Sites[site]}'";
    }

    private InputException AmbiguousName(string name, string place)
    {
        string key = Spelling.Loose(name);
        IEnumerable<string> sites = Map.Sites.Where((site, index) => Spelling.Loose(site) == key || HasLabel(index));
        string cause = $"{Spelling.Quote(name)} could be more than one site: {Text.Some(sites)}.";
        return new InputException(cause, "Write the name of the one you mean, exactly as the map has it.", place);

        bool HasLabel(int site) => Map.Labels.ElementAtOrDefault(site) is { } label && Spelling.Loose(label) == key;
    }

    private string ListUnknown(string unit)
    {
        string[] candidates = [.. Map.Sites, .. Map.Labels.OfType<string>()];
        IEnumerable<string> commonest = _unknownCounts
            .OrderByDescending(entry => entry.Value)
            .Take(MaxListed)
            .Select(entry => Describe(entry.Key, (long)entry.Value));
        int unlisted = _unknownCounts.Count - MaxListed;
        return string.Join(", ", commonest) + (unlisted > 0 ? $" and {Spelling.Count(unlisted, "more name")}" : "");

        string Describe(string name, long count) => name.Length == 0
            ? $"a blank ({Spelling.Count(count, unit)})"
            : $"{Spelling.Quote(name)} ({Spelling.Count(count, unit)}; nearest '{Spelling.Nearest(name, candidates)}')";
    }

    private void NoteMatches(string source, string unit, ICollection<string> notes)
    {
        if (_removedCounts.Count > 0)
        {
            string count = Spelling.Count((long)_removedCounts.Values.Sum(), unit);
            string names = Text.Some(_removedCounts.Keys);
            notes.Add($"Left out {count} of {source} at sites outside the largest component: {names}.");
        }
        if (_looseExample is not null)
        {
            notes.Add($"Some names in {source} differ from the map's in letter case, spaces or notation, "
                + $"and were matched all the same: {_looseExample}.");
        }
        if (_labelExample is not null)
            notes.Add($"Some names in {source} were matched with the labels of the map's sites: {_labelExample}.");
    }
}
