using Akka.Actor;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Benchmarks;

/// <summary>The suites of the event-driven world: its speed and memory, and how often its intervals cover.</summary>
internal static class Reacting
{
    private const int Runs = 3;
    private const int SeedCount = 500;

    private static readonly PlanOptions Plain = new() { Compare = false };

    /// <summary>Counts CPU seconds, which a busy machine changes less than it does the clock's.</summary>
    public static void Speed(Bench bench)
    {
        using ActorSystem system = ActorSystem.Create("bench", "akka.loglevel = OFF");
        Plan plan = Planner.Solve(MapGenerators.Streets(40, 1), Plain with { Robots = 4, Team = TeamKind.Spaced });
        CompareOptions inStep = new()
        {
            Rules = [],
            Conditions = new() { Jitter = 0.2 },
            MessageDelay = 1,
            MessageLoss = 0.1,
            Replications = 16,
            Threads = 2,
        };
        Time("four robots that keep step", inStep);
        Time("those and four that follow SEBS", inStep with { Rules = [PatrolRule.Sebs] });

        string map = bench.Streets(40);
        bench.Ddroc("plan", map, "--robots 4 --team spaced --out talking");
        foreach (string horizon in new[] { "1e6", "1e7" })
        {
            string options = $"--jitter 0.2 --replications 4 --threads 2 --horizon {horizon}";
            bench.TimeTool("simulate", "talking/plan.json", options, runs: 1, lineToShow: "Measured");
        }

        void Time(string what, CompareOptions options)
        {
            Sample rate = Sample.Of(() => MillionMovesACpuSecond(options with { Horizon = 5e5 }), Runs, warmUps: 1);
            Console.WriteLine($"{what}, on two threads: {rate} million moves a CPU second");
        }

        double MillionMovesACpuSecond(CompareOptions options)
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            long moves = Compare(system, plan, options).Moves;
            return moves / 1e6 / (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        }
    }

    /// <summary>Plans whose truth is known, since their robots have nothing to react to.</summary>
    public static void Intervals(Bench _)
    {
        using ActorSystem system = ActorSystem.Create("bench", "akka.loglevel = OFF");
        CompareOptions brief = new() { Rules = [], Replications = 32, Horizon = 200, Threads = 1 };
        Cover("a reversible optimum, whose worst sites tie", Planner.Solve(MapGenerators.Grid(2, 3), Plain));
        SiteMap grid = MapGenerators.Grid(3, 3);
        Plan walkers = Planner.Evaluate(grid, Walks.Random(grid), Plain with { Robots = 2 });
        Cover("a random walk of two, whose sites differ", walkers);

        // Once the robot has set out for another of the five sites, one move in four meets him.
        SiteMap complete = MapGenerators.Complete(5);
        CompareOptions watched = brief with { Attack = [2, 2, 2, 2, 2] };
        MeasuredPatrol[] struck = Seeds(Planner.Evaluate(complete, Walks.Random(complete), Plain), watched);
        Console.WriteLine($"the intruder on a complete graph: {Share(struck, run => run.IntruderMet.Value, 0.25)}");

        void Cover(string what, Plan plan)
        {
            MeasuredPatrol[] runs = Seeds(plan, brief);
            Console.WriteLine($"{what}: worst case {Share(runs, run => run.WorstCase, plan.WorstCase)}, "
                + $"nominal {Share(runs, run => run.NominalDelay, plan.NominalDelay)}");
        }

        MeasuredPatrol[] Seeds(Plan plan, CompareOptions options)
        {
            IEnumerable<int> seeds = Enumerable.Range(1, SeedCount);
            return [.. seeds.Select(seed => Compare(system, plan, options with { Seed = seed }).Patrols[0])];
        }
    }

    private static string Share(MeasuredPatrol[] runs, Func<MeasuredPatrol, Estimate> estimateOf, double truth) =>
        Calibration.Share(runs.Select(estimateOf).Select(estimate => estimate.Low <= truth && truth <= estimate.High));

    private static CompareResult Compare(ActorSystem system, Plan plan, CompareOptions options) =>
        new Simulator(system).CompareAsync(plan, options).GetAwaiter().GetResult();
}
