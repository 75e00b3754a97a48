using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation.Tests;

public class AgreementTests : ActorTests
{
    private static readonly SimulationOptions Quick = new() { Precision = 0.02, Horizon = 20_000 };

    public static TheoryData<TeamKind, Clock, int> Teams => TheoryRows.Of(
        from team in new[] { TeamKind.Shared, TeamKind.Zones }
        from clock in Enum.GetValues<Clock>()
        from robots in new[] { 2, 4, 16 }
        select (team, clock, robots));

    [Theory]
    [InlineData(Clock.Steps, 4.5)]
    [InlineData(Clock.Seconds, 5)]
    public async Task A_fixed_tour_gives_half_a_lap_and_an_idleness_of_one(Clock clock, double delay)
    {
        SimulationResult result = await Simulate(Plans.Ring(10, clock: clock), Quick);

        AssertAgrees(result);
        Assert.All(result.Adversaries, adversary => Near.Equal(delay, adversary.Measured.Value.Mean, 0.01));
        Near.Equal([10, 0, 10], [result.Idleness.Mean.Mean, result.Idleness.Deviation, result.Idleness.Maximum], 1e-9);
        Near.Equal(clock == Clock.Steps ? 9 : 9.5, result.Adversaries[0].Quantiles[1].Measured.Mean, 0.01);
    }

    [Fact]
    public async Task Idleness_on_a_complete_graph_is_one_step_and_a_geometric_wait()
    {
        SimulationResult result = await Simulate(Plans.RandomWalk(MapGenerators.Complete(6)), Quick);

        foreach (Idleness idle in result.Sites.Select(site => site.Idleness).Append(result.Idleness))
            Near.Equal([6, Math.Sqrt(20)], [idle.Mean.Mean, idle.Deviation], 0.015);
    }

    [Theory]
    [InlineData(PatrolKind.Reversible, 0.1)]
    [InlineData(PatrolKind.Directed, 0.1)]
    [InlineData(PatrolKind.Heading, 0.1)]
    [InlineData(PatrolKind.Heading, 0)]
    public async Task Every_kind_of_patrol_is_confirmed_in_seconds(PatrolKind kind, double randomness)
    {
        SiteMap map = Maps.Random(14, 6, Clock.Seconds, 2);
        Plan plan = Planner.Solve(map, Plans.Plain with { Kind = kind, Randomness = randomness });

        AssertAgrees(await Simulate(plan, Quick with { Horizon = 100_000 }));
    }

    [Theory]
    [MemberData(nameof(Teams))]
    public async Task Teams_are_confirmed(TeamKind team, Clock clock, int robots)
    {
        Plan plan = Planner.Solve(Maps.Random(36, 10, clock, 3), Plans.Plain with { Team = team, Robots = robots });

        AssertAgrees(await Simulate(plan, Quick with { Horizon = 10_000 }));
    }

    [Fact]
    public async Task All_adversaries_run_at_once_and_the_adaptive_one_climbs_toward_the_worst_case()
    {
        Plan plan = Planner.Solve(Maps.Path(10), Plans.Plain with { Ball = Ball.FromWorst(10, 2) });
        Adversary[] all =
        [
            Adversary.Worst, Adversary.Saddle, Adversary.Nominal, Adversary.Random, Adversary.Random,
            Adversary.Switching, Adversary.Adaptive, Adversary.FromWeights("end", [1, .. new double[9]]),
        ];

        SimulationResult result = await Simulate(plan, new SimulationOptions { Adversaries = [.. all] });

        AssertAgrees(result);
        Dictionary<string, AdversaryResult> by = result.Adversaries.ToDictionary(adversary => adversary.Name);
        Near.Equal(
            [plan.WorstCase, plan.WorstCase, plan.NominalDelay, plan.Delays[0]],
            [by["worst"].Theory.Value, by["saddle"].Theory.Value, by["nominal"].Theory.Value, by["end"].Theory.Value],
            1e-5);
        Assert.NotEqual(by["random"].Theory, by["random-2"].Theory);
        Assert.InRange(by["switching"].Theory.Value, plan.Delays.Min(), 0.99 * plan.WorstCase);
        Assert.Equal("end", Assert.Single(result.Adversaries, adversary => !adversary.InBall).Name);
        Assert.Null(by["adaptive"].Theory);
        Near.Equal(plan.NominalDelay, by["adaptive"].Epochs[0].Mean, 0.05);
        Near.Equal(plan.WorstCase, by["adaptive"].Epochs[^1].Mean, 0.05);
    }

    [Theory]
    [InlineData(1.05)]
    [InlineData(0.95)]
    public async Task False_claims_are_caught_and_change_no_measurement(double factor)
    {
        Plan plan = Plans.Reversible();
        SimulationOptions options = new() { Replications = 64, Horizon = 40_000, Rate = 0.1, MeasureOnly = true };

        SimulationResult honest = await Simulate(plan, options);
        SimulationResult lying = await Simulate(Plans.Claiming(plan, _ => factor), options);

        Assert.True(honest.Agrees);
        Assert.False(lying.Agrees);
        foreach ((AdversaryResult first, AdversaryResult second) in honest.Adversaries.Zip(lying.Adversaries))
            Near.Equal(first.Measured.Value.Mean, second.Measured.Value.Mean, 1e-12);
    }

