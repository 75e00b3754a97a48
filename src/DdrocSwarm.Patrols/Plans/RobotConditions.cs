using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>How real robots differ from ideal ones: they stop to look, may miss an incident, and run late.</summary>
public sealed record RobotConditions
{
    /// <summary>Beyond this most trips take almost no time and a few take very long, which no robot does.</summary>
    internal const double MostJitter = 2;

    /// <summary>Below this an incident outlasts thousands of visits, and no simulation of it would end.</summary>
    internal const double LeastDetection = 0.001;

    /// <summary>The seconds that a visit takes: one time for all sites, or one for each. Empty is 0.</summary>
    public ImmutableArray<double> Dwell { get; init; } = [];

    /// <summary>The chance that a visit finds an incident: one for all sites, or one for each. Empty is 1.</summary>
    public ImmutableArray<double> Detection { get; init; } = [];

    /// <summary>The standard deviation of a link's travel time, as a share of that time.</summary>
    public double Jitter { get; init; }

    internal static RobotConditions Ideal { get; } = new();

    internal bool HasDwell => Dwell.Any(time => time > 0);

    internal bool HasMisses => Detection.Any(chance => chance < 1);

    internal bool IsIdeal => !HasDwell && !HasMisses && Jitter == 0;

    /// <summary>The shape of a travel time's gamma distribution, capped lest a tiny jitter overflow it.</summary>
    private double GammaShape => Math.Min(1 / (Jitter * Jitter), 1e30);

    internal double DwellAt(int site) => ValueAt(Dwell, site, usual: 0);

    internal double DetectionAt(int site) => ValueAt(Detection, site, usual: 1);

    /// <summary>The mean number of visits that miss an incident before one finds it.</summary>
    internal double MissesAt(int site) => 1 / DetectionAt(site) - 1;

    /// <summary>The part of a move between two sites that is spent on a link. Only that part varies.</summary>
    internal double TravelTime(int from, int to, double moveTime) =>
        from == to ? 0 : Math.Max(moveTime - DwellAt(to), 0);

    /// <summary>The variance of the time of a move between two sites.</summary>
    internal double Variance(int from, int to, double moveTime)
    {
        double deviation = Jitter * TravelTime(from, to, moveTime);
        return deviation * deviation;
    }

    /// <summary>Draws the time of a move between two sites, given its mean. Without jitter nothing is drawn.</summary>
    internal double DrawTime(int from, int to, double moveTime, ref RandomStream random)
    {
        double travel = TravelTime(from, to, moveTime);
        if (Jitter == 0 || travel == 0)
            return moveTime;
        return moveTime - travel + travel * GammaSampler.Next(GammaShape, ref random);
    }

    /// <summary>The same for a move that is under way at a random instant, which favours the longer draws.</summary>
    internal double DrawTimeUnderWay(int from, int to, double moveTime, ref RandomStream random)
    {
        double travel = TravelTime(from, to, moveTime);
        if (Jitter == 0 || random.NextDouble() * moveTime >= travel)
            return DrawTime(from, to, moveTime, ref random);
        // A gamma distribution weighted by its value has a shape one higher, and the same scale.
        double meanTravel = travel * (1 + 1 / GammaShape);
        return moveTime - travel + meanTravel * GammaSampler.Next(GammaShape + 1, ref random);
    }

    /// <summary>Draws whether a visit finds what is waiting. Where it always does, nothing is drawn.</summary>
    internal bool DrawDetection(int site, ref RandomStream random) =>
        DetectionAt(site) == 1 || random.NextDouble() < DetectionAt(site);

    /// <summary>The conditions on a map of some of the sites, in the given order.</summary>
    internal RobotConditions On(IReadOnlyList<int> sites) => this with
    {
        Dwell = Dwell.Length > 1 ? [.. sites.Select(DwellAt)] : Dwell,
        Detection = Detection.Length > 1 ? [.. sites.Select(DetectionAt)] : Detection,
    };

    /// <summary>Whether both say the same of every site, however they list it.</summary>
    internal bool IsSameAs(RobotConditions other, int sites) =>
        Jitter == other.Jitter
        && Enumerable.Range(0, sites).All(site => DwellAt(site) == other.DwellAt(site))
        && Enumerable.Range(0, sites).All(site => DetectionAt(site) == other.DetectionAt(site));

    internal void Check(SiteMap map)
    {
        CheckLength(Dwell, "dwell times", map);
        CheckLength(Detection, "chances of detection", map);
        if (!Dwell.All(time => time is >= 0 and <= Limits.Time))
            throw new InputException("A dwell is out of range.", Text.Of($"Use from 0 to {Limits.Time:N0} seconds."));
        if (!Detection.All(chance => chance is >= LeastDetection and <= 1))
            throw new InputException("A chance of detection is out of range.", Text.Of($"Use {LeastDetection} to 1."));
        if (Jitter is not (>= 0 and <= MostJitter))
            throw new InputException(Text.Of($"The jitter is {Jitter}."), Text.Of($"Use from 0 to {MostJitter}."));
        if (map.Clock == Clock.Steps && (HasDwell || Jitter > 0))
        {
            throw new InputException(
                "In steps every move takes exactly 1, so there can be no dwell or jitter.",
                "Plan with --clock seconds, or leave them out.");
        }
    }

    private static double ValueAt(ImmutableArray<double> values, int site, double usual) => values.Length switch
    {
        0 => usual,
        1 => values[0],
        _ => values[site],
    };

    private static void CheckLength(ImmutableArray<double> values, string name, SiteMap map)
    {
        if (values.Length > 1 && values.Length != map.Count)
        {
            throw new InputException(
                Text.Of($"There are {values.Length} {name} for {map.Count} sites."),
                "Give one for all sites, or one for each.");
        }
    }
}
