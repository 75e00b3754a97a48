using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>The measurements of all merged replications. Like the monitor, it never sees the theory.</summary>
internal sealed class Totals
{
    /// <summary>With fewer incidents than this, an interval may be narrow by luck alone.</summary>
    private const int FewestIncidents = 200;

    /// <summary>The most replications to spend on measuring a mean far below one move to its own precision.</summary>
    private const int MostForBriefDelays = 20_000;

    /// <summary>A mean counts as brief below a move divided by this.</summary>
    private const int BriefDelaysPerMove = 100;

    private readonly Schedule _schedule;
    private readonly double _moveTime;
    private readonly double[] _epochEdges;

    /// <summary>By adversary and bin, the share of incidents in that bin or a later one, up to the reach.</summary>
    private readonly RatioEstimator[][] _tails;

    private readonly int[] _reach;
    private RatioEstimator _meanGap;

    public Totals(Schedule schedule, int sites, double moveTime)
    {
        _schedule = schedule;
        _moveTime = moveTime;
        _epochEdges = [.. schedule.Edges.Where(edge => edge <= schedule.MainEnd)];
        _reach = new int[schedule.Sources.Length];
        _tails = ForEachAdversary(DelayGrid.Bins);
        Steady = ForEachAdversary(schedule.Phases.Length);
        Whole = ForEachAdversary(schedule.Phases.Length);
        Epochs = ForEachAdversary(_epochEdges.Length - 1);
        SiteDelays = Array.ConvertAll(schedule.Phases, phase => new RatioEstimator[phase.HasSteadyStretch ? sites : 0]);
        SiteVisits = new VisitTotals[sites];
        Strikes = Array.ConvertAll(schedule.Strikes?.Points ?? [], _ => StrikeTally.None);

        RatioEstimator[][] ForEachAdversary(int columns) =>
            Array.ConvertAll(schedule.Sources, _ => new RatioEstimator[columns]);
    }

    public int Replications { get; private set; }

    /// <summary>How many of them tallied the sites of later phases. Those of an older checkpoint did not.</summary>
    public int ReplicationsWithLaterSites { get; private set; }

    public long Moves { get; private set; }

    /// <summary>The mean delay by adversary and phase, in the phase's steady stretch.</summary>
    public RatioEstimator[][] Steady { get; }

    /// <summary>The same over the whole of each phase.</summary>
    public RatioEstimator[][] Whole { get; }

    /// <summary>The same by epoch of the first steady stretch.</summary>
    public RatioEstimator[][] Epochs { get; }

    /// <summary>The mean delay by phase and site. A phase without a steady stretch has no sites.</summary>
    public RatioEstimator[][] SiteDelays { get; }

    /// <summary>Each site's visits in the first steady stretch.</summary>
    public VisitTotals[] SiteVisits { get; }

    /// <summary>The outcome at each of the watching intruder's points.</summary>
    public StrikeTally[] Strikes { get; }

    public Recording? Recording { get; private set; }

    /// <summary>The mean over sites of each one's mean gap between visits in a replication.</summary>
    public RatioEstimator MeanGap => _meanGap;

    /// <summary>One past the last bin in which an adversary has had an incident.</summary>
    public int Reach(int adversary) => _reach[adversary];

    /// <summary>The share of an adversary's incidents whose delay fell in a bin or a later one.</summary>
    public RatioEstimator Tail(int adversary, int bin) =>
        bin < _reach[adversary] ? _tails[adversary][bin] : Steady[adversary][0].WithoutAmounts();

    public void Add(Tally tally)
    {
        Replications++;
        Moves += tally.Moves;
        Recording ??= tally.Recording;
        foreach ((int adversary, AdversaryTally own) in tally.Adversaries.Index())
            AddAdversary(adversary, own);
        AddSiteDelays(SiteDelays[0], tally.Sites.Delays, tally.Sites.Incidents);
        AddVisits(tally.Sites);
        for (int point = 0; point < Strikes.Length; point++)
            Strikes[point] = Strikes[point].Plus(tally.Strikes![point]);
        if (tally.LaterSites is { } later)
        {
            ReplicationsWithLaterSites++;
            for (int k = 0; k < later.Length; k++)
                AddSiteDelays(SiteDelays[1 + k], later[k].Delays, later[k].Incidents);
        }
    }

