using Akka.Actor;
using Akka.Cluster;
using DdrocSwarm.Formats;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli.Tests;

/// <summary>Faults, with real processes on 127.0.0.1.</summary>
[Collection("in process")]
[Trait("Category", "Cluster")]
public sealed class ClusterFaultTests(LongJob job) : IDisposable
{
    private static readonly string[] QuickGiveUp = ["--give-up-after", "5"];

    private readonly Scratch _scratch = new();
    private readonly List<Ddroc> _started = [];
    private StalledWorker _stalled;
    private string _address;

    public void Dispose()
    {
        _stalled?.Dispose();
        _started.ForEach(process => process.Dispose());
        _scratch.Dispose();
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task A_worker_killed_with_other_worlds_robots_on_it_changes_nothing()
    {
        string[] spreadRobots = ["--workers", "3", "--placement", "robots", .. QuickGiveUp];
        Ddroc coordinator = await StartCoordinator([.. job.Args(LongJob.ShortHorizon), .. spreadRobots]);
        Ddroc victim = StartWorker(QuickGiveUp);
        Ddroc survivor = StartWorker(QuickGiveUp);
        await SignalDuringRun(victim, "KILL");
        await coordinator.GivesUp(victim);
        await AssertUndisturbed(coordinator, LongJob.ShortHorizon);
        await survivor.Ends(0);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task A_worker_frozen_until_it_was_given_up_changes_nothing_and_learns_why()
    {
        Ddroc coordinator = await StartCoordinator([.. job.Args(), "--workers", "3", .. QuickGiveUp]);
        Ddroc frozen = StartWorker(QuickGiveUp);
        Ddroc other = StartWorker(QuickGiveUp);
        await SignalDuringRun(frozen, "STOP");
        await coordinator.GivesUp(frozen);
        frozen.Signal("CONT");
        await AssertUndisturbed(coordinator);
        await other.Ends(0);
        Assert.Contains("The coordinator has given this worker up", (await frozen.Ends(3)).Error);
    }

    [UnixFact]
    public async Task A_worker_with_too_little_memory_is_named_and_the_other_finishes_the_run()
    {
        string[] manyIncidents = ["--rate", "30000", "--horizon", "40", "--replications", "2"];
        Ddroc coordinator = await StartCoordinator(["simulate", job.Plan, .. manyIncidents, "--workers", "2"]);
        Ddroc sick = Start(["worker", "--join", _address], Ddroc.HeapLimit(mebibytes: 40));
        string sickAddress = await sick.SaysAddress("Joining");
        Ddroc healthy = StartWorker();

        Assert.Matches($"{sickAddress}: .* MB of memory", await coordinator.Says("Gave up worker"));
        Assert.Contains("Lower --rate", (await sick.Ends(3)).Error);
        Assert.Contains("played 2 replications", (await healthy.Ends(0)).Error);
        await coordinator.Says("Wrote result.json");
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task When_all_workers_are_lost_a_new_one_finishes_the_job()
    {
        Ddroc coordinator = await StartCoordinator([.. job.Args(), "--workers", "2", .. QuickGiveUp]);
        Ddroc first = StartWorker(QuickGiveUp);
        await SignalDuringRun(first, "KILL");
        await coordinator.GivesUp(first);
        Ddroc second = StartWorker(QuickGiveUp);
        await AssertUndisturbed(coordinator);
        await second.Ends(0);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task A_worker_of_another_version_is_refused_by_name_and_results_delivered_twice_count_once()
    {
        using RecordLog local = RecordLog.Open(Path.Combine(job.Local(), "checkpoint.bin"));
        Tally[] tallies = [.. local.Read().Skip(1).Take(40).Select(record => MessagePackCodec.Read<Tally>(record))];
        Ddroc coordinator = await StartCoordinator([.. job.Args(), "--workers", "2"]);

        // The tool has no switch for misbehaving, so these two workers live in this process.
        using ToolLog log = new(new Terminal(TextWriter.Null, TextWriter.Null));
        NodeSettings settings = NodeSettings.ForWorker(_address, listen: null, tls: null);
        using ActorHost old = new(log, settings with { Version = "0.0.1" });
        await Assert.ThrowsAsync<InputException>(() => old.Node.WorkAsync(1, default));
        Assert.Contains("it runs version 0.0.1", await coordinator.Says("Refused worker"));

        using ActorHost repeating = new(log, settings);
        Task<WorkDone> work = repeating.Node.WorkAsync(1, default);
        HoldRunMidway();
        IEnumerable<Member> members = Cluster.Get(repeating.System).State.Members;
        Peer coordinatorPeer = Peer.Of(members.Single(member => member.HasRole(NodeSettings.CoordinatorRole)));
        ActorSelection delivery = repeating.System.ActorSelection($"/user/{ReliableDeliveryActor.Name}");
        foreach (Tally tally in tallies.Concat(tallies))
            delivery.Tell(new SendToPeer(coordinatorPeer, new ReplicationCompleted(tally)));
        await _stalled.Leave();
        await AssertUndisturbed(coordinator);
        await work;
    }

    [UnixFact]
    public async Task With_no_worker_the_coordinator_exits_3()
    {
        Ddroc coordinator = await StartCoordinator([.. job.Args(), "--worker-timeout", "1"]);
        Assert.Contains("Only 0 of 1 workers joined", (await coordinator.Ends(3)).Error);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task A_worker_whose_coordinator_is_killed_exits_and_the_run_resumes_locally()
    {
        Ddroc coordinator = await StartCoordinator([.. job.Args(), "--workers", "2", .. QuickGiveUp]);
        Ddroc worker = StartWorker(QuickGiveUp);
        await SignalDuringRun(coordinator, "KILL");
        Assert.Contains("is gone", (await worker.Ends(3)).Error);
        Outcome resumed = await AssertUndisturbed(Start([.. job.Args(), "--out", "out", "--resume", "--json"]));
        Assert.Contains("Going on from", resumed.Error);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task Only_a_worker_whose_chain_leads_to_the_users_authority_can_join()
    {
        using TestAuthority ours = new(_scratch.Folder, "ours");
        using TestAuthority theirs = new(_scratch.Folder, "theirs");
        // Neither side has the other's intermediate, so each must send its own.
        using TestAuthority office = new(_scratch.Folder, "office", ours);
        using TestAuthority depot = new(_scratch.Folder, "depot", ours);
        string[] tls = office.Issue("coordinator").Trusting(ours.Pem);
        string[] patient = ["--worker-timeout", "200"];
        Ddroc coordinator = await StartCoordinator([.. job.Args(LongJob.ShortHorizon), .. patient, .. tls]);

        // The stranger trusts our authority, so it is the coordinator that must refuse.
        string both = _scratch.Write("both.pem", File.ReadAllText(ours.Pem) + File.ReadAllText(theirs.Pem));
        Ddroc withoutTls = StartWorker("--worker-timeout", "5");
        Ddroc stranger = StartWorker(["--worker-timeout", "5", .. theirs.Issue("stranger").Trusting(both)]);
        Assert.Contains("let this worker join", (await withoutTls.Ends(3)).Error);
        Assert.Contains("let this worker join", (await stranger.Ends(3)).Error);

        Ddroc member = StartWorker(depot.Issue("member").Trusting(ours.Pem));
        string[] lines = (await AssertUndisturbed(coordinator, LongJob.ShortHorizon)).Error.Split('\n');
        Assert.Single(lines, line => line.EndsWith(" joined", StringComparison.Ordinal));
        Assert.Single(lines, line => line.Contains("'CN=stranger' comes from another authority, 'CN=theirs'"));
        Assert.Contains("played 200 replications", (await member.Ends(0)).Error);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task Nobody_is_given_up_while_every_core_is_saturated_for_over_a_minute()
    {
        string[] endless = ["simulate", job.Plan, "--precision", "1e-9", "--horizon", "5e6"];
        Ddroc coordinator = await StartCoordinator([.. endless, "--workers", "2"]);
        string[] saturating = ["--threads", $"{2 * Environment.ProcessorCount}"];
        Ddroc[] workers = [StartWorker(saturating), StartWorker(saturating)];
        // The pauses between lines of progress grow from 2 s to 10 s, so eleven of them span 64 s or more.
        for (int line = 0; line < 11; line++)
            await coordinator.Says("replications on 2 workers");
        coordinator.Signal("TERM");
        Assert.DoesNotContain("Gave up", (await coordinator.Ends(130)).Error);
        foreach (Ddroc worker in workers)
            Assert.Contains("coordinator stopped", (await worker.Ends(3)).Error);
    }

    // Each machine has a home of its own, and with it its own store of intermediate certificates.
    private Ddroc Start(string[] args, string shell = "true")
    {
        string home = Directory.CreateDirectory(_scratch[$"home-{_started.Count}"]).FullName;
        _started.Add(new Ddroc(_scratch.Folder, args, $"export HOME='{home}'; {shell}"));
        return _started[^1];
    }

    private async Task<Ddroc> StartCoordinator(string[] args)
    {
        Ddroc coordinator = Start([.. args, "--out", "out", "--listen", "127.0.0.1:0", "--json"]);
        _address = await coordinator.SaysAddress("Listening on");
        return coordinator;
    }

    private Ddroc StartWorker(params string[] options) =>
        Start(["worker", "--join", _address, "--threads", "1", .. options]);

    /// <summary>Adds a stalled worker, which --workers must count, and waits for the others' first results.</summary>
    private void HoldRunMidway()
    {
        _stalled = new StalledWorker(_address);
        Ddroc.WaitForLength(_scratch["out/checkpoint.bin"], 10_000);
    }

    private Task SignalDuringRun(Ddroc process, string signal)
    {
        HoldRunMidway();
        process.Signal(signal);
        return _stalled.Leave();
    }

    private async Task<Outcome> AssertUndisturbed(Ddroc coordinator, int horizon = LongJob.UsualHorizon)
    {
        Outcome outcome = await coordinator.Ends(0);
        job.AssertResult(_scratch["out/result.json"], horizon);
        Assert.Equal(File.ReadAllText(_scratch["out/result.json"]), outcome.Out);
        return outcome;
    }
}
