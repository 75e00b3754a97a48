using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>The tables of sweeps and of the paper's experiments.</summary>
internal static class SweepSummary
{
    private static readonly Column ChanceColumn = new("intruder met", point => ChanceOf(point.Plan));

    private static readonly Column StatusColumn = new("status", point => JsonOutput.EnumName(point.Plan.Status)!);

    public static void Print(Terminal terminal, Sweep sweep)
    {
        if (sweep.Axis == SweepAxis.Robots)
            PrintFleets(terminal, sweep);
        else if (sweep.Axis == SweepAxis.Randomness)
            PrintRandomness(terminal, sweep);
        else if (sweep.Axis == SweepAxis.Catch)
            PrintFrontier(terminal, sweep);
        else
            PrintBalls(terminal, sweep);
        if (PlanText.Conditions(sweep.Points[0].Plan) is { } conditions)
            terminal.WriteLine($"All designs are for {conditions}.");
        if (sweep.Points.Any(point => point.Plan.DriftsApart))
            terminal.WriteLine("Robots that share a loop are taken to be on time, which flatters them under jitter.");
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
        if (first.Catch is not null)
        {
            string chances = string.Join(", ", sweep.Points.Select(point => ChanceOf(point.Plan)));
            terminal.WriteLine($"Their chances against an intruder who {IntruderSummary.Watcher(first)}: {chances}.");
        }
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
        Plan first = sweep.Points[0].Plan;
        Column team = new("team", point => JsonOutput.EnumName(point.Plan.Team) ?? "-");
        if (first.Catch is null)
        {
            terminal.WriteLine("Delay against fleet size");
            DesignTable(sweep, "robots", team, StatusColumn).Print(terminal);
        }
        else
        {
            terminal.WriteLine($"Delay against fleet size, with an intruder who {IntruderSummary.Watcher(first)}");
            DesignTable(sweep, "robots", ChanceColumn, team, StatusColumn).Print(terminal);
        }
        if (PlanText.FleetTargets(sweep, delay => Text.Of($"{delay} {Unit(first.Map.Clock)}")) is not { } targets)
            return;
        terminal.WriteLine();
        terminal.WriteLine(sweep.SmallestFleet is { } robots
            ? $"The smallest fleet found that meets {targets} is {Count(robots, "robot")}."
            : $"No fleet was found that meets {targets}.");
    }

    private static void PrintRandomness(Terminal terminal, Sweep sweep)
    {
        Plan first = sweep.Points[0].Plan;
        string who = "";
        if (first.Catch is not null)
            who = $" who {IntruderSummary.Watcher(first)}";
        else if (sweep.Points.Max(point => point.Plan.Intruder?.Attack) is { } attack)
            who = $" who needs {Time(attack, first.Map.Clock, 4)}";
        terminal.WriteLine($"Delay against the chance of meeting a watching intruder{who}");
        DesignTable(sweep, "randomness", ChanceColumn, StatusColumn).Print(terminal);
        if (sweep.Points.All(point => IntruderChance.Of(point.Plan) == 0))
            terminal.WriteLine("No design ever meets so quick an intruder. A longer --attack tells them apart.");
    }

    private static void PrintFrontier(Terminal terminal, Sweep sweep)
    {
        Plan first = sweep.Points[0].Plan;
        string watcher = IntruderSummary.Watcher(first);
        terminal.WriteLine($"Delay against the proved chance of meeting an intruder who {watcher}");
        Column memory = new("memory", point => Text.Of($"{point.Plan.Memory}"));
        Column missed = new("", point => sweep.ReachesChance(point) == false ? "not reached" : "");
        TextTable table = DesignTable(sweep, "--catch", ChanceColumn, memory, missed);
        foreach (SweepReference other in sweep.References)
        {
            string chance = IntruderSummary.ChanceCell(first, other.Chance);
            table.Add(other.Name, Number(other.WorstCase), Number(other.NominalDelay), chance, "", "");
        }
        table.Print(terminal);
        terminal.WriteLine();
        SweepPoint? firstMissed = sweep.Points.FirstOrDefault(point => sweep.ReachesChance(point) == false);
        if (firstMissed?.Plan.Catch!.Shortfall is { } shortfall)
            terminal.WriteLine($"{shortfall.Cause} {shortfall.Remedy}");
        terminal.WriteLine("Memory is the most states at one site. To make a design, give its --catch to 'ddroc run'.");
    }

    /// <summary>One row a design: its setting, its delays, and the columns that depend on what was varied.</summary>
    private static TextTable DesignTable(Sweep sweep, string axis, params Column[] more)
    {
        string unit = Unit(sweep.Points[0].Plan.Map.Clock);
        Column[] columns =
        [
            new(axis, point => point.IsMax ? "max" : Text.Of($"{point.Value}")),
            new($"worst case ({unit})", point => Number(point.Plan.WorstCase)),
            new($"nominal ({unit})", point => Number(point.Plan.NominalDelay)),
            .. more,
        ];
        TextTable table = new([.. columns.Select(column => column.Heading)]);
        foreach (SweepPoint point in sweep.Points)
            table.Add([.. columns.Select(column => column.Cell(point))]);
        return table;
    }

    private static string ChanceOf(Plan plan) => IntruderSummary.ChanceCell(plan, IntruderChance.Of(plan));

    private sealed record Column(string Heading, Func<SweepPoint, string> Cell);
}
