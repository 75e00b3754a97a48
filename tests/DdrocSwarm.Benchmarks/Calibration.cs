using Akka.Actor;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Benchmarks;

/// <summary>How often intervals cover, true plans fail and false ones are caught, over seeds 1, 2, 3 and so on.</summary>
internal static class Calibration
{
    public static void Run(Bench _)
    {
        using ActorSystem system = ActorSystem.Create("bench", "akka.loglevel = OFF");
        PlanOptions plain = new() { Compare = false };
        Plan grid = Planner.Solve(MapGenerators.Grid(3, 4), plain),
            team = Planner.Solve(MapGenerators.Streets(16, 1), plain with { Robots = 3, Team = TeamKind.Shared });
        int alarms = 0, runs = 0;
        Cover("stopping at the default precision", grid, new SimulationOptions { Horizon = 4000 }, 1000);
        Cover("a horizon of half the worst delay", grid, new SimulationOptions { Horizon = 10, Rate = 0.5, Replications = 200 }, 1000);
        Cover("5,000 incidents on each trajectory", grid, new SimulationOptions { Horizon = 1000, Rate = 2.5, Replications = 40 }, 1000);
        Cover("only 8 replications", grid, new SimulationOptions { Horizon = 4000, Replications = 8 }, 4000);
        Cover("three heading robots in seconds", team, new SimulationOptions { Horizon = 20_000, Replications = 64 }, 1000);
        Console.WriteLine($"false alarms in all: {alarms} in {runs} runs");
        foreach (double factor in new[] { 1.03, 0.97 })
        {
            Plan wrong = new(grid.Map, grid.Ball, grid.Patrols, [.. grid.Delays.Select(delay => factor * delay)], PlanStatus.Evaluated);
            Console.WriteLine($"claims {factor - 1:+0%;-0%} off, stopping at the default precision: "
                + $"caught {Share(Runs(wrong, new SimulationOptions { Horizon = 4000 }, 300).Select(result => !result.Agrees))}");
        }

        void Cover(string name, Plan plan, SimulationOptions options, int count)
        {
            (bool Covers, bool Agrees)[] results = [.. Runs(plan, options, count).Select(result =>
                (result.Adversaries[0] is { Measured: { } mean, Theory: { } theory } && mean.Low <= theory && theory <= mean.High, result.Agrees))];
            (alarms, runs) = (alarms + results.Count(result => !result.Agrees), runs + count);
            Console.WriteLine($"{name}: covered {Share(results.Select(result => result.Covers))}, false alarms {results.Count(result => !result.Agrees)}");
        }

        IEnumerable<SimulationResult> Runs(Plan plan, SimulationOptions options, int count) => Enumerable.Range(1, count).Chunk(2).SelectMany(seeds =>
            Task.WhenAll(seeds.Select(seed => new Simulator(system).SimulateAsync(plan, options with { Seed = seed }))).GetAwaiter().GetResult());
    }

    // With Wilson's 95% interval.
    private static string Share(IEnumerable<bool> outcomes)
    {
        bool[] all = [.. outcomes];
        double n = all.Length, share = all.Count(outcome => outcome) / n, centre = (share + 1.92 / n) / (1 + 3.84 / n);
        double half = 1.96 * Math.Sqrt(share * (1 - share) / n + 0.96 / n / n) / (1 + 3.84 / n);
        return $"{100 * share:F1}% of {n} ({100 * (centre - half):F1} to {100 * (centre + half):F1})";
    }
}
