using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

internal static class RouteCommand
{
    private const int DefaultMoves = 100;

    /// <summary>Times are sums of many moves; nanoseconds hide the rounding that gathers in them.</summary>
    private const int TimeDecimals = 9;

    /// <summary>Prints each robot's start at time 0, and then the end of each of its moves.</summary>
    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions();
        Plan plan = PlanFile.Read(context.Request.Input!);
        CsvOutput csv = new(context.Terminal.Out);
        csv.Row("robot", "time", "site", "x", "y");
        foreach ((int robot, PatrolSampler sampler) in PatrolSampler.ForTeam(plan, scenario.Seed ?? 1).Index())
        {
            for (long move = 0; move <= (scenario.Moves ?? DefaultMoves) && !context.Terminal.OutputClosed; move++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Waypoint stop = move == 0 ? sampler.Current : sampler.Next();
                csv.Number(robot);
                csv.Number(Math.Round(stop.Time, TimeDecimals));
                csv.Text(context.Terminal.ForData(stop.Name));
                csv.Number(stop.Position?.X);
                csv.Number(stop.Position?.Y);
                csv.EndRow();
            }
        }
        return ExitCode.Done;
    }
}
