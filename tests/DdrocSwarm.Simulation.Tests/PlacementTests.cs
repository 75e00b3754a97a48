using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>One suite for every place that the actors can run in.</summary>
[Trait("Category", "Cluster")]
public class PlacementTests : ActorTests
{
    private static readonly Dictionary<string, Lazy<(Plan Plan, SimulationOptions Options)>> Jobs = new()
    {
        ["one robot to a precision"] = new(() => (Plans.Reversible(), new SimulationOptions { Precision = 0.03, Horizon = 3000 })),
        ["a team with a breakdown and an adversary that learns"] = new(() => (
            Planner.Solve(Maps.Random(15, 4, Clock.Seconds, 5), Plans.Plain with { Robots = 3, Breakdowns = [new(1, 3000, 6000)] }),
            new SimulationOptions { Replications = 12, Adversaries = [Adversary.Adaptive, Adversary.Switching] })),
        ["3,000 sites, in chunks"] = new(() => Streets(MapGenerators.Streets(3000, 1))),
    };

    public static TheoryData<string, string> Cases => TheoryRows.Of(
        from place in new[] { "local", "replications", "robots" } from job in Jobs.Keys select (place, job));

    private static (Plan, SimulationOptions) Streets(SiteMap map) =>
        (Planner.Evaluate(map, Walks.Random(map), Plans.Plain), new SimulationOptions { Replications = 4, Horizon = 1e6, Rate = 0.01 });

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_result_is_byte_for_byte_that_of_one_thread(string place, string job)
    {
        (Plan plan, SimulationOptions options) = Jobs[job].Value;
        SimulationResult expected = await new Simulator(Sys).SimulateAsync(plan, options with { Threads = 1 }), actual;
        Assert.True(expected.Agrees);
        if (place == "local")
            actual = await new Simulator(Sys).SimulateAsync(plan, options with { Threads = 3 });
        else
        {
            await using TestCluster cluster = new();
            ClusterNode coordinator = (await cluster.Start()).Node;
            Task<int>[] workers = [(await cluster.Start(coordinator)).Node.WorkAsync(1, default),
                (await cluster.Start(coordinator)).Node.WorkAsync(1, default)];
            using SimulationRun trial = new(plan, options, default);
            actual = await coordinator.CoordinateAsync(trial, 2, Enum.Parse<PlacementChoice>(place, ignoreCase: true), null, default);
            Assert.True((await Task.WhenAll(workers)).Sum() >= actual.Replications);
        }
        Assert.Equal(ResultFile.ToBytes(plan, expected), ResultFile.ToBytes(plan, actual));
        Assert.Equal(expected.Replay.Incidents.ToArray(), actual.Replay.Incidents.ToArray());
    }

    [Fact]
    public async Task Another_version_is_refused_by_name_and_neither_a_crash_nor_a_failed_handshake_changes_the_result()
    {
        (Plan plan, SimulationOptions options) = Jobs["one robot to a precision"].Value;
        await using TestCluster cluster = new();
        (ClusterNode coordinator, ActorSystem system) = await cluster.Start(version: "2.0.0");
        // This is what Akka does when an outgoing TLS handshake fails, and the coordinator must outlive it.
        _ = CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.UnknownReason.Instance);
        using SimulationRun trial = new(plan, options, default);
        Task<SimulationResult> run = coordinator.CoordinateAsync(trial, 1, PlacementChoice.Replications, null, default);
        ClusterNode old = (await cluster.Start(coordinator, "1.9.0")).Node;
        Assert.Matches(@"2\.0\.0 and refuses .* 1\.9\.0", (await Assert.ThrowsAsync<InputException>(() => old.WorkAsync(1, default))).Cause);
        await (await cluster.Start(coordinator, "2.0.0")).Node.WorkAsync(1, default, FaultyAgent.AgentFactory(victim: 5, times: 2));
        Assert.Equal(ResultFile.ToBytes(plan, await new Simulator(Sys).SimulateAsync(plan, options)), ResultFile.ToBytes(plan, await run));
    }
}
