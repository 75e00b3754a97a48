using Akka.Actor;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Each actor of an event-driven world by itself, and the radio between them.</summary>
public class EventActorTests : EventTests
{
    [Fact]
    public void A_robot_reports_its_visit_and_avoids_the_site_that_another_has_just_visited()
    {
        CompareOptions sebs = PlanAlone with { Rules = [PatrolRule.Sebs] };
        Trial trial = TrialOf(Plans.RandomWalk(Ring, robots: 2), sebs, index: 1);
        int site = trial.FirstVisitOf(0).Site;
        int[] neighbours = [(site + 1) % 12, (site + 11) % 12];
        double now = trial.Start + 50;
        foreach (int visited in neighbours)
        {
            IActorRef robot = Sys.ActorOf(RobotActor.Props(trial, 0));
            robot.Tell(new Turn(now, [new StatusReport(1, now - 1, visited, Step.Nowhere, true, null)]), TestActor);
            int other = neighbours.Single(neighbour => neighbour != visited);
            StatusReport report = new(0, now, site, other, IsAtWork: true, Lag: null);
            Assert.Equal(new Decision(Step.Move(other, 10), report), ExpectMsg<Decision>());
        }
    }

    [Fact]
    public void A_robot_waits_for_one_that_is_late_and_then_goes_on()
    {
        Trial trial = TrialOf(Team(TeamKind.Spaced, 2), PlanAlone);
        double due = trial.FirstVisitOf(0).Time;
        IActorRef robot = Sys.ActorOf(RobotActor.Props(trial, 0));
        robot.Tell(new Turn(due, [new StatusReport(1, due, 0, 1, true, new TimetableLag(0, 7))]), TestActor);
        Step wait = ExpectMsg<Decision>().Step;
        Assert.Equal(StepKind.Wait, wait.Kind);
        Near.Equal(7, wait.Time, 1e-9);
        robot.Tell(new Turn(due + 7, []), TestActor);
        Assert.Equal(StepKind.Move, ExpectMsg<Decision>().Step.Kind);
    }

    [Fact]
    public void The_planner_hands_out_new_patrols_when_a_robot_falls_silent_and_when_it_is_heard_again()
    {
        Plan plan = Team(TeamKind.Zones, 2, new Breakdown(1, 500, 900));
        Trial trial = TrialOf(plan, PlanAlone with { Silence = 60 });
        IActorRef planner = Sys.ActorOf(RosterPlannerActor.Props(trial));

        Assert.Equal(0, RosterAt(0, speakers: [0, 1]).Version);
        Assert.Equal(0, RosterAt(60, speakers: [0]).Version);
        Roster alone = RosterAt(61, speakers: [0]);
        Assert.Null(alone.Posts[1]);
        Assert.Equal(Ring.Count, alone.Posts[0].Patrol.Chain.States.Distinct().Count());
        Assert.Same(alone, RosterAt(70, speakers: []));
        Roster whole = RosterAt(80, speakers: [1]);
        Assert.Equal(2, whole.Version);
        Assert.Equal(trial.Setup.FirstRoster.Posts, whole.Posts);

        Roster RosterAt(double time, int[] speakers)
        {
            RadioMessage[] heard = [.. speakers.Select(robot => new StatusReport(robot, time, 0, 1, true, null))];
            planner.Tell(new Turn(time, heard), TestActor);
            return (Roster)ExpectMsg<Decision>().Broadcast;
        }
    }

    [Fact]
    public void A_world_hands_its_parent_one_tally_and_stops()
    {
        Trial trial = TrialOf(Plans.Ring(6), PlanAlone with { Horizon = 60 }, index: 3);
        IActorRef world = ChildActorOf(EventWorldActor.Props(trial));
        Tally tally = ExpectMsg<Finished>().Tally;
        Assert.Equal(3, tally.Replication);
        Near.Equal(Enumerable.Repeat(2.5, 6), tally.Trial.Delays, 1e-12);
        Watch(world);
        ExpectTerminated(world);
    }

    [Fact]
    public async Task A_rule_that_leaves_the_map_ends_the_run_with_its_name()
    {
        CompareOptions options = PlanAlone with { Rules = [new("leaper", () => new Leaper())], Horizon = 10 };
        var failure = await Assert.ThrowsAsync<SimulationException>(() => Compare(Plans.Ring(6), options));
        Assert.Contains("The rule 'leaper' chose site 99", failure.Message);
    }

    [Fact]
    public void The_radio_delays_every_message_and_loses_it_for_each_listener_apart()
    {
        const int Sent = 10_000;
        Radio radio = new(stations: 3, delay: 5, loss: 0.3, new Outages(Plans.Ring(3)), new RandomStream(1));
        for (int k = 0; k < Sent; k++)
            radio.Broadcast(sender: 0, time: 1, new Roster(k, []));
        Assert.Empty(radio.Collect(1, 5.9));
        Assert.Empty(radio.Collect(0, 6));
        RadioMessage[] first = radio.Collect(1, 6);
        // Four standard deviations are at most 200.
        Assert.InRange(first.Length, 0.7 * Sent - 200, 0.7 * Sent + 200);
        Assert.InRange(first.Intersect(radio.Collect(2, 6)).Count(), 0.49 * Sent - 200, 0.49 * Sent + 200);
    }

    private sealed class Leaper : IPatrolRule
    {
        public int NextSite(RobotView robot) => 99;
    }
}
