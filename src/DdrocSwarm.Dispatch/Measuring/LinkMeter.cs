using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>The mean time that vehicles took on each link of a map.</summary>
internal sealed class LinkMeter(SiteMap map)
{
    private readonly double[] _seconds = new double[map.Links.Length];
    private readonly long[] _drives = new long[map.Links.Length];
    private double _plannedTotal;
    private double _measuredTotal;

    /// <summary>The seconds driven for each second or step of the plan; null before any link is timed.</summary>
    public double? Pace => _plannedTotal > 0 ? _measuredTotal / _plannedTotal : null;

    public IEnumerable<int> TimedLinks => Enumerable.Range(0, _drives.Length).Where(link => _drives[link] > 0);

    public long Drives(int link) => _drives[link];

    public double MeanSeconds(int link) => _seconds[link] / _drives[link];

    public void Add(Link? drive)
    {
        if (drive is not (int from, int to, double seconds) || map.IndexOf(from, to) is not (>= 0 and int link))
            return;
        _seconds[link] += seconds;
        _drives[link]++;
        _plannedTotal += map.Links[link].Time;
        _measuredTotal += seconds;
    }

    /// <summary>The map in measured seconds. A link that was not timed keeps its planned time, at the pace.</summary>
    public SiteMap? ToMap()
    {
        if (Pace is not { } pace)
            return null;
        IEnumerable<Link> links = map.Links.Select(
            (link, index) => link with { Time = _drives[index] > 0 ? MeanSeconds(index) : link.Time * pace });
        return SiteMap.Create(
            map.Sites,
            links,
            Clock.Seconds,
            map.Positions,
            map.Geographic,
            map.Labels,
            map.Levels,
            map.Weights,
            map.Background);
    }
}
