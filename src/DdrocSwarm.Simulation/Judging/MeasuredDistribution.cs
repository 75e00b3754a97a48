using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One adversary's distribution of delays in the first steady stretch, beside the theory's if any.</summary>
internal sealed class MeasuredDistribution
{
    /// <summary>The tail is drawn between these shares, outside which there is little to see.</summary>
    private const double MostDrawn = 0.98, LeastDrawn = 1e-4;

    /// <summary>Every so many bins are drawn, and in steps every whole delay up to a limit.</summary>
    private const int BinsPerPoint = 4, EveryStepUpTo = 8;

    private const double Rounding = 1e-12, StepRounding = 1e-9;

    private readonly Totals _totals;
    private readonly Clock _clock;

    /// <summary>The bins with an edge of their own. In steps several early ones share one whole number.</summary>
    private readonly int[] _bins;

    public MeasuredDistribution(PhaseEvidence first, IncidentSource source, int adversary)
    {
        _totals = first.Totals;
        _clock = first.Plan.Map.Clock;
        Name = source.Name;
        Adversary = adversary;
        Weights = source.Average(first.Times.SteadyFrom, first.Times.SteadyTo);
        FirstBin = first.Theory.Distribution?.FirstBin ?? 0;
        Theory = source.Learns ? null : first.Theory.Distribution?.Mix(Weights);
        int bins = Math.Min(_totals.Reach(adversary) + 1, DelayGrid.Bins);
        _bins = [.. Enumerable.Range(0, bins).DistinctBy(Edge)];
    }

    /// <summary>The percentiles that are reported and tested.</summary>
    public static ImmutableArray<double> Levels { get; } = [0.5, 0.95, 0.99];

    public string Name { get; }

    public int Adversary { get; }

    /// <summary>The share of the adversary's incidents that falls on each site.</summary>
    public double[] Weights { get; }

    /// <summary>The bin of the theory's first entry.</summary>
    public int FirstBin { get; }

    /// <summary>The chance of a delay in each bin or a later one, and the error of that chance.</summary>
    public (double[] AtLeast, double[] Error)? Theory { get; }

    private bool IsMeasured => _totals.Tail(Adversary, 0).Estimate is not null;

    public double Edge(int bin) => DelayGrid.Edge(bin, _clock);

    public ImmutableArray<Quantile> Quantiles() => IsMeasured ? [.. Levels.Select(QuantileAt)] : [];

    /// <summary>Points for drawing.</summary>
    public ImmutableArray<TailPoint> Tail() => IsMeasured ? [.. _bins.Where(IsDrawn).Select(PointAt)] : [];

    private TailPoint PointAt(int bin) => new(Edge(bin), Theory is null ? null : InTheory(bin), Measured(bin));

    private Quantile QuantileAt(double level)
    {
        double beyond = 1 - level;
        double? theory = null;
        if (Theory is { AtLeast.Length: int count })
            theory = Crossing([0, .. Enumerable.Range(FirstBin, count)], InTheory, beyond);
        Estimate measured = new(
            Crossing(_bins, bin => Measured(bin).Mean, beyond),
            Crossing(_bins, bin => Measured(bin).Low, beyond),
            Crossing(_bins, bin => Measured(bin).High, beyond));
        return new Quantile(level, theory, measured);
    }

    private bool IsDrawn(int bin)
    {
        if (bin == 0)
            return true;
        bool inSteps = _clock == Clock.Steps;
        bool theoryReaches = Theory is null || bin >= FirstBin || (inSteps && Edge(FirstBin) == 1);
        bool isChosen = bin % BinsPerPoint == 0 || (inSteps && Edge(bin) <= EveryStepUpTo);
        return theoryReaches && isChosen && Measured(bin).Mean is <= MostDrawn and >= LeastDrawn;
    }

    private Estimate Measured(int bin)
    {
        Estimate share = _totals.Tail(Adversary, bin).Estimate!.Value;
        return share with { High = Math.Min(share.High, 1) };
    }

    private double InTheory(int bin) =>
        bin == 0 ? 1 : Theory!.Value.AtLeast.ElementAtOrDefault(Math.Max(bin - FirstBin, 0));

    /// <summary>The least delay that no more than a share of incidents exceed, by a line between edges.</summary>
    private double Crossing(int[] bins, Func<int, double> atLeast, double share)
    {
        int k = Array.FindIndex(bins, 1, bin => atLeast(bin) <= share + Rounding);
        if (k < 0)
            return Edge(bins[^1]);
        int before = bins[k - 1];
        int after = bins[k];
        double part = Math.Clamp((atLeast(before) - share) / (atLeast(before) - atLeast(after)), 0, 1);
        double delay = Edge(before) + (Edge(after) - Edge(before)) * part;
        return _clock == Clock.Steps ? Math.Max(0, Math.Ceiling(delay - StepRounding) - 1) : delay;
    }
}
