using System.Globalization;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Benchmarks;

internal static class Planning
{
    public static void Reversible(Bench bench)
    {
        // The peer takes a whole number of worst sites, so both solve for the worst 57 of 200, which is radius 2.5 to within 0.4%.
        SiteMap map = MapFile.Read(bench.Map("small-world-200.csv"));
        Plan plan = null;
        Sample ours = Sample.Timing(() => plan = Planner.Solve(map, new PlanOptions { Ball = Ball.FromWorst(200, 57), Compare = false }), 15, 30);
        double[] peer = [.. bench.Run("/usr/bin/python3", bench.Peer("slsqp.py"), bench.Map("small-world-200.csv"), "57")
            .Out.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        Console.WriteLine($"200 sites, warm: {ours} s to {plan.WorstCase:F5} ({plan.Status}); SLSQP {peer[1]:G4} s to {peer[0]:F5}; ratio {ours.Map(seconds => peer[1] / seconds)}");
    }

    public static void Large(Bench bench)
    {
        (string dense, string city) = (bench.Map("small-world-1000.csv"), bench.Map("st_ger.gml"));
        PlanOptions sparse = new() { Kind = PatrolKind.Reversible, Gap = 1e-3 };
        Scaling(bench, dense, "--worst 250", MapFile.Read(dense), new PlanOptions { Ball = Ball.FromWorst(1000, 250) });
        Scaling(bench, city, "--two-way --patrol reversible --gap 1e-3", MapFile.Read(city).TwoWay(), sparse);
        Scaling(bench, bench.Streets(10_000), "--patrol reversible --gap 1e-3", MapGenerators.Streets(10_000, 1), sparse);
    }

    public static void Heading(Bench bench)
    {
        foreach (string name in new[] { "cumberland.graph", "broughton.graph", "Adliswil.graphml" })
        {
            SiteMap map = MapFile.Read(bench.Map(name));
            Console.WriteLine($"{name}, the design alone, warm: {Sample.Timing(() => Planner.Solve(map, new PlanOptions { Compare = false }), 3)} s");
            Whole(bench, "plan", bench.Map(name), "", 3);
        }
    }

    public static void City(Bench bench)
    {
        Whole(bench, "plan", bench.Map("st_ger.gml"), "--largest-component", 3);
        Whole(bench, "simulate", "out/st_ger/plan.json", "", 3, "The simulation");
    }

    public static void Start(Bench bench)
    {
        Whole(bench, "plan", bench.Map("small-world-54.csv"), "", 9);
        Whole(bench, "run", null, "", 9);
    }

    /// <summary>Times the whole process, and prints that with its peak memory and one line of what it found.</summary>
    public static Sample Whole(Bench bench, string command, string input, string options, int runs, string found = "Worst-case")
    {
        Ran[] all = [.. Enumerable.Range(0, runs).Select(_ => bench.Ddroc(command, input, options))];
        Sample seconds = new(all.Select(ran => ran.Seconds));
        Console.WriteLine($"ddroc {command} {Path.GetFileName(input)} {options}: {seconds} s, {all.Max(ran => ran.Megabytes):F0} MB; {all[0].Line(found)}");
        return seconds;
    }

    private static void Scaling(Bench bench, string input, string words, SiteMap map, PlanOptions options)
    {
        Whole(bench, "plan", input, words, 5);
        Sample whole = Sample.SpeedUp(threads => bench.Ddroc("plan", input, $"{words} --threads {threads}"), 5);
        Console.WriteLine($"one thread to two: the solve alone, warm, {Sample.SpeedUp(threads => Planner.Solve(map, options with { Compare = false, Threads = threads }), 5)}; "
            + $"the whole process {whole}");
    }
}
