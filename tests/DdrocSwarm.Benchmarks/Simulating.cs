using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Benchmarks;

/// <summary>The suites that time the actors, on one machine and in a cluster.</summary>
internal static class Simulating
{
    private const int Robots = 16;
    private const int Runs = 5;

    private static readonly PlanOptions DesignOnly = new() { Compare = false };

    private static string SmallWorld => Bench.Map("small-world-54.csv");

    public static void Actors(Bench bench)
    {
        const int Replications = 64;
        const int Horizon = 500_000;
        const double Moves = (double)Replications * Robots * Horizon;

        string walker = bench.Scratch("walk");
        bench.Run("gcc", "-O3", "-march=native", Bench.Baseline("walk.c"), "-o", walker);
        Sample bareLoop = Sample.Of(() => bench.Run(walker).Number(0) / 1e6, Runs);
        Console.WriteLine($"walk.c, one walker: {bareLoop} million moves/s");

        using ActorSystem system = QuietSystem();
        PlanOptions team = DesignOnly with { Robots = Robots, Team = TeamKind.Shared };
        Plan plan = Planner.Solve(MapFile.Read(SmallWorld), team);
        SimulationOptions options = new()
        {
            Adversaries = [Adversary.Worst],
            Rate = Robots / 100.0,
            Horizon = Horizon,
            Replications = Replications,
        };
        Sample oneThread = MillionMovesASecond(threads: 1);
        Sample twoThreads = MillionMovesASecond(threads: 2);
        Console.WriteLine($"{Robots} robots on 54 sites, an incident every 100 moves: "
            + $"{oneThread} million moves/s on one thread, {twoThreads} on two");

        long allocatedBefore = GC.GetTotalAllocatedBytes(precise: true);
        SimulateOn(threads: 2);
        long allocated = GC.GetTotalAllocatedBytes(precise: true) - allocatedBefore;
        Console.WriteLine($"ratio of one thread to walk.c {oneThread.Map(rate => rate / bareLoop.Median)}; "
            + $"one thread to two {Sample.SpeedUp(SimulateOn, Runs)}; {allocated / Moves:G2} bytes allocated a move");

        void SimulateOn(int threads) => Simulate(system, plan, options with { Threads = threads });

        Sample MillionMovesASecond(int threads) =>
            Sample.Timing(() => SimulateOn(threads), Runs).Map(seconds => Moves / 1e6 / seconds);
    }

    public static void Cluster(Bench bench)
    {
        const string Job = "--replications 1000 --horizon 1200000 --rate 0.08";
        bench.Ddroc("plan", SmallWorld, $"--robots {Robots} --team shared --out team");
        double local = bench.Ddroc("simulate", "team/plan.json", $"{Job} --threads 2 --out local").Seconds;

        string address = FreeAddress();
        Task[] workers = [StartWorker(bench, address), StartWorker(bench, address)];
        string coordinating = $"{Job} --listen {address} --workers 2 --out cluster";
        double cluster = bench.Ddroc("simulate", "team/plan.json", coordinating).Seconds;
        Task.WaitAll(workers);

        bool sameBytes = ResultIn("local") == ResultIn("cluster");
        Console.WriteLine($"two threads {local:F1} s, two one-thread workers {cluster:F1} s with their start: "
            + $"{local / cluster:P0}; the same bytes: {sameBytes}");
        TimeCoordinator(bench, MapFile.Read(SmallWorld));
        TimeCoordinator(bench, MapGenerators.Streets(3000, 1));

        string ResultIn(string folder) => File.ReadAllText(bench.Scratch($"{folder}/result.json"));
    }

    /// <summary>Times playing a replication, and the coordinator's decoding, storing and merging of it.</summary>
    private static void TimeCoordinator(Bench bench, SiteMap map)
    {
        const int Replications = 16;
        Plan plan = Planner.Evaluate(map, Walks.Random(map), DesignOnly);
        using ActorSystem system = QuietSystem();
        SimulationOptions options = new()
        {
            Replications = Replications,
            Threads = 1,
            Checkpoint = bench.Scratch("cost.bin"),
        };
        double wholeRun = Sample.Timing(() => Simulate(system, plan, options), runs: 1).Median;
        // Resuming a finished run does everything but play.
        double withoutPlaying = Sample.Seconds(() => Simulate(system, plan, options with { Resume = true }));
        double millisecondsToPlay = 1e3 * (wholeRun - withoutPlaying) / Replications;

        using Checkpoint checkpoint = Checkpoint.Open(options.Checkpoint, plan, options);
        Schedule schedule = checkpoint.Stored();
        Tally typical = checkpoint.Tallies(schedule).Last(tally => tally.Recording is null);
        byte[] message = MessagePackCodec.Write<IClusterMessage>(new ReplicationCompleted(typical));
        Totals totals = new(schedule, map.Count, 1);
        Sample millisecondsToTakeIn = Sample.Timing(TakeIn, runs: 101, warmUps: 300).Map(seconds => 1e3 * seconds);
        Console.WriteLine($"{map.Count} sites: {message.Length} bytes a replication, "
            + $"{millisecondsToPlay:G3} ms to play, {millisecondsToTakeIn} ms to take in");

        void TakeIn()
        {
            Tally tally = ((ReplicationCompleted)MessagePackCodec.Read<IClusterMessage>(message)).Tally;
            checkpoint.Keep(tally);
            totals.Add(tally);
        }
    }

    private static ActorSystem QuietSystem() => ActorSystem.Create("bench", "akka.loglevel = OFF");

    private static void Simulate(ActorSystem system, Plan plan, SimulationOptions options) =>
        new Simulator(system).SimulateAsync(plan, options).GetAwaiter().GetResult();

    public static Task<ProcessResult> StartWorker(Bench bench, string address) => Task.Factory.StartNew(
        () => bench.Ddroc("worker", input: null, $"--join {address} --threads 1"),
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    public static string FreeAddress()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return listener.LocalEndpoint.ToString();
    }
}
