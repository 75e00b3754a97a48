namespace DdrocSwarm.Cli.Tests;

/// <summary>Planning with --listen, with real processes on 127.0.0.1.</summary>
[Collection("in process")]
[Trait("Category", "Cluster")]
public sealed class ClusterPlanningCommandTests : IDisposable
{
    private const string Streets = """ "map": { "generator": "streets", "sites": 12 } """;

    private static readonly string[] Listen = ["--listen", "127.0.0.1:0"];
    private static readonly string[] QuickGiveUp = ["--give-up-after", "5"];
    private static readonly string[] Chance = ["--attack", "150", "--catch", "0.3"];

    private readonly Scratch _scratch = new();
    private readonly List<Ddroc> _started = [];
    private readonly string _scenario;

    public ClusterPlanningCommandTests() => _scenario = _scratch.Write("streets.json", $"{{{Streets}}}");

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        _scratch.Dispose();
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task A_worker_killed_during_a_design_changes_nothing()
    {
        string[] cluster = [.. Listen, .. QuickGiveUp, "--workers", "3"];
        Ddroc coordinator = Start(["plan", _scenario, .. Chance, .. cluster, "--json"]);
        string address = await coordinator.SaysAddress("Listening on");
        Ddroc victim = StartWorker(address);
        Ddroc survivor = StartWorker(address);
        using StalledWorker stalled = new(address);
        await stalled.HasWork();
        // Until it is given up it is handed tasks like the other, and they are lost with it.
        victim.Signal("KILL");
        await stalled.Leave();
        await coordinator.GivesUp(victim);

        Outcome local = Ddroc.Run(["plan", _scenario, .. Chance, "--out", _scratch["local"], "--json"]);
        Assert.Equal(local.Out, (await coordinator.Ends(0)).Out);
        Assert.Contains("planning tasks", (await survivor.Ends(0)).Error);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task With_no_worker_a_design_keeps_what_it_has_and_exits_3()
    {
        Ddroc coordinator = Start(["plan", _scenario, .. Chance, .. Listen, "--worker-timeout", "1", "--out", "out"]);
        Assert.Contains("Only 0 of 1 workers joined", (await coordinator.Ends(3)).Error);
        Assert.Contains("\"stopped\"", File.ReadAllText(_scratch["out/plan.json"]));
    }

    [Theory]
    [InlineData("plan --patrol reversible --listen 127.0.0.1:0", "one convex solve")]
    [InlineData("plan --team spaced --robots 2 --listen 127.0.0.1:0", "planned in one piece")]
    [InlineData("evaluate --listen 127.0.0.1:0", "designs nothing")]
    [InlineData("sweep --worker-timeout 5", "no address to listen on")]
    public void Where_workers_would_get_nothing_to_do_they_are_refused_with_the_reason(string line, string reason)
    {
        string[] words = line.Split(' ');
        Outcome outcome = Ddroc.Run([words[0], _scenario, .. words[1..], "--out", _scratch["out"]]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(reason, outcome.Error);
    }

    [Fact]
    public void A_scenarios_address_does_not_make_plan_wait_for_workers()
    {
        string scenario = _scratch.Write("shared.json", $$"""{ {{Streets}}, "listen": "127.0.0.1:0" }""");
        Outcome outcome = Ddroc.Run("plan", scenario, "--clock", "steps", "--out", _scratch["out"]);
        Assert.Equal(0, outcome.Code);
        Assert.Contains("Give --listen to plan on workers", outcome.Error);
    }

    private Ddroc Start(string[] args)
    {
        _started.Add(new Ddroc(_scratch.Folder, args));
        return _started[^1];
    }

    private Ddroc StartWorker(string address) => Start(["worker", "--join", address, "--threads", "1", .. QuickGiveUp]);
}
