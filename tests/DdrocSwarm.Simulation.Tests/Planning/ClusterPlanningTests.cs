using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

[Trait("Category", "Cluster")]
public class ClusterPlanningTests : ActorTests
{
    private static readonly PlanOptions Heading = Plans.Plain with { Kind = PatrolKind.Heading, Threads = 1 };

    [Fact]
    public async Task The_same_workers_refuse_bad_input_make_the_local_plan_and_then_simulate_it()
    {
        await using TestCluster cluster = new();
        ClusterNode coordinator = (await cluster.StartCoordinator()).Node;
        Task<WorkDone>[] workers =
            [(await cluster.StartWorker()).WorkAsync(1, default), (await cluster.StartWorker()).WorkAsync(1, default)];
        SiteMap map = Maps.Random(5, 2, Clock.Seconds, seed: 1);

        Plan plan;
        using (ClusterTaskRunner runner = coordinator.StartPlanning(workers: 2, default))
        {
            // The hub of a star gets every second visit, so no heading patrol visits all sites equally.
            PlanOptions impossible = Heading with { Visits = Visits.Uniform };
            Sweeper sweeper = new(Maps.Star(4), impossible, null, default) { Workers = runner };
            var refusal = await Assert.ThrowsAsync<InputException>(() => Task.Run(() => sweeper.OverRandomness([0.1])));
            var local = Assert.Throws<InputException>(() => Planner.Solve(Maps.Star(4), impossible));
            Assert.Equal(local.Message, refusal.Message);

            plan = await new Simulator(Sys).PlanOnAsync(runner, map, Heading, null, default);
        }
        Assert.Equal(PlanFile.ToBytes(Planner.Solve(map, Heading)), PlanFile.ToBytes(plan));

        SimulationOptions options = new() { Replications = 8, Horizon = 3000 };
        using SimulationRun run = new(plan, options, default);
        SimulationResult result =
            await coordinator.CoordinateAsync(run, 2, PlacementChoice.Replications, null, default);
        Assert.Equal(ResultFile.ToBytes(plan, await Simulate(plan, options)), ResultFile.ToBytes(plan, result));
        WorkDone[] done = await Task.WhenAll(workers);
        Assert.All(done, each => Assert.True(each.Tasks > 0));
        Assert.Equal(8, done.Sum(each => each.Replications));
    }
}
