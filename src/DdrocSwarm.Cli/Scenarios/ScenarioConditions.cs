using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Settles what a scenario says of dwell, detection and jitter.</summary>
internal static class ScenarioConditions
{
    /// <summary>The conditions asked for. An unset option, or a site left out, keeps the fallback's.</summary>
    public static RobotConditions Load(
        Scenario scenario, ScenarioMap sites, List<string> notes, RobotConditions fallback)
    {
        RobotConditions conditions = fallback;
        if (scenario.Dwell is { } dwell)
        {
            conditions = conditions with { Dwell = Values("dwell", dwell.ForAll, dwell.BySite, fallback.DwellAt) };
            Check("dwell");
        }
        if (scenario.Detection is { } chance)
        {
            ImmutableArray<double> chances = Values("detection", chance.ForAll, chance.BySite, fallback.DetectionAt);
            conditions = conditions with { Detection = chances };
        }
        if (scenario.Jitter is { } jitter)
        {
            conditions = conditions with { Jitter = jitter };
            Check("jitter");
        }
        return conditions;

        void Check(string option) => Errors.At(() => scenario.PlaceOf(option), () => conditions.Check(sites.Map));

        ImmutableArray<double> Values(
            string name,
            double? forAll,
            Func<ScenarioMap, ICollection<string>, double?[]>? bySite,
            Func<int, double> usual)
        {
            if (forAll is { } value)
                return [value];
            double?[] given = bySite!(sites, notes);
            string[] omitted = [.. sites.Map.Sites.Where((_, site) => given[site] is null)];
            if (omitted.Length > 0)
                notes.Add($"No {name} is given for {Text.Some(omitted)}, so the default holds there.");
            return [.. given.Select((own, site) => own ?? usual(site))];
        }
    }
}
