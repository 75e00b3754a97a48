using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

internal static class RouteCommand
{
    /// <summary>Prints each robot's start at time 0, and then the end of each of its moves.</summary>
    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions();
        Plan plan = PlanFile.Read(context.Request.Input!);
        CsvOutput csv = new(context.Terminal.Out);
        csv.Row("robot", "time", "site", "x", "y");
        foreach ((int robot, PatrolSampler sampler) in PatrolSampler.ForTeam(plan, scenario.Seed ?? 1).Index())
        {
            for (long move = 0; move <= (scenario.Moves ?? 100) && !context.Terminal.OutputClosed; move++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Waypoint stop = move == 0 ? sampler.Current : sampler.Next();
                csv.Number(robot).Number(Math.Round(stop.Time, 9)).Text(context.Terminal.ForData(stop.Name))
                    .Number(stop.Position?.X).Number(stop.Position?.Y).EndRow();
            }
        }
        return ExitCode.Done;
    }
}
