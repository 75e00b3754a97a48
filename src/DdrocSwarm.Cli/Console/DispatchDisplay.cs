using DdrocSwarm.Dispatch;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>Shows a fleet while it drives, and where it stands at the end.</summary>
internal sealed class DispatchDisplay(ProgressTracker tracker, ToolLog log) : IProgress<DispatchProgress>
{
    /// <summary>What fits a small terminal. In a larger fleet, those that are not on patrol come first.</summary>
    private const int MaxVehiclesShown = 20;

    public static void Print(Terminal terminal, DispatchResult result)
    {
        Summary summary = DispatchReport.Summarise(result);
        terminal.WriteLine(summary.Setting);
        foreach (Finding finding in summary.Findings)
            terminal.WriteField(finding.Topic, $"{finding.Answer}. {finding.Detail}");
        terminal.WriteLine();
        foreach (VehicleStatus vehicle in result.Vehicles)
            terminal.WriteLine(Describe(vehicle));
        terminal.Out.Flush();
    }

    public static string[] Lines(DispatchProgress progress)
    {
        IReadOnlyList<VehicleStatus> all = progress.Vehicles;
        IEnumerable<VehicleStatus> shown = all.Count <= MaxVehiclesShown ? all : all.OrderBy(IsPatrolling);
        string heading = Text.Of($"dispatching: {all.Count(IsPatrolling)} of {all.Count} on patrol");
        IEnumerable<string> waits =
            progress.LongestWaits.Select(each => $"{each.Site} {ConsoleFormat.Duration(each.Wait.TotalSeconds)}");
        string footing = $"waited longest: {string.Join(", ", waits)}";
        return [heading, .. shown.Take(MaxVehiclesShown).Select(Describe), footing];
    }

    public void Report(DispatchProgress value)
    {
        log.Notes(value.Notes);
        tracker.Show(() => Lines(value));
    }

    private static bool IsPatrolling(VehicleStatus vehicle) => vehicle.Condition == VehicleCondition.Patrolling;

    private static string Describe(VehicleStatus vehicle)
    {
        string place = vehicle switch
        {
            { Site: null } => ", not seen at any site",
            { Condition: VehicleCondition.Stopped } => $" at {vehicle.Site}",
            _ => $", last at {vehicle.Site}",
        };
        string released = vehicle.Destination is { } end ? $", released to {end}" : "";
        string charge = vehicle.Charge is { } percent ? Text.Of($", battery {percent}%") : "";
        string moves = ConsoleFormat.Count(vehicle.Moves, "move");
        return $"{vehicle.Name}: {JsonOutput.EnumName(vehicle.Condition)}{place}{released}, {moves}{charge}";
    }
}
