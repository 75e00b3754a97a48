using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The intruder's notebook. Each time a robot sets out it counts, for every target, whether a strike begun just then
/// would have been met. What he saw is his cue: one for each link, and then one for a stay at each site.
/// </summary>
internal sealed class StrikeRecorder
{
    /// <summary>A visit at the attack's last instant counts, even if rounding has made it a little late.</summary>
    private const double Tolerance = 1e-9;

    private const int NotATarget = -1;

    private readonly SiteMap _map;
    private readonly double[] _attack;
    private readonly double _longestAttack;
    private readonly int[] _targetAt;

    /// <summary>The departures whose strikes may be undecided, oldest first.</summary>
    private readonly List<(double Time, int Cue)> _recent = [];

    /// <param name="map">The map.</param>
    /// <param name="targets">The sites that he may strike.</param>
    /// <param name="attack">How long he needs at each of them.</param>
    public StrikeRecorder(SiteMap map, int[] targets, double[] attack)
    {
        _map = map;
        _attack = Array.ConvertAll(attack, time => time * (1 + Tolerance));
        _longestAttack = _attack.DefaultIfEmpty().Max();
        _targetAt = [.. Enumerable.Repeat(NotATarget, map.Count)];
        foreach ((int target, int site) in targets.Index())
            _targetAt[site] = target;
        Departures = new int[CueCount(map)];
        Met = new int[targets.Length * Departures.Length];
    }

    /// <summary>How often each cue was seen.</summary>
    public int[] Departures { get; }

    /// <summary>For each target, a row of how many strikes on each cue were met.</summary>
    public int[] Met { get; }

    public static int CueCount(SiteMap map) => map.Links.Length + map.Count;

    public static (int From, int To) MoveOf(SiteMap map, int cue) =>
        cue < map.Links.Length
            ? (map.Links[cue].From, map.Links[cue].To)
            : (cue - map.Links.Length, cue - map.Links.Length);

    public void Depart(int from, int to, double time)
    {
        int cue = from == to ? _map.Links.Length + from : _map.IndexOf(from, to);
        Departures[cue]++;
        // Dropping the older half at once keeps the cost of a departure constant.
        int half = _recent.Count / 2;
        if (half > 0 && _recent[half].Time < time - _longestAttack)
            _recent.RemoveRange(0, half);
        _recent.Add((time, cue));
    }

    /// <summary>A visit meets the strikes begun since the one before. Being there as he starts is no help.</summary>
    public void Find(int site, double lastFind, double time)
    {
        int target = _targetAt[site];
        if (target == NotATarget)
            return;
        double earliest = Math.Max(lastFind, time - _attack[target]);
        Span<int> met = Met.AsSpan(target * Departures.Length, Departures.Length);
        for (int k = _recent.Count - 1; k >= 0; k--)
        {
            (double begun, int cue) = _recent[k];
            if (begun < earliest)
                break;
            if (begun < time)
                met[cue]++;
        }
    }
}