    public ImmutableArray<(string, Estimate?)> Intervals() =>
        [.. _schedule.Sources.Select((source, adversary) => (source.Name, Steady[adversary][0].Estimate))];

    /// <summary>
    /// About how many replications bring every tested mean to a precision; no more than there are, once they have.
    /// A mean below a hundredth of a move is measured to that share of such a hundredth, and in a long run of a whole
    /// move, or a team with more robots than sites would never be done.
    /// </summary>
    public double Needed(double precision)
    {
        double needed = Needed(precision, leastMean: _moveTime / BriefDelaysPerMove);
        if (needed <= MostForBriefDelays)
            return needed;
        return Math.Max(Needed(precision, leastMean: _moveTime), MostForBriefDelays);
    }

    private static void AddSiteDelays(RatioEstimator[] totals, double[] delays, long[] incidents)
    {
        for (int site = 0; site < totals.Length; site++)
            totals[site].Add(delays[site], incidents[site]);
    }

    private double Needed(double precision, double leastMean) => Steady
        .SelectMany(phases => phases.Where((_, phase) => _schedule.Phases[phase].HasSteadyStretch))
        .Max(mean => Needed(mean, precision, leastMean));

    private double Needed(RatioEstimator mean, double precision, double leastMean)
    {
        if (mean.Estimate is not { } estimate)
            return 2.0 * Replications;
        double wantedHalfWidth = precision * Math.Max(estimate.Mean, leastMean);
        double forPrecision = Math.Pow((estimate.High - estimate.Mean) / wantedHalfWidth, 2);
        return Replications * Math.Max(forPrecision, FewestIncidents / mean.Count);
    }

    private void AddAdversary(int adversary, AdversaryTally tally)
    {
        // A new bin starts from the earlier replications' counts, so the tail goes before those are added to.
        AddTail(adversary, tally);
        foreach ((int index, PhaseTimes phase) in _schedule.Phases.Index())
        {
            AddStretch(ref Steady[adversary][index], tally, phase.SteadyFrom, phase.SteadyTo);
            AddStretch(ref Whole[adversary][index], tally, phase.Start, phase.End);
        }
        for (int epoch = 0; epoch + 1 < _epochEdges.Length; epoch++)
            AddStretch(ref Epochs[adversary][epoch], tally, _epochEdges[epoch], _epochEdges[epoch + 1]);
    }

    private void AddStretch(ref RatioEstimator mean, AdversaryTally tally, double from, double to)
    {
        Range periods = _schedule.Periods(from, to);
        mean.Add(Vectors.Sum(tally.Sums.AsSpan(periods)), tally.Counts[periods].Sum());
    }

    private void AddTail(int adversary, AdversaryTally tally)
    {
        RatioEstimator[] tail = _tails[adversary];
        int end = tally.FirstBin + tally.Histogram.Length;
        for (int bin = _reach[adversary]; bin < end; bin++)
            tail[bin] = Steady[adversary][0].WithoutAmounts();
        _reach[adversary] = Math.Max(_reach[adversary], end);

        long all = tally.Histogram.Sum();
        long left = all;
        for (int bin = 0; bin < _reach[adversary]; bin++)
        {
            tail[bin].Add(left, all);
            if (bin >= tally.FirstBin && bin < end)
                left -= tally.Histogram[bin - tally.FirstBin];
        }
    }

    private void AddVisits(SiteTallies tally)
    {
        double allVisits = tally.Visits.Sum();
        double summedMeanGaps = 0;
        int sitesWithGaps = 0;
        for (int index = 0; index < SiteVisits.Length; index++)
        {
            ref VisitTotals site = ref SiteVisits[index];
            long gaps = Math.Max(tally.Visits[index] - 1, 0);
            site.Share.Add(tally.Visits[index], allVisits);
            site.Gap.Add(tally.Gaps[index], gaps);
            site.SquaredGaps += tally.SquaredGaps[index];
            site.LongestGap = Math.Max(site.LongestGap, tally.LongestGaps[index]);
            if (gaps > 0)
            {
                summedMeanGaps += tally.Gaps[index] / gaps;
                sitesWithGaps++;
            }
        }
        _meanGap.Add(summedMeanGaps, sitesWithGaps);
    }
}

/// <summary>One site's share of all visits, and the gaps between its visits.</summary>
internal struct VisitTotals
{
    public RatioEstimator Share;
    public RatioEstimator Gap;
    public double SquaredGaps;
    public double LongestGap;
}
