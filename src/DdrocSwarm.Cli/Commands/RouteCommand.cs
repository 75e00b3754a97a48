using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Prints each robot's start at time 0, and then the end of each of its moves.</summary>
internal static class RouteCommand
{
    private const int DefaultMoves = 100;

    /// <summary>Times are sums of many moves; nanoseconds hide the rounding that gathers in them.</summary>
    private const int TimeDecimals = 9;

    // In a scenario, "format" is the version of the file, so the key there is longer.
    private const string FormatSwitch = "format";

    private static ScenarioOption Format => ScenarioOptions.Named("route-format");

    public static IEnumerable<ScenarioOption> Options() =>
        [.. CommandCatalog.Only("moves", "seed", "robot"), Format with { Name = FormatSwitch }];

    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions(ignored: FormatSwitch);
        if (context.Request.Options.FirstOrDefault(option => option.Name == FormatSwitch).Text is { } typed)
            scenario = Errors.At(() => $"--{FormatSwitch}", () => Format.Parse(scenario, typed, folder: ""));
        Plan plan = context.ReadPlan();
        long seed = scenario.Seed ?? 1;
        IEnumerable<(int Robot, PatrolSampler Sampler)> samplers = scenario.Robot is { } only
            ? [(only, PatrolSampler.FromPlan(plan, only, seed))]
            : PatrolSampler.ForTeam(plan, seed).Index();

        if (scenario.RouteFormat is null or RouteFormat.Csv)
            PrintCsv(context, scenario, samplers);
        else
            PrintForStack(context, scenario, plan, samplers.Select(each => each.Sampler));
        return ExitCode.Done;
    }

    private static void PrintCsv(CommandContext context, Scenario scenario, IEnumerable<(int, PatrolSampler)> samplers)
    {
        CsvOutput csv = new(context.Terminal.Out);
        csv.Row("robot", "time", "site", "x", "y");
        foreach ((int robot, PatrolSampler sampler) in samplers)
        {
            foreach (Waypoint stop in Stops(context, scenario, sampler))
            {
                csv.Number(robot);
                csv.Number(Math.Round(stop.Time, TimeDecimals));
                csv.Text(context.Terminal.ForData(stop.Name));
                csv.Number(stop.Position?.X);
                csv.Number(stop.Position?.Y);
                csv.EndRow();
            }
        }
    }

    private static void PrintForStack(
        CommandContext context, Scenario scenario, Plan plan, IEnumerable<PatrolSampler> samplers)
    {
        bool isNav2 = scenario.RouteFormat == RouteFormat.Nav2;
        if (isNav2 && plan.Robots > 1 && scenario.Robot is null)
        {
            throw new InputException(
                Text.Of($"A file of Nav2 waypoints is for one robot, and the plan has {plan.Robots}."),
                "Print one file for each, with --robot 0, --robot 1 and so on.");
        }
        Action<SiteMap, IEnumerable<Waypoint>, TextWriter> write =
            isNav2 ? RouteFile.WriteNav2 : RouteFile.WriteOpenRmf;
        foreach (PatrolSampler sampler in samplers)
            write(plan.Map, Stops(context, scenario, sampler), context.Terminal.Out);
        context.Log.Notes(WhatIsLost(scenario, plan));
    }

    private static IEnumerable<string> WhatIsLost(Scenario scenario, Plan plan)
    {
        if (scenario.Seed is null)
            yield return "Anyone with the plan can print this route. On a real site, give a secret --seed.";
        if (plan.Patrols.Any(patrol => patrol.Moves.Any(move => patrol.States[move.From] == patrol.States[move.To])))
            yield return "This format has no stays, so they are left out. Plan with --stay none to do without them.";
        if (TeamModel.IsSpaced(plan.Patrols))
            yield return "This format has no times, so nothing keeps the robots in step. 'ddroc dispatch' does.";
        IEnumerable<int> sites = Enumerable.Range(0, plan.Map.Count);
        if (scenario.RouteFormat == RouteFormat.Rmf && !sites.All(site => RouteFile.HasOwnName(plan.Map, site)))
            yield return "Waypoints without a name of their own are left out, since a task cannot name them.";
    }

    private static IEnumerable<Waypoint> Stops(CommandContext context, Scenario scenario, PatrolSampler sampler)
    {
        for (long move = 0; move <= (scenario.Moves ?? DefaultMoves) && !context.Terminal.OutputClosed; move++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            yield return move == 0 ? sampler.Current : sampler.Next();
        }
    }
}
