namespace DdrocSwarm.Benchmarks;

/// <summary>Fixed loops and teams on large maps, whose time goes to tours and to cutting the map.</summary>
internal static class Touring
{
    /// <summary>One robot with no randomness, and 50 in zones, on a town. Each runs beside the release.</summary>
    public static void Town(Bench bench)
    {
        foreach (string map in bench.PublicMaps("st_ger.gml"))
        {
            PlanTiming.BesideRelease(bench, map, "--largest-component --randomness 0");
            PlanTiming.BesideRelease(bench, map, "--largest-component --robots 50 --team zones");
        }
    }

    /// <summary>A thousand robots in step on 100,000 junctions, planned and then simulated.</summary>
    public static void Region(Bench bench)
    {
        PlanTiming.Alone(bench, bench.Streets(100_000), "--robots 1000 --team spaced");
        bench.TimeTool("simulate", PlanTiming.LatestPlan, "", runs: 1, lineToShow: "The simulation");
    }
}
