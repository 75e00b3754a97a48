using DdrocSwarm.Patrols;

namespace DdrocSwarm.Benchmarks;

/// <summary>The suites that time the certified solver on large maps, and what a second thread gains there.</summary>
internal static class Solving
{
    public const string LooseReversible = "--patrol reversible --gap 1e-3";

    /// <summary>The release takes minutes on the largest map, so the ratios come from smaller ones.</summary>
    public static void Sparse(Bench bench)
    {
        foreach (string map in bench.PublicMaps("st_ger.gml"))
            PlanTiming.BesideRelease(bench, map, $"--two-way {LooseReversible}");
        foreach (int sites in new[] { 10_000, 30_000 })
            PlanTiming.BesideRelease(bench, bench.Streets(sites), LooseReversible);
        bench.TimeTool("plan", bench.Streets(10_000), "--patrol reversible", runs: 1, lineToShow: "Lower bound");
        bench.TimeTool("plan", bench.Streets(100_000), LooseReversible, runs: 1, lineToShow: "Lower bound");
    }

    public static void Threads(Bench bench)
    {
        PlanOptions design = new() { Kind = PatrolKind.Reversible, Compare = false };
        TimeOnThreads("dense", MapGenerators.Streets(2000, 1), design with { Sparse = false });
        TimeOnThreads("sparse", MapGenerators.Streets(30_000, 1), design with { Gap = 1e-3 });
        string map = bench.Streets(30_000);
        Sample tool = Sample.SpeedUp(threads => bench.Ddroc("plan", map, $"{LooseReversible} --threads {threads}"), 3);
        Console.WriteLine($"the same as a whole process: one thread to two {tool}");
    }

    private static void TimeOnThreads(string algebra, SiteMap map, PlanOptions options)
    {
        const int Pairs = 3;
        List<Plan> plans = [];
        double handoverBefore = HandoverNanoseconds();
        Sample gain = Sample.SpeedUp(
            threads => plans.Add(Planner.Solve(map, options with { Threads = threads })), Pairs);
        bool areSame = plans.All(plan => plan.Patrols[0].Moves.SequenceEqual(plans[0].Patrols[0].Moves));
        Console.WriteLine($"{algebra} solve, {map.Count:N0} sites: one thread to two {gain}; the same plan: {areSame}; "
            + $"a write reaches the other core in {handoverBefore:F0} ns before, {HandoverNanoseconds():F0} ns after");
    }

    // The gain depends on whether the cores share a cache, which a virtual machine's host may change at any time.
    private static double HandoverNanoseconds()
    {
        const int Turns = 50_000;
        if (Environment.ProcessorCount < 2)
            return double.NaN;
        int turn = 0;
        return Sample.Timing(Rally, runs: 5).Median / Turns * 1e9;

        void Rally()
        {
            turn = 0;
            Task other = Task.Run(() => Play(first: 1));
            Play(first: 0);
            other.Wait();
        }

        void Play(int first)
        {
            for (int own = first; own < Turns; own += 2)
            {
                while (Volatile.Read(ref turn) != own)
                    continue;
                Volatile.Write(ref turn, own + 1);
            }
        }
    }
}
