namespace DdrocSwarm.Cli.Tests;

/// <summary>Faults, with real processes on 127.0.0.1.</summary>
[Collection("in process")]
[Trait("Category", "Cluster")]
public sealed class ClusterFaultTests(LongJob job) : IDisposable
{
    private static readonly string[] Brisk = ["--give-up-after", "5"];

    private readonly Scratch _scratch = new();
    private readonly List<Ddroc> _started = [];
    private string _address;

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        _scratch.Dispose();
    }

    private Ddroc Start(string[] args)
    {
        _started.Add(new Ddroc(_scratch.Folder, args));
        return _started[^1];
    }

    private async Task<Ddroc> Coordinator(string[] options, int horizon = 500_000)
    {
        Ddroc coordinator = Start([.. job.Args(horizon), "--out", "out", "--listen", "127.0.0.1:0", "--json", .. options]);
        _address = (await coordinator.Says("Listening on")).Split(' ')[^1];
        return coordinator;
    }

    private Ddroc Worker(params string[] options) => Start(["worker", "--join", _address, "--threads", "1", .. options]);

    private Task UnderWay() => Ddroc.Grows(_scratch["out/checkpoint.bin"], 10_000);

    private async Task<Outcome> AssertUndisturbed(Ddroc coordinator, int horizon = 500_000)
    {
        Outcome outcome = await coordinator.Ends(0);
        job.AssertResult(_scratch["out/result.json"], horizon);
        Assert.Equal(File.ReadAllText(_scratch["out/result.json"]), outcome.Out);
        return outcome;
    }

    [UnixFact]
    public async Task A_worker_killed_with_other_worlds_robots_on_it_changes_nothing()
    {
        Ddroc coordinator = await Coordinator(["--workers", "2", "--placement", "robots", .. Brisk], horizon: 100_000), victim = Worker(Brisk), survivor = Worker(Brisk);
        await UnderWay();
        victim.Signal("KILL");
        await coordinator.Says("Gave up worker");
        await AssertUndisturbed(coordinator, horizon: 100_000);
        await survivor.Ends(0);
    }

    [UnixFact]
    public async Task A_worker_frozen_and_continued_after_it_was_given_up_changes_nothing_and_leaves()
    {
        Ddroc coordinator = await Coordinator(["--workers", "2", .. Brisk]), frozen = Worker(Brisk), other = Worker(Brisk);
        await UnderWay();
        frozen.Signal("STOP");
        await coordinator.Says("Gave up worker");
        frozen.Signal("CONT");
        await AssertUndisturbed(coordinator);
        await other.Ends(0);
        Assert.Contains("coordinator", (await frozen.Ends(3)).Error);
    }

    [UnixFact]
    public async Task When_all_workers_are_lost_a_new_one_finishes_the_job()
    {
        Ddroc coordinator = await Coordinator(Brisk), first = Worker(Brisk);
        await UnderWay();
        first.Signal("KILL");
        await coordinator.Says("Gave up worker");
        Ddroc second = Worker(Brisk);
        await AssertUndisturbed(coordinator);
        await second.Ends(0);
    }

    [UnixFact]
    public async Task With_no_worker_the_coordinator_exits_3()
    {
        Ddroc coordinator = await Coordinator(["--worker-timeout", "1"]);
        Assert.Contains("Only 0 of 1 workers joined", (await coordinator.Ends(3)).Error);
    }

    [UnixFact]
    public async Task A_worker_whose_coordinator_is_killed_exits_and_the_run_resumes_locally()
    {
        Ddroc coordinator = await Coordinator(Brisk), worker = Worker(Brisk);
        await UnderWay();
        coordinator.Signal("KILL");
        Assert.Contains("is gone", (await worker.Ends(3)).Error);
        Assert.Contains("Going on from", (await AssertUndisturbed(Start([.. job.Args(), "--out", "out", "--resume", "--json"]))).Error);
    }

    [UnixFact]
    public async Task Only_a_worker_with_a_certificate_of_the_users_authority_can_join()
    {
        using Authority ours = new(_scratch.Folder, "ours"), theirs = new(_scratch.Folder, "theirs");
        // The stranger trusts our authority, so it is the coordinator that must refuse.
        string both = _scratch.Write("both.pem", File.ReadAllText(ours.Pem) + File.ReadAllText(theirs.Pem));
        Ddroc coordinator = await Coordinator(["--worker-timeout", "200", .. ours.Issue("coordinator", ours.Pem)], horizon: 100_000);
        Ddroc bare = Worker("--worker-timeout", "5"), stranger = Worker(["--worker-timeout", "5", .. theirs.Issue("stranger", both)]);
        Assert.All([await bare.Ends(3), await stranger.Ends(3)], outcome => Assert.Contains("let this worker join", outcome.Error));

        Ddroc member = Worker(ours.Issue("member", ours.Pem));
        Assert.Single((await AssertUndisturbed(coordinator, horizon: 100_000)).Error.Split('\n'), line => line.EndsWith(" joined", StringComparison.Ordinal));
        Assert.Contains("played 200 replications", (await member.Ends(0)).Error);
    }

    [UnixFact(onlyWith: "DDROC_SOAK")]
    public async Task Nobody_is_given_up_while_every_core_is_saturated_for_over_a_minute()
    {
        // Each worker runs twice as many busy threads as there are cores, on a job that is some 80 s of work for two of them.
        int horizon = 20_000_000 * Environment.ProcessorCount;
        Ddroc coordinator = await Coordinator(["--workers", "2"], horizon);
        Ddroc[] workers = [.. Enumerable.Range(0, 2).Select(_ => Worker("--threads", $"{2 * Environment.ProcessorCount}"))];
        Assert.DoesNotContain("Gave up", (await coordinator.Ends(0)).Error);
        await Task.WhenAll(workers.Select(worker => worker.Ends(0)));
    }
}
