namespace DdrocSwarm.Cli.Tests;

/// <summary>Real processes whose heap is limited, as it is in a container.</summary>
public sealed class MemoryLimitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [UnixFact]
    public async Task A_fleet_that_does_not_fit_is_refused_before_an_earlier_checkpoint_is_touched()
    {
        string scenario = Grid(3, """ "robots": 100000, "team": "shared" """);
        _scratch.Write("checkpoint.bin", "earlier");
        using Ddroc run = new(_scratch.Folder, ["run", scenario, "--out", "."], Ddroc.HeapLimit(mebibytes: 128));
        Assert.Matches("needs .* MB of memory .* 134 MB are allowed. Simulate fewer", (await run.Ends(3)).Error);
        Assert.Equal("earlier", File.ReadAllText(_scratch["checkpoint.bin"]));
    }

    [UnixFact]
    public async Task A_design_that_does_not_fit_is_refused_before_the_solve()
    {
        string scenario = Grid(18, """ "seed": 1 """);
        using Ddroc plan = new(_scratch.Folder, ["plan", scenario], Ddroc.HeapLimit(mebibytes: 12));
        Assert.Matches("a reversible patrol needs .* MB of memory .* Use a smaller map", (await plan.Ends(3)).Error);
    }

    [UnixFact]
    public async Task A_heap_that_fills_where_nothing_was_estimated_ends_with_the_remedy_and_not_with_a_crash()
    {
        using Ddroc plan = new(_scratch.Folder, ["plan", Grid(300, """ "seed": 1 """)], Ddroc.HeapLimit(mebibytes: 16));
        Assert.Contains("The memory ran out. Use a smaller map", (await plan.Ends(3)).Error);
    }

    private string Grid(int side, string options) => _scratch.Write("grid.json", $$"""
        { "map": { "generator": "grid", "rows": {{side}}, "columns": {{side}} }, {{options}} }
        """);
}
