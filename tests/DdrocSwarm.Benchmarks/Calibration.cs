using Akka.Actor;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Benchmarks;

/// <summary>How often intervals cover, true plans fail and false ones are caught, over seeds 1, 2, 3 and on.</summary>
internal sealed class Calibration(Simulator simulator)
{
    private const int Runs = 1000;
    private const int RunsOfFalsePlans = 300;

    private static readonly PlanOptions Plain = new() { Compare = false };

    private int _falseAlarms;
    private int _runsOfTruePlans;

    public static void Run(Bench _)
    {
        using ActorSystem system = ActorSystem.Create("bench", "akka.loglevel = OFF");
        Calibration calibration = new(new Simulator(system));
        Plan grid = Planner.Solve(MapGenerators.Grid(3, 4), Plain);
        calibration.TruePlans(grid);
        calibration.FalsePlans(grid);
    }

    private static bool Covers(AdversaryResult adversary) =>
        adversary is { Measured: { } mean, Theory: { } theory } && mean.Low <= theory && theory <= mean.High;

    /// <summary>The share of outcomes that are true, with Wilson's 95% interval.</summary>
    public static string Share(IEnumerable<bool> outcomes)
    {
        const double Z = 1.96;
        bool[] all = [.. outcomes];
        double n = all.Length;
        double share = all.Count(outcome => outcome) / n;
        double shrink = 1 + Z * Z / n;
        double centre = (share + Z * Z / (2 * n)) / shrink;
        double half = Z * Math.Sqrt(share * (1 - share) / n + Z * Z / (4 * n * n)) / shrink;
        return $"{100 * share:F1}% of {n} ({100 * (centre - half):F1} to {100 * (centre + half):F1})";
    }

    private void TruePlans(Plan grid)
    {
        SiteMap streets = MapGenerators.Streets(16, 1);
        Plan team = Planner.Solve(streets, Plain with { Robots = 3, Team = TeamKind.Shared });
        PlanOptions breaking = Plain with { Robots = 3, Team = TeamKind.Zones, Breakdowns = [new(1, 8000, 24_000)] };
        Cover("stopping at the default precision", grid, new() { Horizon = 4000 });
        Cover("a horizon of half the worst delay", grid, new() { Horizon = 10, Rate = 0.5, Replications = 200 });
        Cover("5,000 incidents on each trajectory", grid, new() { Horizon = 1000, Rate = 2.5, Replications = 40 });
        Cover("only 8 replications", grid, new() { Horizon = 4000, Replications = 8 }, 4 * Runs);
        Cover("three heading robots in seconds", team, new() { Horizon = 20_000, Replications = 64 });
        Cover("three zones with a breakdown", Planner.Solve(streets, breaking), new() { Replications = 64 });
        Strikes(streets);
        Console.WriteLine($"false alarms in all: {_falseAlarms} in {_runsOfTruePlans} runs");
    }

    // In steps the proved chance is the true one, so an interval can be held against it.
    private void Strikes(SiteMap streets)
    {
        SiteMap map = streets.WithClock(Clock.Steps);
        PlanOptions watched = Plain with { Kind = PatrolKind.Heading, Watch = WatchKind.Departure };
        Plan plan = Planner.Solve(map, watched with { Randomness = 0.5, Attack = 24 });
        SimulationOptions options = new() { Horizon = 20_000, Replications = 8, MeasureOnly = true };
        double chance = plan.Catch.Chance;
        Cover($"the watching intruder, met with chance {chance:F3}", plan, options, Runs, CoversChance);

        Plan wrong = plan with { Catch = plan.Catch with { Chance = 1.25 * chance } };
        string caught = Share(Simulate(wrong, options, RunsOfFalsePlans).Select(result => !result.Agrees));
        Console.WriteLine($"a chance a quarter too high: caught {caught}");

        bool CoversChance(SimulationResult result) =>
            result.IntruderMet is { } met && met.Low <= chance && chance <= met.High;
    }

    // Working the delays out again would catch every one of these, so only the measurements count.
    private void FalsePlans(Plan grid)
    {
        SimulationOptions options = new() { Horizon = 4000, MeasureOnly = true };
        double stated = Simulate(grid, options, RunsOfFalsePlans).Average(result => result.DetectableError.Value);
        Console.WriteLine($"the smallest error that these runs say they could catch: {stated:P2}");
        foreach (double error in new[] { 0.03, -0.03, stated, -stated })
        {
            IEnumerable<double> claims = grid.Delays.Select(delay => (1 + error) * delay);
            Plan wrong = new(grid.Map, grid.Ball, grid.Patrols, [.. claims], PlanStatus.Evaluated);
            string caught = Share(Simulate(wrong, options, RunsOfFalsePlans).Select(result => !result.Agrees));
            Console.WriteLine($"claims {error:+0.0%;-0.0%} off, stopping at the default precision: caught {caught}");
        }
    }

    private void Cover(
        string name, Plan plan, SimulationOptions options, int runs = Runs, Func<SimulationResult, bool> covers = null)
    {
        List<bool> covered = [];
        int alarms = 0;
        foreach (SimulationResult result in Simulate(plan, options, runs))
        {
            covered.Add(covers?.Invoke(result) ?? Covers(result.Adversaries[0]));
            alarms += result.Agrees ? 0 : 1;
        }
        _falseAlarms += alarms;
        _runsOfTruePlans += runs;
        Console.WriteLine($"{name}: covered {Share(covered)}, false alarms {alarms}");
    }

    // Two at a time, so that one is judged while the other is played.
    private IEnumerable<SimulationResult> Simulate(Plan plan, SimulationOptions options, int runs)
    {
        foreach (int[] seeds in Enumerable.Range(1, runs).Chunk(2))
        {
            Task<SimulationResult>[] pair =
                Array.ConvertAll(seeds, seed => simulator.SimulateAsync(plan, options with { Seed = seed }));
            foreach (SimulationResult result in Task.WhenAll(pair).GetAwaiter().GetResult())
                yield return result;
        }
    }
}
