using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class ComparisonTests
{
    [Theory]
    [InlineData(Clock.Steps, 25)]
    [InlineData(Clock.Seconds, 140)]
    public void The_intruders_chance_matches_simulated_attacks(Clock clock, double attack)
    {
        const int Sites = 7;
        const int Attacks = 20_000;
        Patrol patrol = Maps.RandomChain(Maps.Random(Sites, 4, clock, 2), 1, 3);
        AliasTable table = AliasTable.Of(patrol);
        RandomStream random = new(1);

        Intruder intruder = BestAttack(patrol, Sites, clock, attack);

        double error = 4 * Math.Sqrt(intruder.Chance * (1 - intruder.Chance) / Attacks);
        Assert.InRange(intruder.Chance, 0.1, 0.9);
        Assert.Equal(intruder.Chance, Simulated(intruder.RobotAt, intruder.Site), error);
        for (int start = 0; start < Sites; start++)
        {
            for (int site = 0; site < Sites; site++)
                Assert.True(Simulated(start, site) > intruder.Chance - error);
        }

        double Simulated(int start, int site)
        {
            int met = 0;
            for (int attempt = 0; attempt < Attacks; attempt++)
                met += IsMet(start, site) ? 1 : 0;
            return (double)met / Attacks;
        }

        bool IsMet(int state, int site)
        {
            double time = 0;
            do
            {
                Move move = patrol.Moves[table.Pick(state, random.NextBits())];
                state = move.To;
                time += move.Time;
            }
            while (state != site && time <= attack);
            return time <= attack;
        }
    }

    [Fact]
    public void The_intruders_chance_has_its_closed_forms()
    {
        // On a complete graph he strikes as the robot is there, and each later step then finds him with chance 1/4.
        Patrol walk = Walks.Random(MapGenerators.Complete(5));
        Near.Equal(1 - Math.Pow(0.75, 5), Chance(walk, 6), 1e-12);
        Near.Equal(1 - Math.Pow(0.75, 15), Chance(walk.WithRobots(3), 6.9), 1e-12);

        Patrol tour = Walks.Random(Maps.OneWayRing(5));
        Assert.Equal(0, Chance(tour, 4));
        Assert.Equal(1, Chance(tour, 5));

        static double Chance(Patrol patrol, double attack) => BestAttack(patrol, 5, Clock.Steps, attack).Chance;
    }

    [Fact]
    public void A_design_beats_the_baselines_that_keep_its_rules()
    {
        SiteMap map = Maps.Random(20, 8, Clock.Steps, 6);

        Plan plan = Planner.Solve(map, new PlanOptions { Ball = Ball.FromWorst(20, 2) });

        Dictionary<string, Baseline> others = plan.Baselines.ToDictionary(other => other.Name);
        double[] walkDelays = BruteForce.Delays(Walks.Random(map), 20, Clock.Steps);
        Near.Equal(plan.Ball.WorstCase(walkDelays), others["random walk"].WorstCase, 1e-9);
        Near.Equal(Weights.Uniform(20), BruteForce.Stationary(Walks.Metropolis(map, null, 1)), 1e-10);
        Assert.True(others["Metropolis-Hastings"].WorstCase > plan.WorstCase);
        Assert.True(others["SOC design"].WorstCase > plan.WorstCase);
        Assert.True(others["SOC design"].Nominal < plan.NominalDelay);
        Assert.All(plan.Baselines, other => Assert.Equal(plan.WorstCase, other.Intruder.Attack));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(TeamKind.Spaced)]
    public void Where_only_the_delay_is_asked_for_no_plan_loses_to_its_own_table(TeamKind? team)
    {
        for (int seed = 1; seed <= 8; seed++)
        {
            RandomStream random = new(seed, team is null ? 0 : 1);
            int sites = 3 + random.NextInt(5);
            Clock clock = random.NextInt(3) == 0 ? Clock.Steps : Clock.Seconds;
            SiteMap map = random.NextInt(3) == 0
                ? Maps.RandomOneWay(sites, random.NextInt(sites), clock, seed)
                : Maps.Random(sites, random.NextInt(sites), clock, seed);
            // From even weights to ones that span five powers of ten, some with a waypoint.
            double[] weights = Maps.RandomWeights(sites, seed, spread: 2 * random.NextInt(4));
            weights[0] *= random.NextInt(3);
            PlanOptions options = new()
            {
                Ball = Ball.FromWeights(weights, radius: 0.5 * random.NextInt(5)),
                Kind = PatrolKind.Heading,
                Randomness = 0,
                Stay = random.NextInt(4) == 0 ? null : 1,
                Team = team,
                Robots = team is null ? 1 : 1 + random.NextInt(5),
                Seed = seed,
            };

            Plan plan = Planner.Solve(map, options);

            BruteForce.AssertSound(plan, options.Stay);
            Assert.Contains(plan.Baselines, other => other.Name.StartsWith("fixed tour", StringComparison.Ordinal));
            Assert.All(plan.Baselines, other => Assert.InRange(plan.WorstCase, 0, other.WorstCase * (1 + 1e-9)));
        }
    }

    [Fact]
    public void A_baseline_that_beats_every_heading_patrol_becomes_the_plan()
    {
        // Nearly all incidents fall on one site, where a heading patrol cannot stay.
        SiteMap map = Maps.Path(3).WithClock(Clock.Seconds);
        PlanOptions options = new() { Ball = Ball.FromWeights([1000, 1, 1], 0), Randomness = 0 };

        Plan plan = Planner.Solve(map, options);

        BruteForce.AssertSound(plan);
        Assert.True(plan.WorstCase < 1, "A robot that never stays is away for 2 s at a time.");
        Assert.Equal(PatrolKind.Reversible, plan.Kind);
        Assert.Contains(plan.Notes, note => note.Contains("the baseline 'reversible optimum'"));
    }

    private static Intruder BestAttack(Patrol patrol, int sites, Clock clock, double attack)
    {
        double?[] times = [.. Enumerable.Repeat<double?>(attack, sites)];
        return WatchingIntruder.Against([patrol], times, clock, RobotConditions.Ideal, ComputeThreadPool.Serial);
    }
}
