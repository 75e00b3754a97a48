using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Patrols.Tests;

/// <summary>The theory of robots that dwell, miss and run late.</summary>
public class ConditionTests
{
    private const int Sites = 6;

    private static readonly RobotConditions Uneven = new()
    {
        Dwell = [0, 7, 2, 0.5, 12, 3],
        Detection = [0.3, 1, 0.8, 0.55, 0.9, 0.7],
        Jitter = 0.6,
    };

    private static readonly RobotConditions OnTime = Uneven with { Jitter = 0 };
    private static readonly PlanOptions Plain = new() { Compare = false, Threads = 1, Conditions = Uneven };
    private static readonly SiteMap Timed = Maps.Random(Sites, 3, Clock.Seconds, 4);

    [Fact]
    public void A_loop_with_dwell_misses_and_jitter_has_its_closed_form()
    {
        // Five links of 10 s and a dwell of 2 s make a lap of 60 s, with a variance of 5 × (0.3 × 10 s)².
        SiteMap ring = TenSecondRing(5);
        RobotConditions conditions = new() { Dwell = [2], Detection = [0.8], Jitter = 0.3 };
        const double Expected = 30 + 45.0 / (2 * 60) + (1 / 0.8 - 1) * 60;

        Plan given = Planner.Evaluate(ring, Walks.Random(ring), new() { Conditions = conditions, Stay = null });
        Plan designed = Planner.Solve(ring, Plain with { Conditions = conditions, Randomness = 0 });

        Assert.All([.. given.Delays, .. designed.Delays], delay => Near.Equal(Expected, delay, 1e-12));
        Near.Equal(Expected, given.Baselines.Single(baseline => baseline.Name == "fixed tour").WorstCase, 1e-12);
        Assert.All(given.Map.Links, link => Assert.Equal(10, link.Time));
        Assert.All(given.Patrols[0].Moves, move => Assert.Equal(12, move.Time));
        Assert.InRange(given.AnyPatrolBound.Value, Expected * (1 - 1e-5), Expected);
        Assert.Null(given.Intruder);
    }

