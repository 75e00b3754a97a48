using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The commands that compare many designs.</summary>
internal static class SweepCommands
{
    public static ExitCode Sweep(CommandContext context)
    {
        Scenario scenario = context.OpenScenario();
        Problem problem = context.ReadProblem(scenario);
        SweepAxis axis = AxisOf(scenario, problem);
        return ClusterPlanning.IsAskedFor(context, scenario)
            ? ClusterPlanning.RunCommand(context, scenario, onWorkers => Sweep(onWorkers, scenario, problem, axis))
            : Sweep(context, scenario, problem, axis);
    }

    private static ExitCode Sweep(CommandContext context, Scenario scenario, Problem problem, SweepAxis axis)
    {
        IEnumerable<double> values = problem.Values(axis);
        if (axis == SweepAxis.Worst && !values.Any())
            values = [1, Math.Ceiling(problem.Map.Count / 4.0), Math.Ceiling(problem.Map.Count / 2.0)];
        OutputFolder folder = new(scenario, context.Log, OutputFolder.Sweeps);
        Sweep? finishedPart = null;
        Sweep sweep;
        try
        {
            sweep = context.WithPlanningProgress(Design);
        }
        catch (OperationCanceledException) when (finishedPart is not null)
        {
            // No file is written, so that part of a sweep never replaces a whole one.
            Print(finishedPart);
            throw;
        }

        context.Log.Notes(sweep.Points.SelectMany(point => point.Plan.Notes).Concat(sweep.Notes).Distinct());
        Print(sweep);
        folder.Write("sweep.csv", path => SweepFile.Write(sweep, path));
        folder.Write("report.html", path => ReportFile.Write(sweep, scenario.Name ?? scenario.InputName, path));
        folder.Announce();
        return CheckGaps(context, [sweep]);

        Sweep Design(ProgressTracker tracker)
        {
            Sweeper sweeper = new(problem.Map, problem.Options, tracker, context.Cancellation)
            {
                Workers = context.Workers,
            };
            return axis switch
            {
                SweepAxis.Robots => sweeper.OverRobots(problem.Robots, scenario.TargetDelay),
                SweepAxis.Catch => sweeper.OverCatch(CatchTargets(scenario, problem), part => finishedPart = part),
                SweepAxis.Randomness => sweeper.OverRandomness(values),
                _ => sweeper.OverBalls(axis, values),
            };
        }

        void Print(Sweep shown) =>
            context.Print(scenario, terminal => SweepSummary.Print(terminal, shown), () => SweepFile.ToJson(shown));
    }

    public static ExitCode Reproduce(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions() with { Source = "reproduce" };
        PlanOptions defaults = new();
        PlanOptions options = new()
        {
            Method = scenario.Method ?? defaults.Method,
            Gap = scenario.Gap ?? defaults.Gap,
            Seed = scenario.Seed ?? defaults.Seed,
            Threads = scenario.Threads ?? defaults.Threads,
        };
        OutputFolder folder = new(scenario, context.Log, OutputFolder.Sweeps);
        Reproduction[] tables =
            context.Log.WithProgress(tracker => Reproduction.OfPaper(options, tracker, context.Cancellation));
        context.Print(scenario, terminal => SweepSummary.Print(terminal, tables), () => SweepFile.ToJson(tables));
        folder.Write("sweep.csv", path => SweepFile.Write(tables, path));
        folder.Write("report.html", path => ReportFile.Write(tables, path));
        folder.Announce();
        ExitCode code = CheckGaps(context, tables.SelectMany(table => table.Graphs));
        return code == ExitCode.Done && !tables.All(table => table.EachDesignWinsItsRow) ? ExitCode.Disagrees : code;
    }

    // A scenario's one chance is shown between the two ends of the trade.
    private static ImmutableArray<CatchTarget> CatchTargets(Scenario scenario, Problem problem) =>
        problem.Catch is [CatchTarget only] && !scenario.FromCommandLine.Contains("catch")
            ? [CatchTarget.AtLeast(0), only, CatchTarget.Max]
            : problem.Catch;

    // A list decides. Failing that a lone value on the command line does, then a scenario's chance, and failing all
    // of those the paper's table is made.
    private static SweepAxis AxisOf(Scenario scenario, Problem problem)
    {
        List<SweepAxis> varied = [.. problem.Several];
        if (scenario.TargetDelay is not null && !varied.Contains(SweepAxis.Robots))
            varied.Add(SweepAxis.Robots);
        if (varied.Count > 1)
        {
            throw new InputException(
                $"A sweep varies one thing, and both {Name(varied[0])} and {Name(varied[1])} are asked to vary.",
                "Give one of them a single value.");
        }
        if (varied.Count == 1)
            return varied[0];
        SweepAxis fallback = problem.Catch.IsEmpty ? SweepAxis.Worst : SweepAxis.Catch;
        return Enum.GetValues<SweepAxis>().FirstOrDefault(IsOnCommandLine, fallback);

        bool IsOnCommandLine(SweepAxis axis) =>
            scenario.FromCommandLine.Contains(Name(axis)) && !problem.Values(axis).IsEmpty;

        static string Name(SweepAxis axis) => axis.ToString().ToLowerInvariant();
    }

    private static ExitCode CheckGaps(CommandContext context, IEnumerable<Sweep> sweeps)
    {
        if (sweeps.SelectMany(sweep => sweep.Points).All(point => point.Plan.Status != PlanStatus.Stopped))
            return ExitCode.Done;
        context.Log.Error("The solver could not close the gap for every design. "
            + "Their figures still hold; ask for a wider --gap to accept them.");
        return ExitCode.Unfinished;
    }
}
