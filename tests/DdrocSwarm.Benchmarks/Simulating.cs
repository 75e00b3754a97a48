using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Benchmarks;

internal static class Simulating
{
    public static void Actors(Bench bench)
    {
        bench.Run("gcc", "-O3", "-march=native", bench.Peer("walk.c"), "-o", bench.Scratch("walk"));
        Sample walk = new(Enumerable.Range(0, 5)
            .Select(_ => double.Parse(bench.Run(bench.Scratch("walk")).Out.Split(' ')[0], CultureInfo.InvariantCulture) / 1e6));
        Console.WriteLine($"walk.c, one walker: {walk} million moves/s");

        using ActorSystem system = ActorSystem.Create("bench", "akka.loglevel = OFF");
        Plan plan = Planner.Solve(MapFile.Read(bench.Map("small-world-54.csv")), new PlanOptions { Robots = 16, Team = TeamKind.Shared, Compare = false });
        SimulationOptions options = new() { Adversaries = [Adversary.Worst], Rate = 0.16, Horizon = 500_000, Replications = 64 };
        const double Moves = 64 * 16 * 500_000.0;
        Sample[] rates = [.. Enumerable.Range(1, 2).Select(threads => Sample.Timing(() => Simulate(threads), 5).Map(seconds => Moves / 1e6 / seconds))];
        long before = GC.GetTotalAllocatedBytes(precise: true);
        Simulate(2);
        double allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        Console.WriteLine($"16 robots on 54 sites, an incident every 100 moves: {rates[0]} million moves/s on one thread, {rates[1]} on two");
        Console.WriteLine($"ratio to walk.c {rates[1].Map(rate => rate / walk.Median)}; one thread to two {Sample.SpeedUp(Simulate, 5)}; "
            + $"{allocated / Moves:G2} bytes allocated a move");

        void Simulate(int threads) => new Simulator(system).SimulateAsync(plan, options with { Threads = threads }).GetAwaiter().GetResult();
    }

    public static void Growth(Bench bench)
    {
        foreach (int sites in new[] { 100, 1000, 10_000 })
        {
            Console.WriteLine($"{sites} sites");
            Planning.Whole(bench, "plan", bench.Streets(sites), "--patrol reversible --gap 1e-3", 1);
            Planning.Whole(bench, "simulate", "out/streets/plan.json", "--replications 32 --horizon 5e7 --rate 0.002", 1, "Simulated");
        }
        foreach (int robots in new[] { 100, 1000, 10_000 })
        {
            bench.Ddroc("plan", bench.Map("small-world-54.csv"), $"--robots {robots} --team shared --out team");
            Console.WriteLine($"{robots} robots");
            foreach (int horizon in new[] { 2000, 20_000 })
                Planning.Whole(bench, "simulate", "team/plan.json", $"--replications 8 --horizon {horizon} --rate 1", 1, "Simulated");
        }
    }

    public static void Cluster(Bench bench)
    {
        bench.Ddroc("plan", bench.Map("small-world-54.csv"), "--robots 16 --team shared --out team");
        const int Replications = 1000;
        string job = $"--replications {Replications} --horizon 1200000 --rate 0.08";
        double local = bench.Ddroc("simulate", "team/plan.json", $"{job} --threads 2 --out local").Seconds;
        string address = FreeAddress();
        Task<Ran>[] workers = [.. Enumerable.Range(0, 2).Select(_ =>
            Task.Factory.StartNew(() => bench.Ddroc("worker", null, $"--join {address} --threads 1"),
                default, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        double spread = bench.Ddroc("simulate", "team/plan.json", $"{job} --listen {address} --workers 2 --out spread").Seconds;
        Task.WaitAll(workers);
        bool same = File.ReadAllText(bench.Scratch("local/result.json")) == File.ReadAllText(bench.Scratch("spread/result.json"));
        Console.WriteLine($"two threads {local:F1} s, two one-thread workers {spread:F1} s with their start: {local / spread:P0}; the same bytes: {same}");

        foreach (SiteMap map in new[] { MapFile.Read(bench.Map("small-world-54.csv")), MapGenerators.Streets(3000, 1) })
            CoordinatorCost(bench, Planner.Evaluate(map, Walks.Random(map), new PlanOptions { Compare = false }));
    }

    // What the coordinator does with each delivery: decode it, checkpoint it and merge it.
    private static void CoordinatorCost(Bench bench, Plan plan)
    {
        using ActorSystem system = ActorSystem.Create("bench", "akka.loglevel = OFF");
        SimulationOptions options = new() { Replications = 16, Threads = 1, Checkpoint = bench.Scratch("cost.bin") };
        double playing = Sample.Timing(() => new Simulator(system).SimulateAsync(plan, options).GetAwaiter().GetResult(), 1).Median;
        double fixedCost = Sample.Seconds(() => new Simulator(system).SimulateAsync(plan, options with { Resume = true }).GetAwaiter().GetResult());
        using Checkpoint checkpoint = Checkpoint.Open(options.Checkpoint, plan, options);
        Schedule schedule = checkpoint.Stored();
        byte[] letter = MessagePackCodec.Write<IClusterMessage>(new ReplicationCompleted(checkpoint.Tallies(schedule).Last(tally => tally.Recording is null)));
        Totals totals = new(schedule, plan.Map.Count, 1);
        Sample taking = Sample.Timing(() =>
        {
            Tally tally = ((ReplicationCompleted)MessagePackCodec.Read<IClusterMessage>(letter)).Tally;
            checkpoint.Keep(tally);
            totals.Add(tally);
        }, 101, 300).Map(seconds => 1e3 * seconds);
        Console.WriteLine($"{plan.Map.Count} sites: {letter.Length} bytes a replication, {1e3 * (playing - fixedCost) / 16:G3} ms to play, {taking} ms to take in");
    }

    private static string FreeAddress()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return listener.LocalEndpoint.ToString();
    }
}
