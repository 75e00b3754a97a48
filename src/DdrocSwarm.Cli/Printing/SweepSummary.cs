using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The tables of sweeps and of the paper's experiments.</summary>
internal static class SweepSummary
{
    public static void Print(Terminal terminal, Sweep sweep)
    {
        if (sweep.Axis is SweepAxis.Worst or SweepAxis.Radius)
            PrintBalls(terminal, sweep);
        else
            PrintCurve(terminal, sweep);
    }

    public static void Print(Terminal terminal, IEnumerable<Reproduction> tables)
    {
        foreach (Reproduction paper in tables)
        {
            terminal.WriteLine(Text.Of($"Watts-Strogatz, {paper.Sites} sites, in steps: the mean of {paper.Graphs.Length} graphs ± the deviation between them (and the paper's value)"));
            string[] names = [.. paper.Worst.Select(count => Text.Of($"worst {count}"))];
            TextTable table = new(["designed for", .. names[..^1], "SOC"]);
            for (int row = 0; row < names.Length; row++)
            {
                table.Add([row == names.Length - 1 ? "mean" : names[row],
                    .. names.Select((_, design) =>
                        Text.Of($"{paper.Mean(row, design):0.0} ±{paper.Spread(row, design):0.0} ({paper.Published[row][design]:0.0})"))]);
            }
            table.Print(terminal);
            terminal.WriteVerdict(paper.EachDesignWinsItsRow ? "On every graph, each design wins its own row." : "Some design does NOT win its own row.",
                paper.EachDesignWinsItsRow);
            terminal.WriteLine();
        }
        terminal.WriteLine("The paper gives no seeds, so agreement is possible only within the spread between graphs. Its San Francisco graph is not available.");
    }

    private static void PrintBalls(Terminal terminal, Sweep sweep)
    {
        Plan first = sweep.Points[0].Plan;
        terminal.WriteLine($"Mean delay in {ConsoleFormat.Unit(first.Map.Clock)}, {PlanSummary.Describe(first)}: designs in columns, judged in rows");
        string[] names = [.. sweep.Points.Select(point => Text.Of($"{sweep.Axis.ToString().ToLowerInvariant()} {point.Value}"))];
        TextTable table = new(["designed for", .. names[..^1], "SOC"]);
        for (int row = 0; row < names.Length; row++)
            table.Add([row == names.Length - 1 ? "mean" : names[row], .. names.Select((_, design) => ConsoleFormat.Number(sweep.Cell(row, design), 6))]);
        table.Print(terminal);
        terminal.WriteLine();
        string[] beaten = [.. names.Where((_, row) => !sweep.WinsItsRow(row))];
        terminal.WriteLine(beaten.Length == 0 ? "Each design wins its own row."
            : $"These designs are local, and another beats the one for {string.Join(", ", beaten)} in its own row.");
    }

    private static void PrintCurve(Terminal terminal, Sweep sweep)
    {
        bool fleets = sweep.Axis == SweepAxis.Robots;
        string unit = ConsoleFormat.Unit(sweep.Points[0].Plan.Map.Clock);
        double? attack = sweep.Points.Select(point => point.Plan.Intruder?.Attack).Max();
        terminal.WriteLine(fleets ? "Delay against fleet size"
            : $"Delay against the chance of meeting a watching intruder{(attack is { } time ? $" who needs {ConsoleFormat.Number(time, 4)} {unit}" : "")}");
        TextTable table = new(fleets ? "robots" : "randomness", $"worst case ({unit})", $"nominal ({unit})", fleets ? "team" : "intruder met", "status");
        foreach ((double value, Plan plan) in sweep.Points)
        {
            string detail = fleets ? plan.Team?.ToString().ToLowerInvariant() ?? "-" : plan.Intruder is { } intruder ? ConsoleFormat.Chance(intruder.Chance) : "-";
            table.Add(Text.Of($"{value}"), ConsoleFormat.Number(plan.WorstCase), ConsoleFormat.Number(plan.NominalDelay), detail, plan.Status.ToString().ToLowerInvariant());
        }
        table.Print(terminal);
        if (!fleets && sweep.Points.All(point => point.Plan.Intruder is { Chance: 0 }))
            terminal.WriteLine("No design ever meets so quick an intruder. A longer --attack tells them apart.");
        if (sweep.TargetDelay is not { } target)
            return;
        terminal.WriteLine();
        terminal.WriteLine(sweep.SmallestFleet is { } robots
            ? Text.Of($"The smallest fleet found that meets {target} {unit} is {ConsoleFormat.Count(robots, "robot")}.")
            : Text.Of($"No fleet was found that meets {target} {unit}."));
    }
}
