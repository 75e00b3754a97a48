using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>Prints what event-driven worlds measured.</summary>
internal static class CompareSummary
{
    private const int Digits = 4;

    public static void Print(Terminal terminal, Plan plan, CompareResult result)
    {
        Clock clock = plan.Map.Clock;
        terminal.WriteLine();
        terminal.WriteLine($"Measured {Count(result.Replications, "replication")} of {Time(result.Horizon, clock)}: "
            + Text.Of($"{Count(result.Moves, "move")}, seed {result.Seed}"));
        terminal.WriteLine($"Conditions: {Plain(CompareFindings.Conditions(plan, result))}");

        string unit = Unit(clock);
        TextTable table = new(
            "patrol", $"worst case ({unit})", $"nominal ({unit})", $"idleness ({unit})", "intruder met (%)");
        foreach (MeasuredPatrol patrol in result.Patrols)
        {
            string met = Cell(patrol.IntruderMet, share => Text.Of($"{100 * share:0.0}"));
            table.Add(patrol.Name, Cell(patrol.WorstCase), Cell(patrol.NominalDelay), Cell(patrol.Idleness), met);
        }
        table.Print(terminal);
        terminal.WriteLine();
        terminal.WriteLine("The ranges are 95% intervals.");
        foreach (Finding finding in CompareFindings.Of(plan, result).Findings)
            terminal.WriteLine(Plain($"{finding.Topic}: {finding.Answer}. {finding.Detail}"));
    }

    // The report keeps a number and its unit together by a space that not every console has.
    private static string Plain(string text) => text.Replace('\u00a0', ' ');

    private static string Cell(Estimate? estimate) => Cell(estimate, value => Number(value, Digits));

    private static string Cell(Estimate? estimate, Func<double, string> format) => estimate switch
    {
        null => "-",
        { High: double.PositiveInfinity, Low: var low } => $"over {format(low)}",
        { Mean: var mean, Low: var low, High: var high } => $"{format(mean)} ({format(low)} to {format(high)})",
    };
}
