using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class CatchSweepTests
{
    [Fact]
    public void On_a_star_the_sweep_reaches_the_known_greatest_chance_and_sets_the_baselines_beside_it()
    {
        // With three leaves and four steps, no memoryless patrol beats 1 − (2/3)², which the random walk reaches.
        const double greatest = 5.0 / 9;
        Link[] spokes = [new(0, 1, 1), new(0, 2, 1), new(0, 3, 1)];
        SiteMap star = SiteMap.FromLinks(["hub", "a", "b", "c"], spokes, Clock.Steps).TwoWay();
        PlanOptions options = new()
        {
            Ball = Ball.FromWeights([1, 6, 1, 1], radius: 0),
            Kind = PatrolKind.Directed,
            Attack = 4,
            Watch = WatchKind.Arrival,
            Bound = false,
        };
        CatchTarget[] targets = [CatchTarget.Max, CatchTarget.AtLeast(0.9), CatchTarget.AtLeast(0.45)];
        Sweep sweep = new Sweeper(star, options, null, default).OverCatch(targets);

        Assert.Equal([true, false, null], sweep.Points.Select(sweep.ReachesChance));
        Assert.True(sweep.Points[2].IsMax);
        Assert.InRange(sweep.Points[2].Value, 0.99 * greatest, greatest + 1e-12);
        Assert.True(sweep.Points[0].Plan.WorstCase < sweep.Points[2].Plan.WorstCase);
        Assert.Equal(greatest, ChanceOf("random walk"), 1e-9);
        // A lap takes six steps.
        Assert.Equal(0, ChanceOf("fixed tour"));
        Assert.InRange(ChanceOf("heading plan"), 1e-6, 1);

        double ChanceOf(string name) => sweep.References.Single(reference => reference.Name == name).Chance.Value;
    }

    [Fact]
    public void The_smallest_fleet_reaches_the_chance_and_one_fewer_does_not()
    {
        // Within two steps a robot reaches a given end of the path with chance 1/2 at best, and N with 1 − 1/2^N.
        Sweep sweep = SharedFleetsOnPath(attack: 2, CatchTarget.AtLeast(0.8));
        Assert.Equal(3, sweep.SmallestFleet);
        Assert.False(sweep.MeetsTargets(sweep.Points.Single(point => point.Value == 2).Plan));
    }

    [Fact]
    public void No_larger_fleet_is_tried_on_a_patrol_that_never_meets_him()
    {
        Sweep sweep = SharedFleetsOnPath(attack: 1, CatchTarget.AtLeast(0.8));
        Assert.Null(sweep.SmallestFleet);
        Assert.Single(sweep.Points);
    }

    private static Sweep SharedFleetsOnPath(double attack, CatchTarget target)
    {
        PlanOptions options = new()
        {
            Kind = PatrolKind.Directed,
            Team = TeamKind.Shared,
            Attack = attack,
            Watch = WatchKind.Arrival,
            Catch = target,
            Bound = false,
        };
        return new Sweeper(MapGenerators.Grid(1, 3), options, null, default).OverRobots([1], target: null);
    }
}
