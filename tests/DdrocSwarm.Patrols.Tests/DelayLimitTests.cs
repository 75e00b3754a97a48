using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class DelayLimitTests
{
    private static readonly PlanOptions Reversible =
        new() { Kind = PatrolKind.Reversible, Visits = Visits.Free, Compare = false };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_reversible_plan_keeps_limits_that_another_chain_keeps_and_is_certified_no_worse(int seed)
    {
        // A design for other weights shows that the limits can be kept.
        SiteMap map = Maps.Random(4 + seed, seed % 3 * 2, seed % 3 == 0 ? Clock.Steps : Clock.Seconds, seed);
        Ball ball = map.BallOf((BallKind)(seed % 4), Maps.RandomWeights(map.Count, seed), 0.5);
        Ball other = Ball.FromWeights(Enumerable.Range(0, map.Count).Select(site => site is 1 or 3 ? 100.0 : 1), 0);
        Plan witness = Planner.Solve(map, Reversible with { Ball = other });
        double?[] limits = LimitsAt(map, (1, 1.01 * witness.Delays[1]), (3, 1.01 * witness.Delays[3]));

        Plan plan = Planner.Solve(map, Reversible with { Ball = ball, DelayLimits = limits });

        AssertKeeps(plan, limits);
        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Assert.True(ball.Contains(plan.Saddle));
        Assert.InRange(plan.LowerBound.Value, plan.WorstCaseWithoutLimits.Value, ball.WorstCase(witness.Delays));
    }

    [Fact]
    public void On_two_sites_the_limit_its_cost_and_its_refusal_match_the_closed_form()
    {
        // With a share p of the visits at site 0 and no stays at the other, the delays are 1 − p and p²/(1 − p).
        SiteMap map = Maps.Path(2);
        PlanOptions options = Reversible with { Ball = Ball.FromWorst(2, 1) };
        Plan plan = Planner.Solve(map, options with { DelayLimits = [0.2, null] });
        Near.Equal([0.2, 3.2], plan.Delays, 1e-6);
        Near.Equal(3.2 - 0.5, Assert.Single(plan.DelayLimits).Cost.Value, 1e-6);

        InputException error = Refusal(map, options with { DelayLimits = [0.4, 0.4] });
        Assert.Equal("It is proved that no reversible patrol keeps the limits at 's0', 's1' together.", error.Cause);
        Assert.Contains("0.5001 steps at 's0', 0.5001 steps at 's1'", error.Remedy);
        AssertKeeps(Planner.Solve(map, options with { DelayLimits = [0.5001, 0.5001] }), [0.5001, 0.5001]);
    }

    [Fact]
    public void A_refusal_names_only_the_limits_in_conflict()
    {
        SiteMap map = Maps.Path(6);
        InputException error = Refusal(map, Reversible with { DelayLimits = LimitsAt(map, (0, 3), (2, 90), (5, 3)) });
        Assert.Contains("the limits at 's0', 's5' together", error.Cause);
    }

    [Fact]
    public void Each_limit_costs_what_leaving_it_out_saves()
    {
        SiteMap map = Maps.Path(6);
        PlanOptions options = Reversible with { Compare = true, Bound = false };
        Plan both = Planner.Solve(map, options with { DelayLimits = LimitsAt(map, (0, 12), (1, 50), (3, 3.5)) });
        Plan first = Planner.Solve(map, options with { DelayLimits = LimitsAt(map, (0, 12)) });
        Plan last = Planner.Solve(map, options with { DelayLimits = LimitsAt(map, (3, 3.5)) });
        double[] savings = [both.WorstCase - last.WorstCase, 0, both.WorstCase - first.WorstCase];
        Assert.True(savings[0] > 0.01 && savings[2] > 0.01);
        Near.Equal(savings, both.DelayLimits.Select(limit => limit.Cost.Value), 1e-4);
    }

    [Theory]
    [InlineData(PatrolKind.Heading, 0.1, 1, null)]
    [InlineData(PatrolKind.Heading, 0, 1, null)]
    [InlineData(PatrolKind.Directed, 0.1, 1, null)]
    [InlineData(PatrolKind.Heading, 0.1, 2, null)]
    [InlineData(PatrolKind.Heading, 0, 2, TeamKind.Spaced)]
    [InlineData(PatrolKind.Reversible, 0.1, 2, TeamKind.Zones)]
    public void Local_designs_and_teams_keep_a_limit_exactly_and_do_as_well_as_a_design_for_a_busy_site(
        PatrolKind kind, double randomness, int robots, TeamKind? team)
    {
        SiteMap map = Maps.Random(6, 3, Clock.Seconds, 4);
        PlanOptions options = Reversible with { Kind = kind, Randomness = randomness, Robots = robots, Team = team };
        Plan free = Planner.Solve(map, options);
        int slowest = free.Delays.IndexOf(free.Delays.Max());
        Ball busy = Ball.FromWeights(map.Sites.Select((_, site) => site == slowest ? 20.0 : 1), 0);
        Plan witness = Planner.Solve(map, options with { Ball = busy });
        double?[] limits = LimitsAt(map, (slowest, 1.01 * witness.Delays[slowest]));
        Assert.True(limits[slowest] < free.Delays[slowest]);

        Plan plan = Planner.Solve(map, options with { DelayLimits = limits });

        AssertKeeps(plan, limits);
        Assert.InRange(plan.WorstCase, 0, free.Ball.WorstCase(witness.Delays) * (1 + 1e-9));
        Assert.Equal(plan.WorstCase - plan.WorstCaseWithoutLimits, Assert.Single(plan.DelayLimits).Cost);
    }

    [Fact]
    public void A_local_search_that_fails_claims_no_proof_and_a_given_chain_is_only_judged()
    {
        // The only patrol of a one-way ring of 4 takes 1.5 steps at every site.
        SiteMap map = Maps.OneWayRing(4);
        PlanOptions options = new() { Compare = false, Stay = null, DelayLimits = [1, 2, null, null] };
        InputException error = Refusal(map, options);
        Assert.Contains("misses at 's0'. The search is local, so that is no proof", error.Cause);
        Assert.Contains("would do: 1.501 steps at 's0'.", error.Remedy);

        Patrol ring = Planner.Solve(map, options with { DelayLimits = null }).Patrols[0];
        Plan judged = Planner.Evaluate(map, ring, options);
        Assert.Equal(1, Assert.Single(judged.DelayLimits).Site);
        Assert.Contains(judged.Notes, note => note.Contains("misses the limit at 's0'"));
    }

    // The tour of a star with four rooms takes 3.5 steps at each, and never meets him. A random walk is far slower.
    [Theory]
    [InlineData(null)]
    [InlineData(0.5)]
    public void Limits_that_the_tour_keeps_come_before_the_chance(double? chance)
    {
        double?[] limits = [null, 4.2, 4.2, 4.2, 4.2];
        CatchTarget target = chance is { } asked ? CatchTarget.AtLeast(asked) : CatchTarget.Max;
        PlanOptions options = new() { Compare = false, Attack = 6, Catch = target, Memory = 4, DelayLimits = limits };

        Plan plan = Planner.Solve(Maps.Star(5), options);

        AssertKeeps(plan, limits);
        double met = CatchByPaths.Least(plan.Patrols[0], plan.Catch.Attack, WatchKind.Departure);
        Assert.InRange(plan.Catch.Chance, 0.01, met + 1e-9);
        string explanation = chance is null ? string.Join(' ', plan.Notes) : plan.Catch.Shortfall.Cause;
        Assert.Contains("that keeps the limits meets the intruder with chance", explanation);
    }

    [Fact]
    public void A_given_chain_that_misses_many_limits_names_only_some()
    {
        SiteMap map = Maps.OneWayRing(12);
        PlanOptions options = new() { Compare = false, Stay = null };
        Patrol ring = Planner.Solve(map, options).Patrols[0];

        Plan judged = Planner.Evaluate(map, ring, options with { DelayLimits = [.. Enumerable.Repeat(1.0, 12)] });

        Assert.Equal(9, judged.Notes.Length);
        Assert.Contains("misses 4 more", judged.Notes[^1]);
    }

    [Fact]
    public void What_cannot_honour_limits_refuses_them()
    {
        SiteMap map = Maps.Path(3);
        PlanOptions limited = Reversible with { DelayLimits = [0.1, null, null] };
        Assert.Contains("shared chain", Refusal(map, limited with { Robots = 2, Team = TeamKind.Shared }).Cause);
        Assert.Contains("limit at 's1'", Refusal(map, limited with { DelayLimits = [1, -1, null] }).Cause);
        Assert.Contains("2 limits for 3 sites", Refusal(map, limited with { DelayLimits = [1, 1] }).Cause);
        Assert.Throws<InputException>(() => new Sweeper(map, limited, null, default).OverRobots([1, 2], null));
    }

    private static InputException Refusal(SiteMap map, PlanOptions options) =>
        Assert.Throws<InputException>(() => Planner.Solve(map, options));

    private static double?[] LimitsAt(SiteMap map, params (int Site, double Limit)[] limits)
    {
        double?[] all = new double?[map.Count];
        foreach ((int site, double limit) in limits)
            all[site] = limit;
        return all;
    }

    private static void AssertKeeps(Plan plan, double?[] limits)
    {
        BruteForce.AssertSound(plan);
        Assert.Equal(limits.Count(limit => limit is not null), plan.DelayLimits.Length);
        Assert.All(plan.DelayLimits, kept => Assert.InRange(plan.Delays[kept.Site], 0, limits[kept.Site].Value));
    }
}