    [Fact]
    public async Task False_delays_at_two_sites_are_caught_though_their_mean_is_true()
    {
        Plan plan = Plans.Claiming(Plans.Ring(10), site => site switch { 2 => 1.1, 7 => 0.9, _ => 1 });

        SimulationResult result = await Simulate(plan, Quick with { Adversaries = [Adversary.Nominal] });

        Assert.True(result.Adversaries[0].Agrees);
        Assert.False(result.Agrees);
        Assert.Equal([2, 7], Enumerable.Range(0, 10).Where(site => result.Sites[site].Agrees == false));
    }

    [Fact]
    public async Task The_distribution_and_visit_tests_catch_a_robot_that_follows_another_chain()
    {
        SiteMap map = MapGenerators.Complete(5);
        Plan other = Planner.Evaluate(map, Maps.RandomChain(map, 1, 1), Plans.Plain);
        using SimulationRun run = new(Plans.RandomWalk(map), Quick, default);

        SimulationResult result = await run.RunAsync(Sys, RunnerOfOtherChain, null, default);

        Assert.NotEqual(0, CheckOf(result, CheckNames.Distribution).Failed);
        Assert.NotEqual(0, CheckOf(result, CheckNames.Visits).Failed);

        Props RunnerOfOtherChain(IActorRef coordinator) =>
            RunnerActor.Props(new WorldSetup(other, run.Schedule), 2, coordinator, WorldActor.LocalAgents);
    }

    [Theory]
    [InlineData(Clock.Steps, TeamKind.Zones, 0.1)]
    [InlineData(Clock.Seconds, TeamKind.Zones, 0)]
    [InlineData(Clock.Seconds, TeamKind.Shared, 0)]
    public async Task Each_phase_of_a_breakdown_agrees_with_its_own_plan_and_no_incident_is_lost(
        Clock clock, TeamKind team, double randomness)
    {
        Plan plan = Planner.Solve(Maps.Random(15, 4, clock, 5), Plans.Plain with
        {
            Robots = 3,
            Team = team,
            Randomness = randomness,
            Breakdowns = [new(1, 50, 9000), new(0, 4000, 4100), new(2, 4000, 4100)],
        });
        SimulationOptions options = new()
        {
            Replications = 200,
            Rate = 0.2,
            Adversaries = [Adversary.Worst, Adversary.Adaptive, Adversary.Nominal],
        };

        SimulationResult result = await Simulate(plan, options);

        Assert.True(result.Agrees);
        Assert.Equal([3, 2, 0, 2, 3], result.Phases.Select(phase => phase.Robots));
        Assert.Equal([3, 3, 0, 3, 3], result.Phases.Select(phase => phase.Steady.Length));
        Assert.Equal([0, 15, 0, 15, 15], result.Phases.Select(phase => phase.Sites.Count(site => site.Agrees == true)));
        foreach (PhaseResult phase in result.Phases)
        {
            long incidents = phase.Whole[0].Incidents;
            Assert.Equal(200 * 0.2 * (phase.End - phase.Start), incidents, 4.5 * Math.Sqrt(incidents));
        }
        Assert.True(result.Phases[1].Steady[0].Measured.Value.Low > result.Phases[0].Steady[0].Measured.Value.High);
        Assert.True(result.Phases[2].Whole[0].Measured.Value.Mean > 50);
        Plan reread = PlanFile.FromBytes(PlanFile.ToBytes(plan), "plan");
        SimulationResult again = await Simulate(reread, options with { Threads = 1 });
        Assert.Equal(ResultFile.ToBytes(plan, result), ResultFile.ToBytes(plan, again));
    }

    [Fact]
    public async Task Ten_thousand_agents_agree_with_the_theory()
    {
        SimulationOptions options = new() { Replications = 4, Horizon = 128, Rate = 100 };

        SimulationResult result = await Simulate(Plans.Ring(5000, robots: 10_000), options);

        AdversaryResult nominal = result.Adversaries[1];
        Assert.Equal(4 * 128 * 10_000, result.Moves);
        Near.Equal(Enumerable.Range(1, 100).Sum(t => Math.Pow(1 - t / 5000.0, 10_000)), nominal.Theory.Value, 1e-9);
        Near.Equal(nominal.Theory.Value, nominal.Measured.Value.Mean, 0.1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-11)]
    public async Task A_chain_too_slow_to_simulate_is_refused_whatever_it_claims(double factor)
    {
        Move[] flows = [new(0, 0, 1, 1), new(0, 1, 1e-12, 1), new(1, 0, 1e-12, 1), new(1, 1, 1, 1)];
        Plan slow = Planner.Evaluate(Maps.Path(2), Patrol.FromFlows([0, 1], flows), Plans.Plain);

        InputException refusal = await Assert.ThrowsAsync<InputException>(
            () => Simulate(Plans.Claiming(slow, _ => factor), new SimulationOptions()));

        Assert.Contains("moves", refusal.Cause);
    }
}
