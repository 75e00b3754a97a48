using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>A plan beside the other ways to patrol its map.</summary>
internal static class BaselineSummary
{
    /// <summary>Worst cases closer than this, relatively, are called equal.</summary>
    private const double Tie = 1e-3;

    public static void Print(Terminal terminal, Plan plan)
    {
        string unit = Unit(plan.Map.Clock);
        TextTable table = new(
            "patrol", $"worst case ({unit})", "vs plan", $"nominal ({unit})", "vs plan", "intruder met");
        table.Add("this plan", Number(plan.WorstCase), "", Number(plan.NominalDelay), "", ChanceOf(plan.Intruder));
        foreach (Baseline baseline in plan.Baselines)
        {
            table.Add(
                baseline.Name,
                Number(baseline.WorstCase),
                Ratio(baseline.WorstCase, plan.WorstCase),
                Number(baseline.Nominal),
                Ratio(baseline.Nominal, plan.NominalDelay),
                ChanceOf(baseline.Intruder));
        }
        table.Print(terminal);
        if (plan.Kind is not null && plan.Baselines.Any(baseline => baseline.WorstCase < (1 - Tie) * plan.WorstCase))
            terminal.WriteLine($"A baseline can win by {WhyQuicker(plan)}.");
    }

    private static string WhyQuicker(Plan plan) => plan switch
    {
        { Kind: PatrolKind.Reversible } =>
            "not being reversible, or by visiting sites in other shares: see --patrol heading and --visits free",
        { Robots: > 1 } =>
            "being of another kind, or by keeping its robots in step, which planned teams do not rely on",
        { Kind: PatrolKind.Heading, Randomness: > 0 } => "being more predictable: see --randomness",
        _ => "being of another kind, or by visiting sites in other shares",
    };

    private static string ChanceOf(Intruder? intruder) => intruder is null ? "-" : Chance(intruder.Chance);

    // A delay that is 0 but for rounding has no ratio.
    private static string Ratio(double other, double own) =>
        own > 1e-9 * other && own > 0 ? $"{Number(other / own, 3)}x" : "-";
}
