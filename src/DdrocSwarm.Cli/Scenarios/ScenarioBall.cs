using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Cli;

/// <summary>Makes the ball that a scenario asks for: from a history, or from nominal weights and a size.</summary>
internal static class ScenarioBall
{
    private const double DefaultConfidence = 0.95;

    /// <summary>The ball for the first entry of each list.</summary>
    public static Ball Load(Scenario scenario, ScenarioMap sites, List<string> notes)
    {
        if (scenario.History is { } path)
            return FromHistory(path, scenario, sites, notes);
        NoteHistorySettings(scenario, notes);
        double radius = FirstRadius(scenario, sites.Map);
        return scenario.Nominal is { } nominal
            ? Ball.FromWeights(nominal(sites.Map, notes, sites.Removed), radius)
            : PlanOptions.BallAroundWeights(sites.Map, radius);
    }

    /// <summary>The values given for worst, with <c>all</c> as the number of sites.</summary>
    public static ImmutableArray<double> WorstCounts(Scenario scenario, SiteMap map) =>
        [.. (scenario.Worst ?? []).Select(count => count == Scenario.AllSites ? map.GuardedCount : count)];

    private static double FirstRadius(Scenario scenario, SiteMap map)
    {
        // Every entry is converted, so that a sweep does not fail halfway on a bad one.
        ImmutableArray<double> counts = WorstCounts(scenario, map);
        IEnumerable<double> fromWorst = counts.Select(count => Ball.RadiusForWorst(map.GuardedCount, count));
        double[] radii = Errors.At(() => scenario.PlaceOf("worst"), fromWorst.ToArray);
        return radii.Length > 0 ? radii[0] : scenario.Radius?[0] ?? PlanOptions.DefaultRadius;
    }

    private static void NoteHistorySettings(Scenario scenario, List<string> notes)
    {
        if (scenario.Confidence is not null)
            notes.Add("The confidence has no effect without a history.");
        if (scenario.CountColumn is not null)
            notes.Add("--count-column has no effect without a history.");
        if (scenario.SkipUnknown == true)
            notes.Add("--skip-unknown has no effect without a history.");
        if (scenario.MatchDistance is not null)
            notes.Add("--match-distance has no effect without a history.");
    }

    private static Ball FromHistory(string path, Scenario scenario, ScenarioMap sites, List<string> notes)
    {
        double confidence = scenario.Confidence ?? DefaultConfidence;
        HistoryReadOptions options = new()
        {
            CountColumn = scenario.CountColumn,
            SkipUnknown = scenario.SkipUnknown == true,
            MatchDistance = scenario.MatchDistance,
        };
        long[] counts = HistoryFile.Read(InputFile.Open(path), sites.Map, notes, sites.Removed, options);
        Ball ball = Ball.FromCounts(counts, confidence);
        notes.Add(Text.Of($"The history gives radius {ball.Radius:G4}: with {100 * confidence:G6}% confidence ")
            + "the ball holds the true distribution, if incidents are independent.");
        return ball;
    }
}
