using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Robots that talk, charge and cover for each other.</summary>
public class ReactingTeamTests : EventTests
{
    private static readonly CompareOptions Charging =
        PlanAlone with { Battery = new(1500, 500), Docks = ["s0"], Replications = 8 };

    [Fact]
    public async Task Talking_holds_a_spaced_team_near_its_plan_and_a_dead_radio_lets_it_bunch()
    {
        Plan plan = Team(TeamKind.Spaced, 4);
        CompareOptions late = PlanAlone with { Conditions = new() { Jitter = 0.2 }, Replications = 16 };
        MeasuredPatrol talking = await Measure(plan, late);
        MeasuredPatrol patchy = await Measure(plan, late with { MessageLoss = 0.95 });
        MeasuredPatrol deaf = await Measure(plan, late with { MessageLoss = 1 });
        Assert.InRange(talking.NominalDelay.Mean, plan.NominalDelay, 1.2 * plan.NominalDelay);
        AssertClearlyBelow(talking.NominalDelay, patchy.NominalDelay);
        AssertClearlyBelow(patchy.NominalDelay, deaf.NominalDelay);
        Assert.Equal(0, deaf.Waiting.Mean);
    }

    [Fact]
    public async Task Sebs_gains_from_its_radio()
    {
        Plan plan = Plans.RandomWalk(MapGenerators.Streets(16, 1), robots: 3);
        CompareOptions sebs = PlanAlone with { Rules = [PatrolRule.Sebs], Replications = 8 };
        MeasuredPatrol deaf = await Measure(plan, sebs with { MessageLoss = 1 });
        AssertClearlyBelow((await Measure(plan, sebs)).NominalDelay, deaf.NominalDelay);
    }

    [Theory]
    [InlineData(TeamKind.Zones)]
    [InlineData(TeamKind.Spaced)]
    public async Task Those_at_work_cover_for_one_that_charges(TeamKind team)
    {
        Plan plan = Team(team, 3);
        MeasuredPatrol covering = await Measure(plan, Charging);
        MeasuredPatrol deaf = await Measure(plan, Charging with { MessageLoss = 1 });
        AssertClearlyBelow(covering.NominalDelay, deaf.NominalDelay);
        // Charging takes a third as long as the running that it pays for.
        AssertMeasures(0.25, covering.Charging);
        Assert.InRange(covering.LowestCharge.Value, 0, 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_team_takes_turns_at_the_dock(int replication)
    {
        Trial trial = TrialOf(Plans.RandomWalk(Ring, robots: 3), Charging, replication);
        (double Start, double End)[] stops = [.. Play(trial)
            .Where(turn => turn.Step.Kind == StepKind.Charge)
            .Select(turn => (turn.Time, turn.Time + turn.Step.Time))];
        Assert.True(stops.Length >= 12);
        Assert.All(stops.Zip(stops.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));
    }

    [Fact]
    public void No_robot_runs_flat_on_one_way_maps_with_the_least_battery_that_is_accepted()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            Plan plan = Plans.RandomWalk(Maps.RandomOneWay(14, 5, Clock.Seconds, seed), robots: 1 + seed % 2);
            CompareOptions options = TightestBattery(plan);
            Trial trial = TrialOf(plan, options, index: seed % 3);
            double[] runSinceCharge = new double[plan.Robots];
            HashSet<int> visited = [];
            foreach ((int robot, int site, _, Step step) in Play(trial))
            {
                visited.Add(site);
                if (step.Kind == StepKind.Charge)
                {
                    Assert.Contains(plan.Map.Sites[site], options.Docks);
                    runSinceCharge[robot] = 0;
                    continue;
                }
                runSinceCharge[robot] += plan.Map.Links[plan.Map.IndexOf(site, step.To)].Time + 1;
                Assert.InRange(runSinceCharge[robot], 0, options.Battery.Value.Run + 1e-6);
            }
            Assert.Equal(plan.Map.Count, visited.Count);
        }
    }