    [Fact]
    public void Robots_in_step_that_miss_add_a_gap_for_each_miss()
    {
        SiteMap ring = TenSecondRing(6);
        RobotConditions conditions = new() { Dwell = [2], Detection = [0.6] };
        PlanOptions options = new() { Conditions = conditions, Team = TeamKind.Spaced, Robots = 3, Attack = 50 };

        Plan plan = Planner.Evaluate(ring, Walks.Random(ring), options with { Stay = null });

        Assert.All(plan.Delays, delay => Near.Equal(24 * (1 / 0.6 - 0.5), delay, 1e-12));
        Near.Equal(1 - 0.4 * 0.4, plan.Intruder.Chance, 1e-12);
        Assert.False(plan.DriftsApart);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Delays_match_a_solve_for_each_site_and_their_gradient_matches_differences(int copies)
    {
        SiteMap map = Maps.RandomOneWay(Sites, 8, Clock.Seconds, copies);
        Plan plan = Planner.Evaluate(map, Maps.RandomChain(map, copies, seed: 1), Plain);
        AssertSolo(plan);

        double[] weights = Maps.RandomWeights(Sites, 1);
        double[] p = ChainShape.Probabilities(plan.Patrols[0]);
        double[] direction = Vectors.Plus(ChainShape.Probabilities(Maps.RandomChain(map, copies, seed: 2)), -1, p);
        ChainAlgebra algebra = new(ChainShape.Of(plan.Patrols[0]), Clock.Seconds, Uneven);
        double difference = (At(1e-5) - At(-1e-5)) / 2e-5;
        algebra.Delays(p);
        Near.Equal(difference, Vectors.Dot(algebra.Gradient(weights, []), direction), 1e-6);

        double At(double step) => Vectors.Dot(weights, algebra.Delays(Vectors.Plus(p, step, direction)));
    }

    [Fact]
    public void A_short_delay_beside_a_vast_one_keeps_its_accuracy_with_misses()
    {
        const double Rare = 1e-12;
        Patrol chain = Patrol.FromMoves([0, 1], [new(0, 0, 1 - Rare, 1), new(0, 1, Rare, 1), new(1, 0, 1, 1)]);
        RobotConditions conditions = new() { Detection = [1 - 1e-7, 0.5] };

        Plan plan = Planner.Evaluate(Maps.Path(2), chain, Plain with { Conditions = conditions });

        Near.Equal(Rare / (1 + Rare) + (1 / (1 - 1e-7) - 1) * (1 + Rare), plan.Delays[0], 1e-7);
    }

    [Theory]
    [InlineData(false, 1.0)]
    [InlineData(true, 1.0)]
    [InlineData(false, null)]
    public void The_convex_costs_are_the_chains_delays_and_their_derivatives_match(bool fixesShares, double? stay)
    {
        double[] shares = fixesShares ? [.. Weights.Normalise(Maps.RandomWeights(Sites, 2), "shares")] : null;
        FlowFormulation flows = new(Timed.Under(Uneven), shares, stay);
        double[] x = flows.Start(default);
        double[] q = Maps.RandomWeights(Sites, 3);
        int count = flows.Variables.Length;
        double[] direction = Vectors.Times(x.AsSpan(0, count), Maps.RandomWeights(count, 4));
        DenseFlowCosts dense = new(flows, ComputeThreadPool.Serial);
        SparseFlowCosts sparse = new(flows, ComputeThreadPool.Serial);
        double[] expected = Solved(flows.ToPatrol(x), Timed, Uneven);
        Near.Equal(expected, dense.MoveTo(x), 1e-10);
        Near.Equal(expected, sparse.MoveTo(x), 1e-10);

        // The costs hold only while the time shares sum to 1.
        double excess = Vectors.Sum(flows.TimeShares(direction));
        direction = Vectors.Plus(direction, -excess, x.AsSpan(0, count));
        const double Narrow = 1e-6;
        double[] slopes = [.. At(Narrow).Zip(At(-Narrow), (ahead, behind) => (ahead - behind) / (2 * Narrow))];
        foreach (ICostModel model in new ICostModel[] { dense, sparse })
        {
            model.MoveTo(x);
            Near.Equal(slopes, model.DirectionalDerivatives(direction), 1e-6);
            Near.Equal(Vectors.Dot(q, slopes), Vectors.Dot(model.Gradient(q), direction), 1e-6);
        }
        DenseMatrix upper = new(count, count);
        dense.WriteHessian(q, upper);
        upper.MirrorUpper(ComputeThreadPool.Serial);
        double byDense = Vectors.Dot(direction, Vectors.Of(count, row => Vectors.Dot(upper.Row(row), direction)));
        double[] product = new double[count];
        sparse.PrepareHessian(q);
        double[] slopesBeside = new double[Sites];
        sparse.WriteChanges(direction, new double[Sites], product, slopesBeside);
        Near.Equal(slopes, slopesBeside, 1e-6);
        double bySparse = Vectors.Dot(direction, product);
        const double Wide = 1e-3;
        double curvature = (Total(Wide) - 2 * Total(0) + Total(-Wide)) / (Wide * Wide);
        Near.Equal([curvature, curvature], [byDense, bySparse], 1e-4);

        double[] At(double step) => dense.MoveTo(Vectors.Plus(x.AsSpan(0, count), step, direction));

        double Total(double step) => Vectors.Dot(q, At(step));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_reversible_plan_stays_certified_and_beats_the_one_made_for_ideal_robots(bool free, bool sparse)
    {
        PlanOptions options = Plain with
        {
            Kind = PatrolKind.Reversible,
            Visits = free ? Visits.Free : Visits.Uniform,
            Sparse = sparse,
        };

        Plan plan = Planner.Solve(Timed, options);

        Assert.Equal(PlanStatus.Optimal, plan.Status);
        AssertSolo(plan);
        Assert.True(plan.WorstCase < 0.999 * IdealDesignUnderConditions(options).WorstCase);
    }

    [Theory]
    [InlineData(PatrolKind.Directed, 0.1)]
    [InlineData(PatrolKind.Heading, 0)]
    public void A_local_search_beats_the_plan_made_for_ideal_robots(PatrolKind kind, double randomness)
    {
        PlanOptions options = Plain with { Kind = kind, Randomness = randomness };

        Plan plan = Planner.Solve(Timed, options with { Bound = true });

        AssertSolo(plan);
        Assert.True(plan.WorstCase < 0.95 * IdealDesignUnderConditions(options).WorstCase);
        Assert.InRange(plan.AnyPatrolBound.Value, 1, plan.WorstCase);
    }

    [Fact]
    public void Each_zone_keeps_the_conditions_of_its_own_sites()
    {
        PlanOptions options = Plain with { Kind = PatrolKind.Reversible, Robots = 3, Team = TeamKind.Zones };

        Plan plan = Planner.Solve(Timed, options);

        for (int site = 0; site < Sites; site++)
            Near.Equal(SolvedAt(site, plan.Patrols[plan.Zones[site]], Timed, Uneven), plan.Delays[site], 1e-9);
        Near.Equal(plan.WorstCase, plan.CutBound.Value, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_search_of_loops_measures_a_walk_as_its_timetable_does(int robots)
    {
        WalkGraph graph = new(Timed.Under(Uneven), stay: 1);
        int[] tour = new Tours(graph.Map, ComputeThreadPool.Serial).Reference(1, ComputeThreadPool.Serial).Sites;
        ClosedWalk walk = ClosedWalk.Through(graph, [.. tour, tour[^1], tour[^1], .. tour], robots);
        WalkDelays measured = new(graph);
        measured.Measure(walk.Moves, robots);

        double[] delays = Vectors.Of(Sites, new Timetable(walk.ToPatrol(), robots, Clock.Seconds, Uneven).Delay);

        Near.Equal(delays, Vectors.Of(Sites, site => measured[site]), 1e-12);
        if (robots == 1)
            Near.Equal(Solved(walk.ToPatrol(), Timed, Uneven), delays, 1e-10);
    }

    [Fact]
    public void A_spaced_team_sends_its_spare_robots_where_it_misses_most()
    {
        // Two pairs of sites lie far apart. Even shares would give the pair with misses a delay of 10 × (5 − ½) s.
        Link[] links = [new(0, 1, 10), new(1, 2, 1000), new(2, 3, 10)];
        SiteMap map = SiteMap.FromLinks(Maps.Names(4), links, Clock.Seconds).TwoWay();
        RobotConditions conditions = new() { Detection = [0.2, 0.2, 1, 1] };
        PlanOptions options = Plain with { Conditions = conditions, Team = TeamKind.Spaced, Robots = 4, Stay = null };

        Near.Equal(20.0 / 3 * (5 - 0.5), Planner.Solve(map, options).WorstCase, 1e-9);
    }

    [Fact]
    public void Robots_that_share_a_complete_graph_in_steps_wait_a_geometric_time()
    {
        // With stays every step is a fresh draw of the site, so each robot finds an incident with chance p/4 a step.
        SiteMap map = MapGenerators.Complete(4);
        Patrol chain = Patrol.FromMatrix(map, Matrix<double>.Build.Dense(4, 4, 0.25));
        RobotConditions conditions = new() { Detection = [0.6] };
        double bothMiss = Math.Pow(1 - 0.6 / 4, 2);

        Plan plan = Planner.Evaluate(map, chain, Plain with { Conditions = conditions, Robots = 2 });

        Assert.All(plan.Delays, delay => Near.Equal(bothMiss / (1 - bothMiss), delay, 1e-10));
    }

    [Fact]
    public void Robots_that_share_two_sites_with_exponential_trips_have_their_closed_form()
    {
        // At jitter 1 a trip is exponential, so each robot is a continuous-time chain: heading here, or heading away.
        const double Detection = 0.7;
        Matrix<double> generator = Matrix<double>.Build.DenseOfRowArrays([-1, 1 - Detection], [1, -1]) / 10;
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(2);
        Matrix<double> pair = generator.KroneckerProduct(identity) + identity.KroneckerProduct(generator);
        double expected = (-pair).Inverse().RowSums().Average();
        SiteMap ring = TenSecondRing(2);
        RobotConditions conditions = new() { Detection = [Detection], Jitter = 1 };

        Plan plan = Planner.Evaluate(ring, Walks.Random(ring), Plain with { Conditions = conditions, Robots = 2 });

        Assert.All(plan.Delays, delay => Near.Equal(expected, delay, plan.DelayError));
    }

    [Theory]
    [InlineData(WatchKind.Departure)]
    [InlineData(WatchKind.Arrival)]
    public void The_proof_with_dwell_and_misses_matches_following_every_path(WatchKind watch)
    {
        SiteMap map = Timed.WithLinks(Timed.Links.Select(link => link with { Time = Math.Ceiling(link.Time) }));
        PlanOptions options = Plain with { Conditions = OnTime, Watch = watch, Attack = 230 };
        Patrol tour = new Tours(map, ComputeThreadPool.Serial).Reference(1, ComputeThreadPool.Serial).ToPatrol();
        foreach (Patrol chain in new[] { Maps.RandomChain(map, copies: 2, seed: 1), tour })
        {
            CatchGuarantee stated = Planner.Evaluate(map, chain, options).Catch;

            Patrol timed = chain.TimedOn(map.Under(OnTime), stay: 1);
            Assert.InRange(stated.Chance, 0.01, 0.99);
            Near.Equal(CatchByPaths.Least(timed, stated.Attack, watch, OnTime), stated.Chance, 1e-10);
        }
    }

    [Fact]
    public void A_design_against_the_intruder_visits_most_where_he_is_most_often_missed()
    {
        // From the hub of a star a robot has one try at a leaf, so the best chances even out: x·p = (1 − x)·1.
        RobotConditions conditions = new() { Detection = [1, 0.5, 1] };
        PlanOptions options = Plain with
        {
            Conditions = conditions,
            Kind = PatrolKind.Directed,
            Catch = CatchTarget.Max,
            Watch = WatchKind.Arrival,
            Attack = 2,
            Stay = null,
        };

        Plan plan = Planner.Solve(Maps.Star(3), options);

        Assert.InRange(plan.Catch.Chance, 0.99 / 3, 1.0 / 3 + 1e-9);
    }

    [Fact]
    public void What_has_no_theory_is_refused_or_marked()
    {
        SiteMap ring = TenSecondRing(4);
        PlanOptions late = Plain with { Conditions = new() { Jitter = 0.1 } };
        Assert.Contains("jitter", Refusal(ring, late with { Catch = CatchTarget.Max }));
        Assert.Contains("steps", Refusal(Maps.Path(3), Plain with { Conditions = new() { Dwell = [1] } }));
        Assert.Contains("6 dwell times for 4 sites", Refusal(ring, Plain));

        Plan plan = Planner.Evaluate(ring, Walks.Random(ring), late with { Team = TeamKind.Spaced, Robots = 2 });
        Assert.True(plan.DriftsApart);
        Assert.Contains(plan.Notes, note => note.Contains("drift apart", StringComparison.Ordinal));

        static string Refusal(SiteMap map, PlanOptions options) =>
            Assert.Throws<InputException>(() => Planner.Solve(map, options)).Cause;
    }

    private static SiteMap TenSecondRing(int sites)
    {
        SiteMap ring = Maps.OneWayRing(sites).WithClock(Clock.Seconds);
        return ring.WithLinks(ring.Links.Select(link => link with { Time = 10 }));
    }

    private static Plan IdealDesignUnderConditions(PlanOptions options)
    {
        Plan ideal = Planner.Solve(Timed, options with { Conditions = new() });
        return Planner.Evaluate(Timed, ideal.Patrols[0], options);
    }

    private static void AssertSolo(Plan plan)
    {
        Patrol patrol = plan.Patrols[0];
        foreach (Move move in patrol.Moves)
        {
            int link = plan.Map.IndexOf(patrol.States[move.From], patrol.States[move.To]);
            double travel = link < 0 ? 1 : plan.Map.Links[link].Time;
            Assert.Equal(travel + Uneven.Dwell[patrol.States[move.To]], move.Time);
        }
        Near.Equal(Solved(patrol, plan.Map, Uneven), plan.Delays, 1e-9);
    }

    private static double[] Solved(Patrol patrol, SiteMap map, RobotConditions conditions) =>
        Vectors.Of(map.Count, site => SolvedAt(site, patrol, map, conditions));

    /// <summary>The definition, by a dense solve for the time from each state until it is found.</summary>
    private static double SolvedAt(int site, Patrol patrol, SiteMap map, RobotConditions conditions)
    {
        Matrix<double> system = Matrix<double>.Build.DenseIdentity(patrol.States.Length);
        Vector<double> times = Vector<double>.Build.Dense(patrol.States.Length);
        foreach (Move move in patrol.Moves)
        {
            system[move.From, move.To] -= move.Probability * Missed(move);
            times[move.From] += move.Probability * move.Time;
        }
        Vector<double> untilFound = system.Solve(times);
        Vector<double> pi = BruteForce.Stationary(patrol);
        return patrol.Moves.Sum(move => pi[move.From] * move.Probability * Waiting(move)) / (pi * times);

        double Missed(Move move) => patrol.States[move.To] == site ? 1 - conditions.Detection[site] : 1;

        double Waiting(Move move)
        {
            int link = map.IndexOf(patrol.States[move.From], patrol.States[move.To]);
            double deviation = link < 0 ? 0 : conditions.Jitter * map.Links[link].Time;
            double meanSquare = move.Time * move.Time + deviation * deviation;
            return meanSquare / 2 + move.Time * Missed(move) * untilFound[move.To];
        }
    }
}
