using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>
/// The chances by which a plan and its baselines are compared. All face one intruder: that of the plan's proved chance
/// if it states one, and otherwise the watcher of arrivals for whom every plan carries an estimate.
/// </summary>
internal static class IntruderChance
{
    /// <summary>Chances closer than this differ by rounding alone.</summary>
    public const double Tie = 1e-9;

    private const int SignificantDigits = 3;

    public static double? Of(Plan plan) => plan.Catch?.Chance ?? plan.Intruder?.Chance;

    public static double? Of(Plan plan, Baseline baseline) =>
        plan.Catch is null ? baseline.Intruder?.Chance : baseline.CatchChance;

    /// <summary>A proved chance to three digits. Rounding to the nearest could claim more than is proved.</summary>
    public static double RoundDown(double chance)
    {
        if (chance <= 0)
            return 0;
        double nudged = chance * (1 + Tie);
        double scale = Math.Pow(10, SignificantDigits - 1 - Math.Floor(Math.Log10(nudged)));
        return double.IsFinite(scale) ? Math.Floor(nudged * scale) / scale : 0;
    }
}
