using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Benchmarks.Solving;

namespace DdrocSwarm.Benchmarks;

/// <summary>The suites that time the planner.</summary>
internal static class Planning
{
    /// <summary>The design alone, without the baselines and the bound that a plan is shown beside.</summary>
    private static readonly PlanOptions DesignOnly = new() { Compare = false };

    public static void Reversible(Bench bench)
    {
        // SLSQP takes a whole number of worst sites, and 57 of 200 is radius 2.5 to within 0.4%.
        const int Worst = 57;
        string path = Bench.Map("small-world-200.csv");
        SiteMap map = MapFile.Read(path);
        PlanOptions options = DesignOnly with { Ball = Ball.FromWorst(map.Count, Worst) };
        Plan plan = Planner.Solve(map, options);
        Sample ours = Sample.Timing(() => Planner.Solve(map, options), runs: 15, warmUps: 30);
        Console.WriteLine($"200 sites, warm: {ours} s to {plan.WorstCase:F5} ({plan.Status})");

        ProcessResult slsqp = bench.Run(Python(), Bench.Baseline("slsqp.py"), path, $"{Worst}");
        double slsqpSeconds = slsqp.Number(1);
        Sample ratio = ours.Map(seconds => slsqpSeconds / seconds);
        Console.WriteLine($"SLSQP: {slsqpSeconds:G4} s to {slsqp.Number(0):F5}; ratio {ratio}");
    }

    public static void Large(Bench bench)
    {
        string smallWorld = Bench.Map("small-world-1000.csv");
        PlanOptions dense = DesignOnly with { Ball = Ball.FromWorst(1000, 250) };
        TimeOnThreads(bench, smallWorld, "--worst 250", MapFile.Read(smallWorld), dense);

        PlanOptions sparse = DesignOnly with { Kind = PatrolKind.Reversible, Gap = 1e-3 };
        TimeOnThreads(bench, bench.Streets(10_000), LooseReversible, MapGenerators.Streets(10_000, 1), sparse);
        foreach (string city in bench.PublicMaps("st_ger.gml"))
            TimeOnThreads(bench, city, $"--two-way {LooseReversible}", MapFile.Read(city).TwoWay(), sparse);
    }

    public static void Heading(Bench bench)
    {
        foreach (int sites in new[] { 40, 300 })
            TimeHeading(bench, bench.Streets(sites), MapGenerators.Streets(sites, 1));
        foreach (string path in bench.PublicMaps("cumberland.graph", "broughton.graph", "Adliswil.graphml"))
            TimeHeading(bench, path, MapFile.Read(path));
    }

    public static void Start(Bench bench)
    {
        bench.TimeTool("plan", Bench.Map("small-world-54.csv"), "", runs: 9);
        bench.TimeTool("run", input: null, "", runs: 9);
    }

    public static void Growth(Bench bench)
    {
        foreach (int sites in new[] { 100, 1000, 10_000 })
        {
            bench.TimeTool("plan", bench.Streets(sites), $"{LooseReversible} --out streets", runs: 1);
            const string Job = "--replications 32 --horizon 5e7 --rate 0.002";
            bench.TimeTool("simulate", "streets/plan.json", Job, runs: 1, lineToShow: "Simulated");
        }
        foreach (int robots in new[] { 100, 1000, 10_000 })
        {
            bench.Ddroc("plan", Bench.Map("small-world-54.csv"), $"--robots {robots} --team shared --out team");
            Console.WriteLine($"{robots} robots");
            foreach (int horizon in new[] { 2000, 20_000 })
            {
                string job = $"--replications 8 --horizon {horizon} --rate 1";
                bench.TimeTool("simulate", "team/plan.json", job, runs: 1, lineToShow: "Simulated");
            }
        }
    }

    // A distribution's SciPy is installed for the system's Python, which need not be the first on the path.
    private static string Python() =>
        Environment.GetEnvironmentVariable("PYTHON")
        ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python");

    private static void TimeHeading(Bench bench, string input, SiteMap map)
    {
        Sample design = Sample.Timing(() => Planner.Solve(map, DesignOnly), runs: 3);
        Console.WriteLine($"{Path.GetFileName(input)}, the design alone, warm: {design} s");
        bench.TimeTool("plan", input, "", runs: 3);
    }

    /// <summary>Times one problem, given both to the tool and to the library, and what a second thread gains.</summary>
    private static void TimeOnThreads(Bench bench, string input, string arguments, SiteMap map, PlanOptions options)
    {
        const int Runs = 5;
        bench.TimeTool("plan", input, arguments, Runs);
        Sample tool = Sample.SpeedUp(threads => bench.Ddroc("plan", input, $"{arguments} --threads {threads}"), Runs);
        Sample solve = Sample.SpeedUp(threads => Planner.Solve(map, options with { Threads = threads }), Runs);
        Console.WriteLine($"one thread to two: the solve alone, warm, {solve}; the whole process {tool}");
    }
}
