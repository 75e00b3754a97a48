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
        BallKind kind = scenario.Ball ?? BallKind.Ratio;
        CheckSize(scenario, kind);
        if (scenario.History is { } path)
            return FromHistory(path, scenario, kind, sites, notes);
        NoteHistorySettings(scenario, notes);
        double radius = FirstRadius(scenario, sites.Map);
        IEnumerable<double> weights = scenario.Nominal is { } nominal
            ? nominal(sites.Map, notes, sites.Removed)
            : PlanOptions.BallAroundWeights(sites.Map, radius).Nominal;
        return sites.Map.BallOf(kind, weights, radius);
    }

    /// <summary>The values given for worst, with <c>all</c> as the number of sites.</summary>
    public static ImmutableArray<double> WorstCounts(Scenario scenario, SiteMap map) =>
        [.. (scenario.Worst ?? []).Select(count => count == Scenario.AllSites ? map.GuardedCount : count)];

    private static void CheckSize(Scenario scenario, BallKind kind)
    {
        if (kind == BallKind.Ratio)
        {
            if (scenario is { History: not null, Radius: not null })
                throw ScenarioOptions.Conflict("For a ratio ball, the radius", "the history");
            return;
        }
        bool isSizedByHistory = kind == BallKind.Variation && scenario.History is not null;
        if (scenario.Worst is null && (scenario.Radius is not null || isSizedByHistory))
            return;
        string cause = scenario switch
        {
            { Worst: not null } => $"A number of worst sites sizes only a ratio ball, not a {kind.Name()} ball.",
            { History: not null } => $"A history cannot size a {kind.Name()} ball; it gives only the nominal weights.",
            _ => $"A {kind.Name()} ball has no default size.",
        };
        throw new InputException(cause, $"Give --radius: {RadiusMeaning(kind)}.", scenario.PlaceOf("ball"));
    }

    private static string RadiusMeaning(BallKind kind) => kind switch
    {
        BallKind.Variation => "the share of incidents that may fall elsewhere, such as 0.2",
        BallKind.Transport => "the mean travel time by which incidents may move, such as half a link's",
        _ => "the relative error of the sites' shares in root mean square, such as 0.5",
    };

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

    private static Ball FromHistory(
        string path, Scenario scenario, BallKind kind, ScenarioMap sites, List<string> notes)
    {
        double confidence = scenario.Confidence ?? DefaultConfidence;
        HistoryReadOptions options = new()
        {
            CountColumn = scenario.CountColumn,
            SkipUnknown = scenario.SkipUnknown == true,
            MatchDistance = scenario.MatchDistance,
        };
        long[] counts = HistoryFile.Read(InputFile.Open(path), sites.Map, notes, sites.Removed, options);
        if (scenario.Radius is [double radius, ..])
        {
            notes.AddRange(NotesOnOwnRadius(scenario, kind, counts));
            return sites.Map.BallOf(kind, counts.Select(count => (double)count), radius);
        }
        Ball ball = kind == BallKind.Variation
            ? Ball.VariationFromCounts(counts, confidence)
            : Ball.FromCounts(counts, confidence);
        notes.Add(Text.Of($"The history gives radius {ball.Radius:G4}: with {100 * confidence:G6}% confidence ")
            + "the ball holds the true distribution, if incidents are independent.");
        return ball;
    }

    private static IEnumerable<string> NotesOnOwnRadius(Scenario scenario, BallKind kind, long[] counts)
    {
        string reason = kind == BallKind.Variation
            ? "A radius is given"
            : $"A history cannot size a {kind.Name()} ball";
        yield return $"{reason}, so the history gives only the nominal weights, and no confidence is claimed.";
        if (scenario.Confidence is not null)
            yield return "The confidence has no effect where the radius is given.";
        int unseen = counts.Count(count => count == 0);
        if (kind == BallKind.ChiSquare && unseen > 0)
        {
            yield return $"The history has no incident at {Spelling.Count(unseen, "site")}, and a chi-square ball puts "
                + "none there. A variation or transport ball can.";
        }
    }
}
