using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Report.Tests;

/// <summary>A plan and its simulation.</summary>
internal sealed record Run(Plan Plan, SimulationResult Result);

/// <summary>Real runs and sweeps, small and seeded. Each is made once, when a test first asks for it.</summary>
internal static class Runs
{
    public const string Markup = "</script><img src=x onerror=\"document.body.dataset.broken=1\"><!--";
    public const string Formula = "=1+2";
    public const string Foreign = "倉庫, \"north\"";

    private static readonly Dictionary<string, Lazy<Task<Run>>> Made = new()
    {
        ["streets"] = new(Streets),
        ["names"] = new(AwkwardNames),
        ["breakdown"] = Solved(Grid, new() { Robots = 3, Team = TeamKind.Zones, Breakdowns = [new(1, 400, 900)] }),
        ["nobody at work"] = Solved(Grid, new() { Breakdowns = [new(0, 400, 500)] }),
        ["a robot a site"] = Solved(MapGenerators.Ring(4), new() { Robots = 4, Team = TeamKind.Zones }),
        ["two sites"] = Solved(MapGenerators.Complete(2), new() { Ball = Ball.FromRadius(2, 0), Compare = false }),
        ["crowd"] = Solved(
            MapGenerators.Streets(9, 2), new() { Robots = 40, Team = TeamKind.Shared, Kind = PatrolKind.Reversible }),
        ["false claims"] = new(() => Simulate(Understated(Planner.Solve(Grid)))),
        ["memory"] = Solved(Yard, AgainstIntruder with { Catch = CatchTarget.AtLeast(0.2) }),
        ["times by site"] = Solved(Yard, new() { AttackTimes = [6, null, 8, 7, 9], Watch = WatchKind.Arrival }),
        ["spaced"] = new(SpacedWithWaypoint),
        ["no incidents"] = new(NoIncidents),
    };

    private static readonly Lazy<Reproduction[]> Tables =
        new(() => Reproduction.OfPaper(new PlanOptions(), null, default));

    public static TheoryData<string> All => [.. Made.Keys];

    public static SiteMap Grid => MapGenerators.Grid(3, 4);

    /// <summary>A star of five sites, whose lap of 8 steps is too long for the intruder below.</summary>
    public static SiteMap Yard
    {
        get
        {
            IEnumerable<Link> links = Enumerable.Range(1, 4).Select(leaf => new Link(0, leaf, 1));
            return SiteMap.FromLinks(["hub", "north", "east", "south", Markup], links, Clock.Steps).TwoWay();
        }
    }

    public static PlanOptions AgainstIntruder => new() { Attack = 6, Watch = WatchKind.Departure, Bound = false };

    public static Reproduction[] Reproductions => Tables.Value;

    /// <summary>A path without coordinates, whose names are trouble in a page and in a spreadsheet.</summary>
    private static SiteMap Named
    {
        get
        {
            IEnumerable<Link> links = Enumerable.Range(0, 4).Select(site => new Link(site, site + 1, 1));
            return SiteMap.FromLinks([Markup, Formula, Foreign, "gate", "yard"], links, Clock.Steps).TwoWay();
        }
    }

    public static Task<Run> Get(string name) => Made[name].Value;

    public static Sweep SweepOver(string axis)
    {
        Sweeper sweeper = new(Named, new PlanOptions(), null, default);
        return axis switch
        {
            "worst" => sweeper.OverBalls(SweepAxis.Worst, [1, 3]),
            "radius" => sweeper.OverBalls(SweepAxis.Radius, [0.5, 2]),
            "robots" => sweeper.OverRobots([1, 2, 5], target: 1),
            "catch" => SweepYard(null).OverCatch([CatchTarget.AtLeast(0), CatchTarget.AtLeast(0.99), CatchTarget.Max]),
            "robots for a chance" => SweepYard(CatchTarget.AtLeast(0.99)).OverRobots([1], target: null),
            _ => sweeper.OverRandomness([0, 0.3]),
        };
    }

    public static string Report(this Run run, ScratchFolder folder, string title = "A test") =>
        folder.Written("report.html", path => ReportFile.Write(run.Plan, run.Result, title, path));

    private static Sweeper SweepYard(CatchTarget? target) =>
        new(Yard, AgainstIntruder with { Catch = target }, null, default);

    /// <summary>Two robots on a ring of six, beside a dead end on which no incident falls.</summary>
    private static Task<Run> SpacedWithWaypoint()
    {
        Link[] ring = [.. Enumerable.Range(0, 6).Select(site => new Link(site, (site + 1) % 6, 10))];
        string[] names = ["a", "b", "c", "d", "e", "f", "shed"];
        SiteMap map = SiteMap.FromLinks(names, [.. ring, new(0, 6, 500)], Clock.Seconds).TwoWay();
        Ball ball = Ball.FromWeights([1, 1, 1, 1, 1, 1, 0], radius: 1);
        IEnumerable<Move> moves = ring.Select(link => new Move(link.From, link.To, 1, link.Time));
        Patrol loop = Patrol.FromMoves(Enumerable.Range(0, 6), moves);
        Patrol[] loops = [loop.WithOffsets([0, 20])];
        double[] delays = TeamModel.For(loops, map, default).Delays(exactWork: 0, new(1, default)).Delays;
        return Simulate(new Plan(map, ball, [.. loops], [.. delays], PlanStatus.Local) { Team = TeamKind.Spaced });
    }

    private static Lazy<Task<Run>> Solved(SiteMap map, PlanOptions options) =>
        new(() => Simulate(Planner.Solve(map, options)));

    private static Task<Run> Streets() =>
        Simulate(Planner.Solve(MapGenerators.Streets(12, 1)), Adversary.Worst, Adversary.Nominal, Adversary.Adaptive);

    private static Task<Run> AwkwardNames() =>
        Simulate(Planner.Solve(Named), Adversary.Worst, Adversary.FromWeights(Markup, [1, 0, 0, 0, 0]));

    private static Task<Run> NoIncidents() =>
        Simulate(Planner.Solve(Grid), new SimulationOptions { Replications = 2, Horizon = 2, Rate = 1e-3 });

    private static Plan Understated(Plan plan) =>
        new(plan.Map, plan.Ball, plan.Patrols, [.. plan.Delays.Select(delay => delay / 2)], PlanStatus.Optimal);

    private static Task<Run> Simulate(Plan plan, params Adversary[] adversaries) => Simulate(plan, new SimulationOptions
    {
        Replications = 32,
        Horizon = plan.Phases.IsEmpty ? 300 * Math.Max(1, plan.WorstCase) : 1500,
        Adversaries = adversaries.Length > 0 ? [.. adversaries] : [Adversary.Worst, Adversary.Nominal],
    });

    private static async Task<Run> Simulate(Plan plan, SimulationOptions options)
    {
        ActorSystem system = ActorSystem.Create("report", "akka.loglevel = WARNING, akka.log-dead-letters = off");
        try
        {
            return new Run(plan, await new Simulator(system).SimulateAsync(plan, options));
        }
        finally
        {
            await system.Terminate();
        }
    }
}
