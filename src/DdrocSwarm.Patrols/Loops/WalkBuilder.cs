using System.Runtime.InteropServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Puts a closed walk together from pieces of others, which it joins by the quickest ways. It is used again and again.
/// </summary>
internal sealed class WalkBuilder(WalkGraph graph)
{
    private readonly List<int> _moves = [];
    private int _start;
    private int _site;
    private bool _isPossible;

    public ReadOnlySpan<int> Moves => CollectionsMarshal.AsSpan(_moves);

    /// <summary>Starts with all of a walk except so many moves from a place, and so ends at that place.</summary>
    public void StartWithout(ClosedWalk walk, int place, int gap) => Start(walk, place + gap, walk.Length - gap);

    /// <summary>Starts with so many moves of a walk from a place.</summary>
    public void Start(ClosedWalk walk, int place, int count)
    {
        _moves.Clear();
        _start = walk.SiteAt(place);
        _site = _start;
        _isPossible = true;
        Add(walk, place, count);
    }

    public void GoTo(int site)
    {
        _isPossible &= site == _site || graph.TryAddPath(_site, site, _moves);
        _site = site;
    }

    public void Stay(int times)
    {
        for (int stay = 0; stay < times; stay++)
            _moves.Add(graph.Between(_site, _site));
    }

    /// <summary>Adds so many moves of a walk from a place.</summary>
    public void Add(ClosedWalk walk, int place, int count)
    {
        GoTo(walk.SiteAt(place));
        int first = place % walk.Length;
        int beforeEnd = Math.Min(count, walk.Length - first);
        _moves.AddRange(walk.Moves.AsSpan(first, beforeEnd));
        _moves.AddRange(walk.Moves.AsSpan(0, count - beforeEnd));
        _site = walk.SiteAt(place + count);
    }

    /// <summary>Adds the same piece travelled the other way.</summary>
    public void AddReversed(ClosedWalk walk, int place, int count)
    {
        GoTo(walk.SiteAt(place + count));
        int at = (place + count) % walk.Length;
        for (int left = count; left > 0 && _isPossible; left--)
        {
            at = (at == 0 ? walk.Length : at) - 1;
            int wayBack = graph.WayBack[walk.Moves[at]];
            _isPossible = wayBack >= 0;
            _moves.Add(wayBack);
        }
        _site = walk.SiteAt(place);
    }

    /// <summary>Goes back to the start, and says whether the map allows the whole walk.</summary>
    public bool TryClose()
    {
        GoTo(_start);
        if (_moves.Count == 0 && graph.AllowsStays)
            Stay(1);
        return _isPossible && _moves.Count > 0;
    }
}
