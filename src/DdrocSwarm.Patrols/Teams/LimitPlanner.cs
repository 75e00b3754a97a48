using System.Collections.Immutable;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Plans under limits on the delays at some sites, and works out what each limit costs. The designers learn of the
/// limits through the ball; whether a plan keeps them is decided here, from its exact delays.
/// </summary>
/// <param name="problem">The problem, whose ball has no limits.</param>
/// <param name="designer">The designer.</param>
/// <param name="unlimited">The plan made without limits.</param>
internal sealed class LimitPlanner(PlanningProblem problem, IPatrolDesigner designer, Plan unlimited)
{
    // Each limit's cost takes another design.
    private const int MostLimitsCosted = 8;

    // A delay within this share of its limit may be held there by it. A local search stops a little inside.
    private const double BindingShare = 0.02;

    // What a second over a limit weighs in a local search. A gentle weight lets the search cross between basins, and
    // the steep one is for limits that cost more than that.
    private static readonly double[] PenaltyWeights = [30, 1000];

    // Each halving of the range of chances takes another design.
    private const int ChanceBisections = 4;

    // Notes on a given chain name no more missed limits than this.
    private const int MostMissesNamed = 8;

    private readonly DelayLimit[] _limits = LimitsOf(problem.Options);

    /// <exception cref="InputException">No plan was found that keeps the limits.</exception>
    public Plan Solve()
    {
        List<Plan> misses = [unlimited];
        if (Keeping(_limits, problem.Options.Catch, PenaltyWeights, misses) is not { } plan)
            return WithLowerChance(misses) ?? throw NoneFound(misses);
        return plan with
        {
            DelayLimits = WithCosts(plan),
            WorstCaseWithoutLimits = Math.Min(unlimited.WorstCase, plan.WorstCase),
            Notes = [.. plan.Notes, .. Notes()],
        };
    }

    /// <summary>For a given chain: states the limits that it keeps, and notes those that it does not.</summary>
    public static Plan Judge(Plan plan, PlanOptions options)
    {
        ILookup<bool, DelayLimit> byKept = LimitsOf(options).ToLookup(limit => Keeps(plan, limit));
        List<string> notes = [.. byKept[false].Take(MostMissesNamed).Select(Missed)];
        int unnamed = byKept[false].Count() - notes.Count;
        if (unnamed > 0)
            notes.Add(Text.Of($"It misses {unnamed:N0} more of the limits; plan.json lists those that it keeps."));
        return plan with { DelayLimits = [.. byKept[true]], Notes = [.. plan.Notes, .. notes] };

        string Missed(DelayLimit limit) => $"The chain misses the limit at '{plan.Map.Sites[limit.Site]}': "
            + Text.Of($"its delay there is {plan.Delays[limit.Site]:G6}, and {limit.Limit} is allowed.");
    }

    private static DelayLimit[] LimitsOf(PlanOptions options) =>
    [
        .. from entry in (options.DelayLimits ?? []).Index()
           where entry.Item is not null
           select new DelayLimit(entry.Index, entry.Item.GetValueOrDefault(), Cost: null),
    ];

    private static bool Keeps(Plan plan, DelayLimit limit) => plan.Delays[limit.Site] <= limit.Limit;

    /// <summary>A design that keeps the limits, or null. Those that do not keep them are added to the misses.</summary>
    private Plan? Keeping(DelayLimit[] limits, CatchTarget? target, double[] penaltyWeights, List<Plan> misses)
    {
        if (limits.All(limit => Keeps(unlimited, limit)))
            return unlimited;
        if (problem.Options is { Team: TeamKind.Shared, Robots: > 1 })
        {
            throw new InputException(
                "A shared chain is designed for one robot alone, so it cannot aim at limits on a team's delays.",
                "Use --team zones or --team spaced, or leave out --limits.");
        }

        double[] values = [.. problem.Map.Sites.Select(_ => double.PositiveInfinity)];
        foreach (DelayLimit limit in limits)
            values[limit.Site] = limit.Limit;
        PlanOptions options = problem.Options with { Team = problem.Options.Team ?? TeamKind.Zones, Catch = target };
        foreach (double weight in penaltyWeights)
        {
            Ball ball = problem.Ball.WithLimits(new SoftLimits(values, weight));
            FleetPlanner fleets = new(problem with { Ball = ball, Options = options }, designer);
            Plan plan = fleets.For(options.Robots).Best;

            // A local design's multipliers include the penalty's, so they are no member of the ball.
            if (limits.All(limit => Keeps(plan, limit)))
                return problem.Kind == PatrolKind.Reversible ? plan : plan with { Saddle = [], Trace = [] };
            misses.Add(plan);
        }
        return null;
    }

