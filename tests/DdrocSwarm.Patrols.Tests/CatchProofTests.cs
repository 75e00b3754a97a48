using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols.Tests;

public class CatchProofTests
{
    public static TheoryData<int, WatchKind> SeedsAndWatchers => new()
    {
        { 1, WatchKind.Departure },
        { 2, WatchKind.Arrival },
        { 3, WatchKind.Departure },
        { 4, WatchKind.Arrival },
    };

    [Theory]
    [MemberData(nameof(SeedsAndWatchers))]
    public void With_times_that_share_no_tick_the_chance_is_below_the_true_one_by_under_a_percent(
        int seed, WatchKind watch)
    {
        SiteMap map = Maps.Random(5, 1, Clock.Seconds, seed);
        Patrol patrol = Maps.RandomChain(map, copies: 2, seed);
        double?[] attack = [41, null, 37.5, 44, 40];

        CatchProof proof = Prove(patrol, attack, watch, Clock.Seconds);

        double truth = CatchByPaths.Least(patrol, attack, watch);
        Assert.InRange(truth, 1e-4, 0.9);
        Assert.InRange(proof.Lower, 0.99 * truth, truth * (1 + 1e-12));
        Assert.True(proof.Upper >= truth * (1 - 1e-12) && proof.IsTight);
        double atWeakest = CatchByPaths.AtEachStart(patrol, proof.Site, attack[proof.Site].Value, watch)[proof.Start];
        Near.Equal(truth, atWeakest, 0.01);
    }

    [Theory]
    [MemberData(nameof(SeedsAndWatchers))]
    public void In_steps_the_chance_is_exact(int seed, WatchKind watch)
    {
        Patrol patrol = Maps.RandomChain(Maps.RandomOneWay(11, 9, Clock.Steps, seed), copies: 1, seed);
        double?[] attack = [.. Enumerable.Range(0, 11).Select(site => (double?)(12.5 + site % 3))];

        CatchProof proof = Prove(patrol, attack, watch, Clock.Steps);

        Near.Equal(CatchByPaths.Least(patrol, attack, watch), proof.Lower, 1e-12);
        Assert.Equal(proof.Lower, proof.Upper);
        Assert.True(proof.Lower > 0);
    }

    [Fact]
    public void A_visit_at_the_last_instant_counts_and_one_at_the_first_does_not()
    {
        // From the centre each leaf is 0.3 away, so a leaf just left is reached again after 0.6 with chance a half.
        SiteMap map = SiteMap.FromLinks(Maps.Names(3), [new(0, 1, 0.3), new(0, 2, 0.3)], Clock.Seconds).TwoWay();
        Patrol walk = Walks.Random(map);

        Assert.Equal(0.5, Prove(walk, [null, 0.6, 0.6], WatchKind.Arrival, Clock.Seconds).Lower);
        Assert.Equal(0, Prove(walk, [null, 0.599, 0.599], WatchKind.Arrival, Clock.Seconds).Upper);
    }

    [Fact]
    public void Robots_that_share_a_chain_must_all_miss()
    {
        Patrol walk = Walks.Random(MapGenerators.Complete(5)).WithRobots(3);

        CatchProof proof = Prove(walk, [6, 6, 6, 6, 6], WatchKind.Departure, Clock.Steps);

        // The first move is seen to go elsewhere. Each of the five later ones finds him with chance a quarter.
        Near.Equal(1 - Math.Pow(0.75, 15), proof.Lower, 1e-12);
    }

    [Fact]
    public void A_proof_cut_short_still_holds_and_owns_up_to_its_gap()
    {
        Patrol patrol = Maps.RandomChain(Maps.Random(5, 1, Clock.Seconds, 1), copies: 1, seed: 1);
        double?[] attack = [40, 40, 40, 40, 40];
        Threat threat = new(WatchKind.Departure, [.. attack]);

        CatchProof proof = CatchProof.Of([patrol], [], threat, Clock.Seconds, ComputeThreadPool.Serial, budget: 300);

        Assert.InRange(CatchByPaths.Least(patrol, attack, WatchKind.Departure), proof.Lower, proof.Upper);
        Assert.False(proof.IsTight);
    }

    [Fact]
    public void The_curve_holds_both_watchers_chances_at_each_time()
    {
        SiteMap map = Maps.Random(6, 2, Clock.Steps, 5);
        Patrol patrol = Maps.RandomChain(map, copies: 1, seed: 5);
        Plan plan = Planner.Evaluate(map, patrol, new PlanOptions { Compare = false });

        CatchCurve curve = CatchCurve.Of(plan, ComputeThreadPool.Serial);

        double Truth(double time, WatchKind watch) =>
            CatchByPaths.Least(patrol, [.. Enumerable.Repeat<double?>(time, 6)], watch);
        Near.Equal(curve.Times.Select(time => Truth(time, WatchKind.Departure)), curve.Departure, 1e-10);
        Near.Equal(curve.Times.Select(time => Truth(time, WatchKind.Arrival)), curve.Arrival, 1e-10);
        Assert.True(curve.Departure[^1] > 0.5);
    }

    private static CatchProof Prove(Patrol patrol, double?[] attack, WatchKind watch, Clock clock) =>
        CatchProof.Of([patrol], [], new Threat(watch, [.. attack]), clock, ComputeThreadPool.Serial);
}
