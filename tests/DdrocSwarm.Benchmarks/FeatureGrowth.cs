using System.Text;
using DdrocSwarm.Formats;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Benchmarks;

/// <summary>
/// Time and peak memory of each feature at its usual size and at ten times that, from one run of the whole tool each.
/// </summary>
internal static class FeatureGrowth
{
    private const int Factor = 10;
    private const string Reversible = "--patrol reversible --gap 1e-3";

    /// <summary>A lap of generated streets takes about this many seconds for each site.</summary>
    private const int LapPerSite = 15;

    public static void Run(Bench bench)
    {
        Reading(bench);
        Balls(bench);
        Intruder(bench);
        Teams(bench);
    }

    private static void Reading(Bench bench)
    {
        Measure("a floor plan of offices", 2_250_000, "pixels", pixels =>
            bench.Ddroc("map", Floors.WriteOffices(bench, side: (int)Math.Sqrt(pixels))));
        Measure("OpenStreetMap", 10_000, "crossings", crossings =>
            bench.Ddroc("map", WriteStreetGrid(bench, side: (int)Math.Sqrt(crossings))));
        Measure("a plan from a log with coordinates", 100_000, "incidents", incidents =>
            bench.Ddroc("plan", bench.Streets(100), $"{Reversible} --history {WriteLog(bench, 100, incidents)}"));
    }

    private static void Balls(Bench bench)
    {
        foreach (string ball in new[] { "variation --radius 0.2", "chi-square --radius 0.5", "transport --radius 30" })
            Measure($"--ball {ball}", 100, "sites", sites => Plan(bench, sites, $"{Reversible} --ball {ball}"));
        Measure("--limits at one site", 100, "sites", sites =>
            Plan(bench, sites, $"{Reversible} --visits free --limits {WriteLimit(bench, sites)}"));
        Measure("dwell, detection and jitter", 100, "sites", sites =>
            Plan(bench, sites, $"{Reversible} --dwell 5 --detection 0.8 --jitter 0.2 --out real-{sites}"));
        Measure("  simulated", 100, "sites", sites => bench.Ddroc("simulate", $"real-{sites}/plan.json"));
    }

    private static void Intruder(Bench bench)
    {
        Measure("--watch, for half a lap", 40, "sites", sites =>
            Plan(bench, sites, $"--patrol directed --watch departure --attack {LapPerSite * sites / 2}"));
        Measure("--catch max, for three quarters of a lap", 20, "sites", sites =>
            Plan(bench, sites, $"--catch max --attack {LapPerSite * sites * 3 / 4} --out catch-{sites}"));
        Measure("  simulated", 20, "sites", sites => bench.Ddroc("simulate", $"catch-{sites}/plan.json"));
        Measure("--catch max in zones of ten sites", 2, "robots", robots =>
            Plan(bench, 10 * robots, $"--catch max --attack {LapPerSite * 8} --robots {robots} --team zones"));
    }

    private static void Teams(Bench bench)
    {
        Measure("--team spaced, 20 sites each", 2, "robots", robots =>
            Plan(bench, 20 * robots, $"--robots {robots} --team spaced --out spaced-{robots}"));
        Measure("  simulated", 2, "robots", robots => bench.Ddroc("simulate", $"spaced-{robots}/plan.json"));
        Measure("  compared", 2, "robots", robots => bench.Ddroc("compare", $"spaced-{robots}/plan.json"));
        Measure("  compared, with batteries", 2, "robots", robots =>
            bench.Ddroc("compare", $"spaced-{robots}/plan.json", "--battery 2h:40m --dock 0 --replications 4"));
        Measure("  a route for Nav2", 100_000, "moves", moves =>
            bench.Ddroc("route", "spaced-2/plan.json", $"--format nav2 --robot 0 --moves {moves}"));
    }

    private static void Measure(string feature, int usualSize, string unit, Func<int, ProcessResult> run)
    {
        ProcessResult usual = run(usualSize);
        ProcessResult large = run(Factor * usualSize);
        Console.WriteLine($"{feature}: {usualSize:N0} {unit} {Usage(usual)}; ten times {Usage(large)}; "
            + $"{large.Seconds / usual.Seconds:F1} times as long");
    }

    private static string Usage(ProcessResult process) =>
        $"{process.Seconds:F1} s ({process.CpuSeconds:F1} CPU), {process.Megabytes:F0} MB";

    private static ProcessResult Plan(Bench bench, int sites, string options) =>
        bench.Ddroc("plan", bench.Streets(sites), options);

    // The limit is well below the site's delay without it, so it binds.
    private static string WriteLimit(Bench bench, int sites)
    {
        Plan(bench, sites, $"{Reversible} --visits free --out unlimited");
        Plan unlimited = PlanFile.Read(bench.Scratch("unlimited/plan.json"));
        return Write(bench, "limit.csv", $"site,limit\n{unlimited.Map.Sites[0]},{0.7 * unlimited.Delays[0]}\n");
    }

    private static string WriteLog(Bench bench, int sites, int incidents)
    {
        SiteMap map = MapGenerators.Streets(sites, seed: 1);
        RandomStream random = new(1);
        StringBuilder log = new("x,y\n");
        for (int incident = 0; incident < incidents; incident++)
        {
            Position near = map.Positions[random.NextInt(sites)];
            log.Append(Text.Of($"{near.X + random.NextDouble():F3},{near.Y + random.NextDouble():F3}\n"));
        }
        return Write(bench, "log.csv", log.ToString());
    }

    // Streets run along every row and every column of a square of crossings, some 50 m apart.
    private static string WriteStreetGrid(Bench bench, int side)
    {
        const double Degrees = 5e-4;
        int[] line = [.. Enumerable.Range(0, side)];
        IEnumerable<string> nodes =
            from row in line
            from column in line
            select $"<node id='{Id(row, column)}' lat='{47 + row * Degrees:F4}' lon='{8 + column * Degrees:F4}'/>";
        IEnumerable<string> across = line.Select(row => Way(1 + row, line.Select(column => Id(row, column))));
        IEnumerable<string> down = line.Select(column => Way(1 + side + column, line.Select(row => Id(row, column))));
        string[] lines = ["<osm version='0.6'>", .. nodes, .. across, .. down, "</osm>"];
        return Write(bench, "grid.osm", string.Join('\n', lines));

        int Id(int row, int column) => 1 + row * side + column;

        static string Way(int id, IEnumerable<int> nodes) =>
            $"<way id='{id}'>{string.Concat(nodes.Select(node => $"<nd ref='{node}'/>"))}"
            + "<tag k='highway' v='residential'/></way>";
    }

    /// <summary>Returns the name by which the tool, which runs in the scratch folder, finds the file.</summary>
    private static string Write(Bench bench, string name, string text)
    {
        File.WriteAllText(bench.Scratch(name), text);
        return name;
    }
}
