using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class AnyPatrolBoundTests
{
    private const int LongestLoop = 8;

    private static readonly PlanOptions Quickest =
        new() { Kind = PatrolKind.Heading, Randomness = 0, Compare = false, Bound = true };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_short_loop_beats_the_bound_and_the_best_is_near_it(int seed)
    {
        (MoveGraph graph, Ball ball) = Problem(3 + seed % 2, seed);
        double best = BestShortLoop(graph, ball);
        double bound = BoundSearch.Run(graph, ball, ComputeThreadPool.Serial);
        Assert.InRange(bound, 0.6 * best, best);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_proof_holds_for_functions_and_adversaries_that_no_search_chose(int seed)
    {
        (MoveGraph graph, Ball ball) = Problem(3 + seed % 2, seed);
        double best = BestShortLoop(graph, ball);
        RandomStream random = new(seed, 1);
        double highest = 0;
        for (int attempt = 0; attempt < 200; attempt++)
        {
            bool isWild = attempt % 4 == 0;
            Quadratic[][] functions = [.. Enumerable.Range(0, graph.Sites).Select(_ => RandomFunctions(isWild))];
            double[] adversary = Vectors.Of(graph.Sites, _ => 2 * random.NextDouble() - 0.2);
            highest = Math.Max(highest, BoundProof.Prove(graph, ball, functions, adversary));
        }
        Assert.InRange(highest, 0, best);
        Assert.True(highest > 0 || graph.Map.Clock == Clock.Steps || best == 0);

        // Wild functions mostly prove nothing. The others are alike enough at all sites to give finite charges.
        Quadratic[] RandomFunctions(bool isWild)
        {
            double spread = isWild ? 1 : 0;
            double curvature = random.NextDouble();
            double slope = 4 * random.NextDouble();
            Quadratic[] functions = new Quadratic[graph.Sites];
            for (int site = 0; site < functions.Length; site++)
                functions[site] = new(curvature + spread * random.NextDouble(), slope + 0.2 * random.NextDouble());
            return functions;
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_chain_with_memory_and_randomness_beats_the_bound(int seed)
    {
        (MoveGraph graph, Ball ball) = Problem(5 + seed % 6, seed);
        Patrol chain = Maps.RandomChain(graph.Map, copies: 2, seed);
        Plan plan = Planner.Evaluate(graph.Map, chain, new PlanOptions { Ball = ball, Compare = false, Bound = true });
        double worstCase = ball.WorstCase(BruteForce.Delays(chain, graph.Sites, graph.Map.Clock));
        Assert.InRange(plan.AnyPatrolBound.Value, 0, worstCase);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_plan_beats_the_bound(int seed)
    {
        (MoveGraph graph, Ball ball) = Problem(5 + seed % 4, seed);
        PatrolKind kind = seed % 2 == 0 ? PatrolKind.Heading : PatrolKind.Directed;
        Plan plan = Planner.Solve(graph.Map, Quickest with { Ball = ball, Kind = kind });
        Assert.InRange(plan.AnyPatrolBound.Value, 0, plan.WorstCase);
    }

    [Fact]
    public void It_meets_the_closed_forms_of_rings_and_paths()
    {
        Check(MapGenerators.Ring(12), Ball.FromRadius(12, 3), 5.5);
        Check(Maps.OneWayRing(7), Ball.FromRadius(7, 0), 3);
        // Sweeping a path of 9 takes 16 steps, and each end waits half of that, less the half step.
        Check(Maps.Path(9), Ball.FromWorst(9, 2), 7.5);
        Link[] unevenRing = [new(0, 1, 3), new(1, 2, 40), new(2, 3, 0.5), new(3, 0, 12)];
        Check(SiteMap.FromLinks(Maps.Names(4), unevenRing, Clock.Seconds), Ball.FromWorst(4, 1), 55.5 / 2);

        static void Check(SiteMap map, Ball ball, double optimum)
        {
            Plan plan = Planner.Solve(map, Quickest with { Ball = ball, Stay = null });
            Assert.InRange(plan.AnyPatrolBound.Value, optimum * (1 - 1e-6), optimum);
            Assert.StartsWith("no patrol at all is better", BoundClaims.For(plan, _ => ""));
            Assert.Equal(PlanStatus.Local, plan.Status);
            Assert.Null(plan.LowerBound);
        }
    }

    [Fact]
    public void Sites_without_incidents_need_no_visit()
    {
        // The robot does best to shuttle between the two sites that matter, 2 steps apart.
        MoveGraph graph = new(Maps.Path(6), Maps.Path(6).Links);
        Ball ball = Ball.FromWeights([0, 1, 0, 1, 0, 0], 1);
        Near.Equal(1.5, BoundSearch.Run(graph, ball, ComputeThreadPool.Serial), 1e-6);
    }

    [Fact]
    public void The_least_cycle_ratio_is_found_from_below()
    {
        Link[] moves = [new(0, 1, 1), new(1, 0, 3), new(1, 2, 2), new(2, 0, 2), new(2, 2, 1)];
        // The three cycles cost 10 in 4, 6 in 5, and 2 in 1.
        Assert.InRange(MinimumCycleRatio.LowerBound(3, moves, [-2, 12, 7, 1, 2]), 1.2 - 1e-11, 1.2);
    }

    [Fact]
    public void It_is_left_out_of_large_maps_and_teams_with_a_note()
    {
        PlanOptions reversible = new() { Kind = PatrolKind.Reversible };
        Assert.NotNull(Planner.Solve(MapGenerators.Ring(6), reversible).AnyPatrolBound);
        Assert.Null(Planner.Solve(MapGenerators.Ring(6), reversible with { Compare = false }).AnyPatrolBound);
        AssertLeftOut(MapGenerators.Ring(100), reversible, "--bound adds it");
        AssertLeftOut(MapGenerators.Ring(6), reversible with { Robots = 2, Bound = true }, "for one robot");

        List<string> notes = [];
        PlanningProblem huge = PlanningProblem.From(MapGenerators.Ring(1000), Quickest, notes, null, default);
        Assert.Null(BoundPolicy.Prove(huge, [], notes));
        Assert.Contains("too large", notes[^1]);

        static void AssertLeftOut(SiteMap map, PlanOptions options, string words)
        {
            Plan plan = Planner.Solve(map, options);
            Assert.Null(plan.AnyPatrolBound);
            Assert.Contains(plan.Notes, note => note.Contains(words));
        }
    }

    [Theory]
    [InlineData(3, "One robot is proved not to be enough: no single robot can do better than 3.499 here.")]
    [InlineData(3.6, "One robot is not ruled out, though no single robot can do better than 3.499 here.")]
    public void A_target_below_the_bound_rules_out_one_robot(double target, string claim)
    {
        // The best reversible patrol of this ring takes 10.5 steps, and its tour 3.5.
        Sweep sweep = new Sweeper(MapGenerators.Ring(8), new PlanOptions(), null, default).OverRobots([], target);
        Assert.Equal(claim, BoundClaims.For(sweep, time => Text.Of($"{time:0.###}")));
    }

    [Fact]
    public void Threads_do_not_change_the_bound()
    {
        SiteMap map = Maps.Random(40, 6, Clock.Seconds, 1);
        MoveGraph graph = new(map, MoveGraph.MovesOn(map, 1));
        Ball ball = Ball.FromRadius(40, 3);
        double serial = BoundSearch.Run(graph, ball, ComputeThreadPool.Serial);
        Assert.Equal(serial, BoundSearch.Run(graph, ball, new ComputeThreadPool(3)));
    }

    // The seeds run through both clocks, one-way links, stays or none, sites of weight 0 and sizes of the ball.
    private static (MoveGraph Graph, Ball Ball) Problem(int sites, int seed)
    {
        Clock clock = seed % 3 == 0 ? Clock.Steps : Clock.Seconds;
        SiteMap map = seed % 4 == 1 ? Maps.RandomOneWay(sites, 3, clock, seed) : Maps.Random(sites, 2, clock, seed);
        double[] weights = Maps.RandomWeights(sites, seed);
        if (seed % 5 == 0)
            weights[seed % sites] = 0;
        double radius = new[] { 0, 0.3, 3 }[seed / 3 % 3];
        return (new MoveGraph(map, MoveGraph.MovesOn(map, seed % 7 < 4 ? 1 : null)), Ball.FromWeights(weights, radius));
    }

    private static double BestShortLoop(MoveGraph graph, Ball ball)
    {
        double best = double.PositiveInfinity;
        List<Link> walk = [];
        int start = Enumerable.Range(0, graph.Sites).First(ball.CanOccur);
        Extend(start);
        return best;

        void Extend(int site)
        {
            if (site == start && walk.Count > 0)
                best = Math.Min(best, ball.WorstCase(Vectors.Of(graph.Sites, LoopDelay)));
            if (walk.Count == LongestLoop)
                return;
            foreach (Link move in graph.Moves.Where(move => move.From == site))
            {
                walk.Add(move);
                Extend(move.To);
                walk.RemoveAt(walk.Count - 1);
            }
        }

        // The sum of the squared gaps between visits, over twice the lap. A site never visited waits very long.
        double LoopDelay(int site)
        {
            int last = walk.FindLastIndex(move => move.To == site);
            if (last < 0)
                return 1e12;
            double gap = walk.Skip(last + 1).Sum(move => move.Time);
            double squares = 0;
            foreach (Link move in walk)
            {
                gap += move.Time;
                if (move.To != site)
                    continue;
                squares += gap * gap;
                gap = 0;
            }
            return squares / (2 * walk.Sum(move => move.Time)) - graph.Map.Clock.HalfStep();
        }
    }
}
