using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>The limits that a plan keeps, and what they cost.</summary>
internal static class LimitSummary
{
    private const int LimitsShown = 20;

    public static void Print(Terminal terminal, Plan plan)
    {
        if (plan.DelayLimits.IsEmpty)
            return;
        string unit = Unit(plan.Map.Clock);
        TextTable table = new("limit at", $"allowed ({unit})", $"delay ({unit})", $"adds to the worst case ({unit})");
        IEnumerable<DelayLimit> tightestFirst = plan.DelayLimits.OrderBy(each => each.Limit / plan.Delays[each.Site]);
        foreach ((int site, double limit, double? cost) in tightestFirst.Take(LimitsShown))
        {
            string added = cost is { } known ? Number(known, 4) : "-";
            table.Add(plan.Map.Sites[site], Number(limit), Number(plan.Delays[site]), added);
        }
        table.Print(terminal);
        if (plan.DelayLimits.Length > LimitsShown)
            terminal.WriteLine(Text.Of($"These are the {LimitsShown} tightest limits; plan.json has all."));
        if (plan.WorstCaseWithoutLimits is { } unlimited)
            terminal.WriteLine($"Without any limits the worst case would be {Time(unlimited, plan.Map.Clock)}.");
    }
}
