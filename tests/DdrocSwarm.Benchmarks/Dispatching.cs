using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Testing;

namespace DdrocSwarm.Benchmarks;

/// <summary>Whether one dispatcher keeps up: a fleet's pace on a grid, against that of a single vehicle.</summary>
internal static class Dispatching
{
    private const int Side = 12;
    private const int Moves = 60;
    private const double LinkMetres = 10;

    /// <summary>A link then takes a quarter of a second, so 100 vehicles talk as much as 4,000 real ones.</summary>
    private const double TimeLapse = 40;

    public static void Run(Bench bench)
    {
        SiteMap map = Grid();
        Plan solo = Planner.Solve(map, new PlanOptions { Kind = PatrolKind.Directed, Stay = null, Compare = false });
        double alone = DriveAsync(bench, solo, vehicles: 1).GetAwaiter().GetResult();
        double inFleet = DriveAsync(bench, solo, vehicles: 100).GetAwaiter().GetResult();
        Console.WriteLine($"A move in the fleet takes {inFleet / alone:F3} times as long as one alone.");
    }

    /// <summary>Returns the mean seconds of a move, by the dispatcher's own log.</summary>
    private static async Task<double> DriveAsync(Bench bench, Plan solo, int vehicles)
    {
        PlanOptions options = new() { Robots = vehicles, Compare = false };
        string plan = bench.Scratch("plan.json");
        PlanFile.Write(Planner.Evaluate(solo.Map, solo.Patrols[0], options), plan);
        await using MockFleet fleet = new(solo.Map, [.. Enumerable.Range(0, vehicles)], TimeLapse);
        await fleet.StartBrokerAsync();
        string folder = $"fleet-{vehicles}";
        ProcessResult process = bench.Ddroc(
            "dispatch",
            plan,
            $"--broker mqtt://127.0.0.1:{fleet.Port} --vehicle {string.Join(',', fleet.Names)} "
                + $"--moves {Moves} --out {folder}");

        double seconds = File.ReadLines(bench.Scratch($"{folder}/visits.csv"))
            .Skip(1)
            .Select(row => row.Split(','))
            .GroupBy(row => row[0], row => double.Parse(row[1], provider: null))
            .Average(times => (times.Last() - times.First()) / Moves);
        int moves = fleet.Vehicles.Sum(vehicle => vehicle.Driven.Count);
        int earlyStops = fleet.Vehicles.Sum(vehicle => vehicle.Stops - 1);
        Console.WriteLine($"{vehicles} vehicles: {moves} moves at {vehicles / seconds:F0} a second, "
            + $"{earlyStops} stops for want of an order, {process.Megabytes:F0} MB");
        return seconds;
    }

    private static SiteMap Grid()
    {
        SiteMap grid = MapGenerators.Grid(Side, Side);
        return SiteMap.FromLinks(
            grid.Sites,
            grid.Links.Select(link => link with { Time = LinkMetres }),
            Clock.Seconds,
            grid.Sites.Select((_, site) => new Position(LinkMetres * (site % Side), LinkMetres * (site / Side))));
    }
}
