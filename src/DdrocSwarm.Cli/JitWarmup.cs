using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>
/// Most of a small plan's time goes to compiling code at its first use. Planning a toy on a spare core, while the main
/// thread is still reading its input, has that code ready when the real plan gets there. Nothing of the toy is kept.
/// </summary>
internal static class JitWarmup
{
    public static void Start(string[] args)
    {
        if (args is ["plan" or "evaluate", _, ..] && Environment.ProcessorCount > 1)
            new Thread(PlanToy) { IsBackground = true }.Start();
    }

    private static void PlanToy()
    {
        SiteMap toy = MapGenerators.Grid(2, 3);
        PlanFile.ToBytes(Planner.Evaluate(toy, Walks.Random(toy), new PlanOptions { Threads = 1 }));
    }
}
