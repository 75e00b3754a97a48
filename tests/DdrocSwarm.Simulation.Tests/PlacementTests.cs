using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>One suite for every place that the actors can run in.</summary>
[Trait("Category", "Cluster")]
public class PlacementTests : ActorTests
{
    private const string SmallJob = "one robot to a precision";

    private static readonly Dictionary<string, Lazy<(Plan Plan, SimulationOptions Options)>> Jobs = new()
    {
        [SmallJob] = new(() => (Plans.Reversible(), new SimulationOptions { Precision = 0.03, Horizon = 3000 })),
        ["a team with a breakdown and an adversary that learns"] = new(TeamWithBreakdown),
        ["a shared team and an intruder who watches"] = new(WatchedTeam),
        ["a team that dwells, misses and runs late"] = new(RealTeam),
        ["3,000 sites, in chunks"] = new(Streets),
    };

    public static TheoryData<string, string> Cases => TheoryRows.Of(
        from place in new[] { "local", "replications", "robots" } from job in Jobs.Keys select (place, job));

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_result_is_byte_for_byte_that_of_one_thread(string place, string job)
    {
        (Plan plan, SimulationOptions options) = Jobs[job].Value;
        SimulationResult expected = await Simulate(plan, options with { Threads = 1 });
        Assert.True(expected.Agrees);
        SimulationResult actual = place == "local"
            ? await Simulate(plan, options with { Threads = 3 })
            : await SimulateOnTwoWorkers(plan, options, Enum.Parse<PlacementChoice>(place, ignoreCase: true));
        Assert.Equal(ResultFile.ToBytes(plan, expected), ResultFile.ToBytes(plan, actual));
        Assert.Equal(expected.Replay.Incidents.ToArray(), actual.Replay.Incidents.ToArray());
    }

    [Fact]
    public async Task Another_version_a_sick_worker_a_crash_and_a_failed_handshake_leave_the_result_unchanged()
    {
        (Plan plan, SimulationOptions options) = Jobs[SmallJob].Value;
        await using TestCluster cluster = new();
        (ClusterNode coordinator, ActorSystem system) = await cluster.StartCoordinator(version: "2.0.0");
        // This is what Akka does when an outgoing TLS handshake fails, and the coordinator must outlive it.
        _ = CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.UnknownReason.Instance);
        using SimulationRun run = new(plan, options, default);
        Task<SimulationResult> result =
            coordinator.CoordinateAsync(run, 1, PlacementChoice.Replications, null, default);

        ClusterNode old = await cluster.StartWorker("1.9.0");
        var refusal = await Assert.ThrowsAsync<InputException>(() => old.WorkAsync(1, default));
        Assert.Matches(@"2\.0\.0 and refuses .* 1\.9\.0", refusal.Cause);

        ClusterNode sick = await cluster.StartWorker("2.0.0");
        AgentFactory outOfMemory = FaultyAgentActor.Calling(_ => throw new InsufficientMemoryException());
        var dismissal = await Assert.ThrowsAsync<SimulationException>(() => sick.WorkAsync(1, default, outOfMemory));
        Assert.Contains("given this worker up: its replications keep crashing. The memory ran out.", dismissal.Message);

        ClusterNode unlucky = await cluster.StartWorker("2.0.0");
        await unlucky.WorkAsync(1, default, FaultyAgentActor.Crashing(replication: 5, times: 2));
        Assert.Equal(ResultFile.ToBytes(plan, await Simulate(plan, options)), ResultFile.ToBytes(plan, await result));
    }

    private static async Task<SimulationResult> SimulateOnTwoWorkers(
        Plan plan, SimulationOptions options, PlacementChoice placement)
    {
        await using TestCluster cluster = new();
        ClusterNode coordinator = (await cluster.StartCoordinator()).Node;
        Task<WorkDone> playedByFirst = (await cluster.StartWorker()).WorkAsync(1, default);
        Task<WorkDone> playedBySecond = (await cluster.StartWorker()).WorkAsync(1, default);
        using SimulationRun run = new(plan, options, default);
        SimulationResult result = await coordinator.CoordinateAsync(run, 2, placement, null, default);
        Assert.True((await playedByFirst).Replications + (await playedBySecond).Replications >= result.Replications);
        return result;
    }

    private static (Plan, SimulationOptions) WatchedTeam()
    {
        SiteMap map = MapGenerators.Ring(5);
        PlanOptions options = Plans.Plain with { Robots = 3, Watch = WatchKind.Departure, Attack = 5 };
        return (Planner.Evaluate(map, Walks.Random(map), options), new() { Replications = 6, Horizon = 3000 });
    }

    private static (Plan, SimulationOptions) RealTeam()
    {
        SiteMap map = MapGenerators.Ring(5).WithClock(Clock.Seconds);
        RobotConditions conditions = new() { Dwell = [1], Detection = [0.7], Jitter = 0.5 };
        PlanOptions options = Plans.Plain with { Robots = 2, Conditions = conditions };
        return (Planner.Evaluate(map, Walks.Random(map), options), new() { Replications = 6, Horizon = 3000 });
    }

    private static (Plan, SimulationOptions) TeamWithBreakdown()
    {
        PlanOptions team = Plans.Plain with { Robots = 3, Breakdowns = [new(1, 3000, 6000)] };
        SimulationOptions options = new()
        {
            Replications = 12,
            Adversaries = [Adversary.Adaptive, Adversary.Switching],
        };
        return (Planner.Solve(Maps.Random(15, 4, Clock.Seconds, 5), team), options);
    }

    private static (Plan, SimulationOptions) Streets()
    {
        SimulationOptions options = new() { Replications = 4, Horizon = 1e6, Rate = 0.01 };
        return (Plans.RandomWalk(MapGenerators.Streets(3000, 1)), options);
    }
}
