using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>The measurements of all merged replications. Like the monitor, it never sees the theory.</summary>
internal sealed class Totals
{
    private const int FewestIncidents = 200, MostForBriefDelays = 20_000;

    private readonly Schedule _schedule;
    private readonly double _moveTime;
    private readonly double[] _epochEdges;
    private readonly int[] _reach;
    private RatioEstimator _meanGap;

    public Totals(Schedule schedule, int sites, double moveTime)
    {
        (_schedule, _moveTime, _reach) = (schedule, moveTime, new int[schedule.Sources.Length]);
        _epochEdges = [.. schedule.Edges.Where(edge => edge <= schedule.MainEnd)];
        (Steady, Whole, Epochs, Tails) = (Table(schedule.Phases.Length), Table(schedule.Phases.Length), Table(_epochEdges.Length - 1), Table(DelayGrid.Bins));
        Sites = new SiteTotal[sites];

        RatioEstimator[][] Table(int columns) => Array.ConvertAll(schedule.Sources, _ => new RatioEstimator[columns]);
    }

    public int Replications { get; private set; }

    public long Moves { get; private set; }

    /// <summary>The mean delay by adversary and phase, in the phase's steady stretch.</summary>
    public RatioEstimator[][] Steady { get; }

    /// <summary>The same over the whole of each phase.</summary>
    public RatioEstimator[][] Whole { get; }

    /// <summary>The same by epoch of the first steady stretch.</summary>
    public RatioEstimator[][] Epochs { get; }

    /// <summary>By adversary and bin, the share of incidents in that bin or a later one. See <see cref="Tail"/>.</summary>
    private RatioEstimator[][] Tails { get; }

    public SiteTotal[] Sites { get; }

    public Recording? Recording { get; private set; }

    /// <summary>The mean over sites of each one's mean gap between visits in a replication.</summary>
    public RatioEstimator MeanGap => _meanGap;

    /// <summary>One past the last bin in which an adversary has had an incident.</summary>
    public int Reach(int adversary) => _reach[adversary];

    /// <summary>The share of an adversary's incidents whose delay fell in a bin or a later one.</summary>
    public RatioEstimator Tail(int adversary, int bin) => bin < _reach[adversary] ? Tails[adversary][bin] : Steady[adversary][0].Emptied();

    public void Add(Tally tally)
    {
        (Replications, Moves, Recording) = (Replications + 1, Moves + tally.Moves, Recording ?? tally.Recording);
        foreach ((int adversary, AdversaryTally own) in tally.Adversaries.Index())
        {
            AddTail(adversary, own);
            foreach ((int index, PhaseTimes phase) in _schedule.Phases.Index())
            {
                AddStretch(ref Steady[adversary][index], own, phase.SteadyFrom, phase.SteadyTo);
                AddStretch(ref Whole[adversary][index], own, phase.Start, phase.End);
            }
            for (int epoch = 0; epoch + 1 < _epochEdges.Length; epoch++)
                AddStretch(ref Epochs[adversary][epoch], own, _epochEdges[epoch], _epochEdges[epoch + 1]);
        }
        AddSites(tally.Sites);
    }

    public ImmutableArray<(string, Estimate?)> Intervals() => [.. _schedule.Sources.Select((source, k) => (source.Name, Steady[k][0].Estimate))];

    /// <summary>
    /// About how many replications bring every tested mean to a precision; no more than there are, once they have.
    /// A mean below a hundredth of a move is measured to that share of such a hundredth, and in a long run of a whole move,
    /// or a team with more robots than sites would never be done.
    /// </summary>
    public double Needed(double precision)
    {
        double needed = Needed(precision, _moveTime / 100);
        return needed > MostForBriefDelays ? Math.Max(Needed(precision, _moveTime), MostForBriefDelays) : needed;
    }

    private double Needed(double precision, double leastMean) => Steady
        .SelectMany(row => row.Where((_, phase) => _schedule.Phases[phase].SteadyTo > _schedule.Phases[phase].SteadyFrom))
        .Max(ratio => ratio.Estimate is { } estimate
            ? Replications * Math.Max(Math.Pow((estimate.High - estimate.Mean) / (precision * Math.Max(estimate.Mean, leastMean)), 2),
                FewestIncidents / ratio.Count)
            : 2.0 * Replications);

    private void AddStretch(ref RatioEstimator ratio, AdversaryTally tally, double from, double to)
    {
        Range periods = _schedule.Periods(from, to);
        ratio.Add(Vectors.Sum(tally.Sums.AsSpan(periods)), tally.Counts[periods].Sum());
    }

    private void AddTail(int adversary, AdversaryTally tally)
    {
        for (; _reach[adversary] < tally.FirstBin + tally.Histogram.Length; _reach[adversary]++)
            Tails[adversary][_reach[adversary]] = Steady[adversary][0].Emptied();
        long all = tally.Histogram.Sum(), left = all;
        for (int bin = 0, own = -tally.FirstBin; bin < _reach[adversary]; bin++, own++)
        {
            Tails[adversary][bin].Add(left, all);
            left -= (uint)own < tally.Histogram.Length ? tally.Histogram[own] : 0;
        }
    }

    private void AddSites(SiteTallies tally)
    {
        double visits = tally.Visits.Sum(), meanGaps = 0;
        int gapped = 0;
        for (int index = 0; index < Sites.Length; index++)
        {
            ref SiteTotal site = ref Sites[index];
            long gaps = Math.Max(tally.Visits[index] - 1, 0);
            site.Delay.Add(tally.Delays[index], tally.Incidents[index]);
            site.Share.Add(tally.Visits[index], visits);
            site.Gap.Add(tally.Gaps[index], gaps);
            (site.SquaredGaps, site.LongestGap) = (site.SquaredGaps + tally.SquaredGaps[index], Math.Max(site.LongestGap, tally.LongestGaps[index]));
            if (gaps > 0)
                (meanGaps, gapped) = (meanGaps + tally.Gaps[index] / gaps, gapped + 1);
        }
        _meanGap.Add(meanGaps, gapped);
    }
}

/// <summary>One site's delay, share of visits, and gaps between visits.</summary>
internal struct SiteTotal
{
    public RatioEstimator Delay, Share, Gap;
    public double SquaredGaps, LongestGap;
}
