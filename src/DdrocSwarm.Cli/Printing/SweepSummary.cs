using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>The tables of sweeps and of the paper's experiments.</summary>
internal static class SweepSummary
{
    public static void Print(Terminal terminal, Sweep sweep)
    {
        if (sweep.Axis == SweepAxis.Robots)
            PrintFleets(terminal, sweep);
        else if (sweep.Axis == SweepAxis.Randomness)
            PrintRandomness(terminal, sweep);
        else
            PrintBalls(terminal, sweep);
        if (BoundClaims.For(sweep, bound => Time(bound, sweep.Points[0].Plan.Map.Clock, 4)) is { } claim)
            terminal.WriteLine(claim);
    }

    public static void Print(Terminal terminal, IEnumerable<Reproduction> tables)
    {
        foreach (Reproduction table in tables)
            PrintReproduction(terminal, table);
        terminal.WriteLine("The paper gives no seeds, so agreement is possible only within the spread between graphs. "
            + "Its San Francisco graph is not available.");
    }

    private static void PrintReproduction(Terminal terminal, Reproduction table)
    {
        string graphs = Text.Of($"Watts-Strogatz, {table.Sites} sites, in steps");
        string cells = Text.Of($"the mean of {table.Graphs.Length} graphs ± the deviation between them");
        terminal.WriteLine($"{graphs}: {cells} (and the paper's value)");
        PrintDesignsByBall(terminal, [.. table.Worst.Select(count => Text.Of($"worst {count}"))], Cell);
        bool allWin = table.EachDesignWinsItsRow;
        terminal.WriteVerdict(
            allWin ? "On every graph, each design wins its own row." : "Some design does NOT win its own row.", allWin);
        terminal.WriteLine();

        string Cell(int row, int design) => Text.Of(
            $"{table.Mean(row, design):0.0} ±{table.Spread(row, design):0.0} ({table.Published[row][design]:0.0})");
    }

    private static void PrintBalls(Terminal terminal, Sweep sweep)
    {
        Plan first = sweep.Points[0].Plan;
        string subject = $"Mean delay in {Unit(first.Map.Clock)}, {PlanSummary.Describe(first)}";
        terminal.WriteLine($"{subject}: designs in columns, judged in rows");
        string axis = sweep.Axis.ToString().ToLowerInvariant();
        string[] names = [.. sweep.Points.Select(point => Text.Of($"{axis} {point.Value}"))];
        PrintDesignsByBall(terminal, names, (row, design) => Number(sweep.Cell(row, design), 6));
        terminal.WriteLine();
        string[] beaten = [.. names.Where((_, row) => !sweep.WinsItsRow(row))];
        terminal.WriteLine(beaten.Length == 0
            ? "Each design wins its own row."
            : $"These designs are local, and another beats the one for {string.Join(", ", beaten)} in its own row.");
    }

    /// <summary>The paper's table. The last design is the SOC one, and the last row the plain mean.</summary>
    private static void PrintDesignsByBall(Terminal terminal, string[] names, Func<int, int, string> cell)
    {
        TextTable table = new(["designed for", .. names[..^1], "SOC"]);
        for (int row = 0; row < names.Length; row++)
        {
            string label = row == names.Length - 1 ? "mean" : names[row];
            table.Add([label, .. names.Select((_, design) => cell(row, design))]);
        }
        table.Print(terminal);
    }

    private static void PrintFleets(Terminal terminal, Sweep sweep)
    {
        terminal.WriteLine("Delay against fleet size");
        PrintDesigns(terminal, sweep, "robots", "team", plan => plan.Team?.ToString().ToLowerInvariant() ?? "-");
        if (sweep.TargetDelay is not { } delay)
            return;
        string target = Text.Of($"{delay} {Unit(sweep.Points[0].Plan.Map.Clock)}");
        terminal.WriteLine();
        terminal.WriteLine(sweep.SmallestFleet is { } robots
            ? $"The smallest fleet found that meets {target} is {Count(robots, "robot")}."
            : $"No fleet was found that meets {target}.");
    }

    private static void PrintRandomness(Terminal terminal, Sweep sweep)
    {
        double? attack = sweep.Points.Max(point => point.Plan.Intruder?.Attack);
        string needs = attack is { } time ? $" who needs {Time(time, sweep.Points[0].Plan.Map.Clock, 4)}" : "";
        terminal.WriteLine($"Delay against the chance of meeting a watching intruder{needs}");
        PrintDesigns(terminal, sweep, "randomness", "intruder met", ChanceOf);
        if (sweep.Points.All(point => point.Plan.Intruder is { Chance: 0 }))
            terminal.WriteLine("No design ever meets so quick an intruder. A longer --attack tells them apart.");

        static string ChanceOf(Plan plan) => plan.Intruder is { } intruder ? Chance(intruder.Chance) : "-";
    }

    /// <summary>One row a design, with one column that depends on what was varied.</summary>
    private static void PrintDesigns(
        Terminal terminal, Sweep sweep, string axis, string detailHeading, Func<Plan, string> detail)
    {
        string unit = Unit(sweep.Points[0].Plan.Map.Clock);
        TextTable table = new(axis, $"worst case ({unit})", $"nominal ({unit})", detailHeading, "status");
        foreach ((double value, Plan plan) in sweep.Points)
        {
            string status = plan.Status.ToString().ToLowerInvariant();
            table.Add(Text.Of($"{value}"), Number(plan.WorstCase), Number(plan.NominalDelay), detail(plan), status);
        }
        table.Print(terminal);
    }
}
