using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

internal static class RouteCommand
{
    /// <summary>Prints each robot's start at time 0, and then the end of each of its moves.</summary>
    public static ExitCode Run(Call call)
    {
        Scenario scenario = call.Options();
        Plan plan = PlanFile.Read(call.Request.Input!);
        CsvOutput csv = new(call.Terminal.Out);
        csv.Row("robot", "time", "site", "x", "y");
        foreach ((int robot, PatrolSampler sampler) in PatrolSampler.ForTeam(plan, scenario.Seed ?? 1).Index())
        {
            for (long move = 0; move <= (scenario.Moves ?? 100) && !call.Terminal.ReaderLeft; move++)
            {
                call.Cancellation.ThrowIfCancellationRequested();
                Waypoint stop = move == 0 ? sampler.Current : sampler.Next();
                csv.Number(robot).Number(Math.Round(stop.Time, 9)).Text(call.Terminal.ForData(stop.Name))
                    .Number(stop.Position?.X).Number(stop.Position?.Y).EndRow();
            }
        }
        return ExitCode.Done;
    }
}