    [Theory]
    [InlineData(119, "s0", "on its way to 's6'")]
    [InlineData(59, "s0,s6", "between the docks 's0' and 's6'")]
    [InlineData(500, "attic", "no site 'attic'")]
    public void A_map_on_which_a_robot_must_run_flat_is_refused(double run, string docks, string cause)
    {
        // Two long links part the ring into halves, each of which its own dock could serve.
        SiteMap map = docks.Contains(',') ? Ring.WithLinks(Ring.Links.Select(Barrier)) : Ring;
        CompareOptions options = Charging with { Battery = new(run, 10), Docks = [.. docks.Split(',')] };
        var refusal = Assert.Throws<InputException>(() => TrialOf(Plans.RandomWalk(map), options));
        Assert.Contains(cause, refusal.Cause);

        static Link Barrier(Link link) => link with { Time = link.From + link.To is 5 or 17 ? 100 : 1 };
    }

    [Fact]
    public void A_team_that_would_need_too_many_plans_to_cover_for_charging_is_refused()
    {
        Plan plan = Team(TeamKind.Zones, 2);
        IEnumerable<Patrol> patrols = plan.Patrols.Select(patrol => patrol.WithRobots(100));
        Plan crowded = new(Ring, plan.Ball, [.. patrols], plan.Delays, plan.Status);
        var refusal = Assert.Throws<InputException>(() => TrialOf(crowded, Charging with { Battery = new(500, 500) }));
        Assert.Contains("smaller teams, and the limit is 64", refusal.Cause);
    }

    [Fact]
    public async Task The_later_a_breakdown_is_noticed_the_longer_its_zone_waits()
    {
        Plan plan = Team(TeamKind.Zones, 3, new Breakdown(1, 500, Back: null));
        CompareOptions options = PlanAlone with { Horizon = 2000, Replications = 8 };
        MeasuredPatrol atOnce = await Measure(plan, options);
        MeasuredPatrol bySilence = await Measure(plan, options with { Silence = 400 });
        MeasuredPatrol never = await Measure(plan, options with { MessageLoss = 1 });
        Assert.InRange(atOnce.NominalDelay.Mean, plan.NominalDelay, 1.1 * plan.Phases[0].Plan.NominalDelay);
        AssertClearlyBelow(atOnce.NominalDelay, bySilence.NominalDelay);
        Assert.Empty(bySilence.Abandoned);
        Assert.Equal(plan.Patrols[1].States.Distinct().Order(), never.Abandoned);
        Assert.Equal(double.PositiveInfinity, never.WorstCase.High);
    }

    private static CompareOptions TightestBattery(Plan plan)
    {
        CompareOptions options = new()
        {
            Conditions = new() { Dwell = [1], Jitter = 0.5 },
            Docks = ["s0", "s5", "s9"],
            Horizon = 3000,
        };
        for (double run = 10; ; run++)
        {
            options = options with { Battery = new(run, 20) };
            if (Record.Exception(() => TrialOf(plan, options)) is not InputException)
                return options;
        }
    }

    /// <summary>Plays a trial that has no planner without any actors, and lists each robot's steps.</summary>
    private static IEnumerable<(int Robot, int Site, double Time, Step Step)> Play(Trial trial)
    {
        EventWorld world = new(trial);
        IEnumerable<int> robots = Enumerable.Range(0, trial.Setup.Robots);
        RobotController[] controllers = [.. robots.Select(robot => new RobotController(trial, robot))];
        int[] sites = [.. robots.Select(robot => trial.FirstVisitOf(robot).Site)];
        while (world.NextTurn() is { } turn)
        {
            int robot = world.Current;
            Decision decision = controllers[robot].Decide(turn);
            yield return (robot, sites[robot], turn.Time, decision.Step);
            if (decision.Step.Kind == StepKind.Move)
                sites[robot] = decision.Step.To;
            world.Apply(decision);
        }
    }
}