    /// <summary>
    /// A search puts the chance before the delays, and so before their limits. The limits must hold, so this bisects
    /// for the greatest chance at which they do. Null if they do not hold even with no chance asked for.
    /// </summary>
    private Plan? WithLowerChance(List<Plan> misses)
    {
        if (problem.Options.Catch is not { Chance: not 0 } asked)
            return null;
        if (Keeping(_limits, CatchTarget.AtLeast(0), PenaltyWeights, misses) is not { } best)
            return null;
        double tooHigh = Math.Min(asked.Chance ?? 1, unlimited.Catch!.Chance);
        for (int step = 0; step < ChanceBisections && best.Catch!.Chance < tooHigh; step++)
        {
            double middle = (best.Catch.Chance + tooHigh) / 2;
            Plan? trial = Keeping(_limits, CatchTarget.AtLeast(middle), PenaltyWeights[..1], misses);
            if (trial is { Catch.Shortfall: null })
                best = trial;
            else
                tooHigh = middle;
        }

        // The limits were paid for in chance, so they have no cost in delay.
        best = best with
        {
            DelayLimits = [.. _limits],
            WorstCaseWithoutLimits = unlimited.WorstCase,
            Notes = [.. best.Notes, .. Notes()],
        };
        return WithLostChanceStated(best, asked);
    }

    private Plan WithLostChanceStated(Plan plan, CatchTarget asked)
    {
        CatchGuarantee stated = plan.Catch!;
        string reached = CatchStatement.Floored(stated.Chance);
        string cause = $"The best patrol found that keeps the limits meets the intruder with chance {reached}. "
            + $"Without them the chance is {CatchStatement.Floored(unlimited.Catch!.Chance)}.";
        if (asked.Chance is null || CatchScore.Reaches(stated.Chance, asked.Chance))
            return plan with { Notes = [.. plan.Notes, cause] };
        CatchShortfall shortfall = new(cause, $"Raise the limits, use more robots, or ask for --catch {reached}.");
        return plan with { Catch = stated with { Shortfall = shortfall } };
    }

    private InputException NoneFound(List<Plan> misses)
    {
        Plan nearest = misses.MinBy(miss => _limits.Max(limit => miss.Delays[limit.Site] / limit.Limit))!;
        ImmutableArray<string> sites = problem.Map.Sites;
        string missed = Text.Some(_limits.Where(limit => !Keeps(nearest, limit)).Select(limit => sites[limit.Site]));
        var reached = _limits.Select(limit => (sites[limit.Site], limit.Limit, nearest.Delays[limit.Site]));
        string sought = problem.IsSpaced ? "spaced team" : $"{problem.Kind.Name()} patrol";
        string otherWays = problem.Options.Randomness > 0 ? "a lower --randomness or more --robots" : "more --robots";
        return new InputException(
            $"No {sought} was found that keeps the limits: the nearest misses at {missed}. "
                + "The search is local, so that is no proof that there is none.",
            $"{LimitRefusals.Nearest(reached, problem.Map.Clock)} Or try {otherWays}.");
    }

    private ImmutableArray<DelayLimit> WithCosts(Plan plan)
    {
        DelayLimit[] binding = [.. _limits.Where(limit => plan.Delays[limit.Site] >= (1 - BindingShare) * limit.Limit)];

        // In a convex problem a limit with room to spare costs nothing. A local search may jump well past one.
        bool isConvex = plan.Status == PlanStatus.Optimal;
        DelayLimit[] costed = isConvex || _limits.Length > MostLimitsCosted ? binding : _limits;
        bool canAfford = problem.Options.Compare && costed.Length <= MostLimitsCosted;
        return [.. _limits.Select(limit => limit with { Cost = CostOf(limit) })];

        double? CostOf(DelayLimit limit)
        {
            if (ReferenceEquals(plan, unlimited) || (isConvex && !binding.Contains(limit)))
                return 0;
            bool isWorkedOut = _limits.Length == 1 || (canAfford && costed.Contains(limit));
            return isWorkedOut ? CostByDesign(plan, limit) : null;
        }
    }

    private double? CostByDesign(Plan plan, DelayLimit limit)
    {
        try
        {
            // A local search can fail on fewer limits where it succeeded on all.
            DelayLimit[] others = [.. _limits.Where(other => other != limit)];
            Plan? without = Keeping(others, problem.Options.Catch, PenaltyWeights, misses: []);
            return without is null ? null : Math.Max(plan.WorstCase - without.WorstCase, 0);
        }
        catch (InputException)
        {
            // Other limits lead to other zones, in which they or the visit shares may be impossible.
            return null;
        }
    }

    private IEnumerable<string> Notes()
    {
        if (problem.Options.Compare)
            yield return "The baselines are not held to the limits.";
        if (!problem.Options.Breakdowns.IsEmpty)
            yield return "The limits hold while the whole team is at work. Plans for fewer robots are made without.";
    }
}
