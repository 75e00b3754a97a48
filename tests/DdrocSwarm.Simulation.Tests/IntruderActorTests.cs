using Akka.Actor;
using Akka.TestKit;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>The intruder against tracks written by hand, on four sites in steps. A state's index is its site.</summary>
public class IntruderActorTests : ActorTests
{
    private static readonly SiteMap Map = MapGenerators.Complete(4);

    [Theory]
    // Met at his last instant; missed by one step; and the robot's being there as he starts does not count.
    [InlineData(2, new[] { 0, 1, 1, 2, 3, 3, 3, 3, 3, 3, 3, 3 }, 1, 1)]
    [InlineData(2, new[] { 0, 1, 1, 1, 2, 3, 3, 3, 3, 3, 3, 3 }, 1, 0)]
    [InlineData(0, new[] { 0, 1, 1, 1, 1, 3, 3, 3, 3, 3, 3, 3 }, 1, 0)]
    // The chances at steps 1 and 2 overlap the first strike, and that at step 9 could not be decided in time.
    [InlineData(2, new[] { 0, 0, 0, 2, 0, 1, 1, 1, 1, 0, 2, 3 }, 2, 1)]
    public void He_strikes_as_a_robot_arrives_and_never_twice_at_once(int site, int[] walk, int strikes, int met)
    {
        StrikeTally tally = Watch(PointAt(site, to: null, strikes), walk);

        Assert.Equal(new StrikeTally(strikes, 0, met), tally);
    }

    [Fact]
    public void A_watcher_of_departures_strikes_only_when_the_robot_takes_his_move()
    {
        StrikeTally tally = Watch(PointAt(2, to: 1, strikes: 2), [0, 2, 0, 1, 3, 3, 0, 0, 1, 2, 3, 3]);

        Assert.Equal(new StrikeTally(2, 0, 1), tally);
    }

    [Fact]
    public void Another_robot_of_the_patrol_can_meet_him_but_not_as_he_starts()
    {
        int[] first = [0, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1];
        int[] second = [2, 3, 3, 3, 3, 3, 3, 2, 3, 3, 3, 3];

        Assert.Equal(new StrikeTally(2, 0, 1), Watch(PointAt(2, to: 1, strikes: 2), first, second));
    }

    // After the move that he sees, two more each reach the site with chance 1/4.
    [Fact]
    public void Strikes_that_the_tracks_do_not_offer_are_staged()
    {
        StrikeTally tally = Watch(PointAt(2, to: 1, strikes: 10_000), [0, 1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3]);

        Assert.Equal(1, tally.Watched);
        Assert.Equal(9999, tally.Staged);
        Assert.Equal(1 - 0.75 * 0.75, tally.Met / 10_000.0, 4 * 0.005);
    }

    private static Patrol Uniform() => Patrol.FromMoves(
        [0, 1, 2, 3], Enumerable.Range(0, 16).Select(move => new Move(move / 4, move % 4, 0.25, 1)));

    /// <summary>He starts from site 0 and needs 3 steps. The move from there to a site has that site's index.</summary>
    private static StrikePoint PointAt(int site, int? to, int strikes) =>
        new(0, 0, site, Attack: 3, State: 0, Move: to, strikes, IsWatched: true, IsWeakest: true, LeastChance: 0);

    /// <summary>Shows him twelve steps of each robot, in two windows of which the second comes first.</summary>
    private StrikeTally Watch(StrikePoint point, params int[][] walks)
    {
        Plan plan = Planner.Evaluate(Map, Uniform(), Plans.Plain with { Robots = walks.Length });
        Schedule schedule = Plans.SetupOf(plan, new SimulationOptions { Horizon = 12 }).Schedule;
        WorldSetup setup = new(plan, schedule with { Strikes = new StrikeSchedule(1, [point]) });
        TestProbe monitor = CreateTestProbe();
        IActorRef intruder = Sys.ActorOf(IntruderActor.Props(setup, 0, monitor, TestActor));

        foreach (Window window in new Window[] { new(1, 2, 12), new(0, 0, 2) })
        {
            int[] steps = [.. Enumerable.Range((int)window.Start, (int)(window.End - window.Start))];
            double[] times = Array.ConvertAll(steps, step => (double)step);
            foreach ((int robot, int[] walk) in walks.Index())
            {
                int[] labels = Array.ConvertAll(steps, step => setup.Labels.Of(0, walk[step]));
                intruder.Tell(new Track(robot, window.Index, steps.Length, labels, times));
            }
            intruder.Tell(window);
        }

        Track[] passedOn = [.. monitor.ReceiveN(2 * walks.Length).Cast<Track>()];
        Assert.Equal(walks[0], passedOn.Where(track => track.Robot == 0).SelectMany(track => track.Sites));
        return Assert.Single(ExpectMsg<StrikesMade>().Tallies);
    }
}
