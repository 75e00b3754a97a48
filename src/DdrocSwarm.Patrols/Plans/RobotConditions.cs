using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>How real robots differ from ideal ones: they stop to look, may miss an incident, and run late.</summary>
public sealed record RobotConditions
{
    /// <summary>Beyond this most trips take almost no time and a few take very long, which no robot does.</summary>
    internal const double MostJitter = 2;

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

    internal double DwellAt(int site) => ValueAt(Dwell, site, usual: 0);

    internal double DetectionAt(int site) => ValueAt(Detection, site, usual: 1);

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
        if (!Detection.All(chance => chance is > 0 and <= 1))
            throw new InputException("A chance of detection is out of range.", "Use a chance above 0 and up to 1.");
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
