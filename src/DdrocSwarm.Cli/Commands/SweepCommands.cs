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
        IEnumerable<double> values = problem.Values(axis);
        if (axis == SweepAxis.Worst && !values.Any())
            values = [1, Math.Ceiling(problem.Map.Count / 4.0), Math.Ceiling(problem.Map.Count / 2.0)];
        OutputFolder folder = new(scenario, OutputFolder.Sweeps);
        Sweep sweep = context.Log.WithProgress(tracker =>
        {
            Sweeper sweeper = new(problem.Map, problem.Options, tracker, context.Cancellation);
            return axis switch
            {
                SweepAxis.Robots => sweeper.OverRobots(problem.Robots, scenario.TargetDelay),
                SweepAxis.Randomness => sweeper.OverRandomness(values),
                _ => sweeper.OverBalls(axis, values),
            };
        });

        context.Log.Notes(sweep.Points.SelectMany(point => point.Plan.Notes).Distinct());
        context.Print(scenario, terminal => SweepSummary.Print(terminal, sweep), () => SweepFile.ToJson(sweep));
        folder.Write("sweep.csv", path => SweepFile.Write(sweep, path));
        folder.Write("report.html", path => ReportFile.Write(sweep, scenario.Name ?? scenario.InputName, path));
        return Conclude(context, folder, [sweep]);
    }

    public static ExitCode Reproduce(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions() with { Source = "reproduce" };
        PlanOptions usual = new(), options = new()
        {
            Method = scenario.Method ?? usual.Method,
            Gap = scenario.Gap ?? usual.Gap,
            Seed = scenario.Seed ?? usual.Seed,
            Threads = scenario.Threads ?? usual.Threads,
        };
        OutputFolder folder = new(scenario, OutputFolder.Sweeps);
        Reproduction[] tables = context.Log.WithProgress(tracker => Reproduction.OfPaper(options, tracker, context.Cancellation));
        context.Print(scenario, terminal => SweepSummary.Print(terminal, tables), () => SweepFile.ToJson(tables));
        folder.Write("sweep.csv", path => SweepFile.Write(tables, path));
        folder.Write("report.html", path => ReportFile.Write(tables, path));
        ExitCode code = Conclude(context, folder, tables.SelectMany(table => table.Graphs));
        return code == ExitCode.Done && !tables.All(table => table.EachDesignWinsItsRow) ? ExitCode.Disagrees : code;
    }

    // A list decides. Failing that a lone value on the command line does, and failing that the paper's table is made.
    private static SweepAxis AxisOf(Scenario scenario, Problem problem)
    {
        SweepAxis[] lists = [.. problem.Several.Concat(scenario.TargetDelay is null ? [] : [SweepAxis.Robots]).Distinct()];
        if (lists.Length > 1)
            throw new InputException($"A sweep varies one thing, and both {Name(lists[0])} and {Name(lists[1])} are asked to vary.",
                "Give one of them a single value.");
        return lists.Concat(Enum.GetValues<SweepAxis>().Where(axis => scenario.FromCommandLine.Contains(Name(axis)))).FirstOrDefault(SweepAxis.Worst);

        static string Name(SweepAxis axis) => axis.ToString().ToLowerInvariant();
    }

    private static ExitCode Conclude(CommandContext context, OutputFolder folder, IEnumerable<Sweep> sweeps)
    {
        folder.Announce(context.Log);
        if (sweeps.SelectMany(sweep => sweep.Points).All(point => point.Plan.Status != PlanStatus.Stopped))
            return ExitCode.Done;
        context.Log.Error("The solver could not close the gap for every design. Their figures still hold; ask for a wider --gap to accept them.", null);
        return ExitCode.Unfinished;
    }
}
