using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The sentences on the strength of a verdict, which the console and the report share.</summary>
internal static class VerdictText
{
    /// <summary>The verdict in the one word of <c>result.json</c>.</summary>
    public static string Word(SimulationResult result) =>
        result.Inconclusive ? "inconclusive" : result.Agrees ? "agrees" : "disagrees";

    /// <summary>Why no mean was tested, and what to do about it.</summary>
    public static string Remedy(SimulationResult result) =>
        "No mean could be tested, which takes incidents in at least two replications. "
        + "Raise --rate, --horizon or --replications"
        + Text.Of($" from {result.Rate:G4}, {result.Horizon:#,0.###} and {result.Replications:N0}.");

    /// <summary>How the watching intruder fared at the plan's weakest point; null if he did not strike.</summary>
    public static string? Strikes(SimulationResult result) => result.WeakestStrike is not { Met: var met } weakest
        ? null
        : Text.Of($"At the plan's weakest point the intruder was met in {100 * met.Mean:G3}% of {weakest.Strikes:N0} ")
            + Text.Of($"strikes ({100 * met.Low:G3} to {100 * met.High:G3}%), ")
            + Text.Of($"against at least {100 * weakest.Promised:G3}% in theory.");

    /// <summary>What the run could have caught, and what it allowed for.</summary>
    public static IEnumerable<string> Strength(SimulationResult result)
    {
        yield return result.DetectableError switch
        {
            null or double.PositiveInfinity => "The measurements could have missed an error of any size in the delays.",
            0 => "The measurements would have caught any error in the delays.",
            double error => $"The smallest error that the measurements could have caught is {Percent(error)} "
                + "of the delays, nine times in ten.",
        };
        if (result.WeakestStrike?.DetectableError is { } excess and > 0)
            yield return $"The strikes would have caught a chance that is too high by {Percent(excess)} of itself.";
        if (result.RecomputedWithin is { } tolerance)
            yield return $"Working each delay out again from the chains catches any error over {Percent(tolerance)}.";
        else if (result.Checks.Any(check => check.Name == CheckNames.Recomputed))
            yield return "The delays at shared sites cost too much to work out again, so they were only bounded.";
        if (result.Allowance > 0)
        {
            yield return $"The tests allowed for an error of {Percent(result.Allowance)} in the theory, "
                + "where robots share a site.";
        }
    }

    private static string Percent(double share) => Text.Of($"{100 * share:#,0.#####}%");
}
