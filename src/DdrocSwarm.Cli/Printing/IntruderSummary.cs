using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>How a plan fares against the intruder who watches.</summary>
internal static class IntruderSummary
{
    private const int AttackDigits = 4;

    public static void Print(Terminal terminal, Plan plan)
    {
        if (plan.Catch is { } stated)
            PrintProved(terminal, plan, stated);
        else if (plan.Intruder is { } intruder)
            PrintEstimate(terminal, plan, intruder);
    }

    /// <summary>Who the intruder of a plan's proved chance is, as in "needs 290 s and sees which link…".</summary>
    public static string Watcher(Plan plan) =>
        PlanText.Watcher(plan.Catch!, time => Time(time, plan.Map.Clock, AttackDigits));

    /// <summary>A chance in a table beside a plan's own. Where that one is proved, so are the others.</summary>
    public static string ChanceCell(Plan plan, double? chance)
    {
        if (chance is not { } known)
            return "-";
        return plan.Catch is null ? Chance(known) : PlanText.ProvedChance(known);
    }

    private static void PrintProved(Terminal terminal, Plan plan, CatchGuarantee stated)
    {
        terminal.WriteField("Watching intruder", Watcher(plan));
        terminal.WriteField("Proved chance", $"he {PlanText.HowOftenMet(stated.Chance)}");
        if (WeakestPoint.Of(plan) is { } weakest)
            terminal.WriteField("Weakest point", Strike(plan, weakest));
        if (PlanText.LeastChanceInPhases(plan) is { } least)
            terminal.WriteField("With breakdowns", $"he {PlanText.HowOftenMet(least)}");
    }

    private static void PrintEstimate(Terminal terminal, Plan plan, Intruder intruder)
    {
        string attack = Time(intruder.Attack, plan.Map.Clock, AttackDigits);
        string chance = $"needing {attack} is met with chance {Chance(intruder.Chance)} at his best";
        terminal.WriteField("Watching intruder", $"{chance}: {Strike(plan, WeakestPoint.Of(plan)!)}");
    }

    private static string Strike(Plan plan, WeakestPoint weakest)
    {
        return $"he strikes {SiteName(weakest.Site)} {weakest.DescribeMoment(SiteName)}";

        string SiteName(int site) => $"'{plan.Map.Sites[site]}'";
    }
}
