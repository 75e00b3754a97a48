using DdrocSwarm.Formats;
using DdrocSwarm.Simulation;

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
        Ddroc coordinator = await Coordinator(["--workers", "2", "--placement", "robots", .. Brisk], horizon: 100_000),
        victim = Worker(Brisk), survivor = Worker(Brisk);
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
    public async Task A_worker_of_another_version_is_refused_by_name_and_results_delivered_twice_count_once()
    {
        using RecordLog local = RecordLog.Open(Path.Combine(job.Local(), "checkpoint.bin"));
        Tally[] tallies = [.. local.Read().Skip(1).Select(record => MessagePackCodec.Read<Tally>(record))];
        Ddroc coordinator = await Coordinator([]);

        // The tool has no switch for misbehaving, so these two workers live in this process.
        using ToolLog log = new(new Terminal(TextWriter.Null, TextWriter.Null));
        using ActorHost old = new(log, NodeSettings.ForWorker(_address, null, null) with { Version = "0.0.1" });
        await Assert.ThrowsAsync<InputException>(() => old.Node.WorkAsync(1, default));
        Assert.Contains("it runs version 0.0.1", await coordinator.Says("Refused worker"));

        using ActorHost eager = new(log, NodeSettings.ForWorker(_address, null, null));
        Task<int> work = eager.Node.WorkAsync(1, default);
        await UnderWay();
        Peer boss = Peer.Of(Akka.Cluster.Cluster.Get(eager.System).State.Members.Single(member => member.HasRole(NodeSettings.CoordinatorRole)).UniqueAddress);
        foreach (Tally tally in tallies[..40].Concat(tallies[..40]))
            eager.System.ActorSelection($"/user/{ReliableDeliveryActor.Name}").Tell(new SendToPeer(boss, new ReplicationCompleted(tally)));
        await AssertUndisturbed(coordinator);
        await work;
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
        Ddroc coordinator = Start([.. job.Args()[..2], "--precision", "1e-9", "--horizon", "5e6", "--out", "out", "--listen", "127.0.0.1:0", "--workers", "2"]);
        _address = (await coordinator.Says("Listening on")).Split(' ')[^1];
        Ddroc[] workers = [.. Enumerable.Range(0, 2).Select(_ => Worker("--threads", $"{2 * Environment.ProcessorCount}"))];
        // The job never ends, and the pauses between lines of progress grow from 2 s to 10 s, so eleven of them span 64 s or more.
        for (int line = 0; line < 11; line++)
            await coordinator.Says("replications on 2 workers");
        coordinator.Signal("TERM");
        Assert.DoesNotContain("Gave up", (await coordinator.Ends(130)).Error);
        Assert.All(await Task.WhenAll(workers.Select(worker => worker.Ends(3))), outcome => Assert.Contains("coordinator stopped", outcome.Error));
    }
}
