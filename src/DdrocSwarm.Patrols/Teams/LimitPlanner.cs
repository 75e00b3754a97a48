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

    private readonly DelayLimit[] _limits = LimitsOf(problem.Options);

    /// <exception cref="InputException">No plan was found that keeps the limits.</exception>
    public Plan Solve()
    {
        Plan plan = Keeping(_limits);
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
        return plan with { DelayLimits = [.. byKept[true]], Notes = [.. plan.Notes, .. byKept[false].Select(Missed)] };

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

    private Plan Keeping(DelayLimit[] limits)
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
        PlanOptions options = problem.Options with { Team = problem.Options.Team ?? TeamKind.Zones };
        List<Plan> misses = [unlimited];
        foreach (double weight in PenaltyWeights)
        {
            Ball ball = problem.Ball.WithLimits(new SoftLimits(values, weight));
            FleetPlanner fleets = new(problem with { Ball = ball, Options = options }, designer);
            Plan plan = fleets.For(options.Robots).Best;

            // A local design's multipliers include the penalty's, so they are no member of the ball.
            if (limits.All(limit => Keeps(plan, limit)))
                return problem.Kind == PatrolKind.Reversible ? plan : plan with { Saddle = [], Trace = [] };
            misses.Add(plan);
        }
        throw NoneFound(limits, misses.MinBy(miss => limits.Max(limit => miss.Delays[limit.Site] / limit.Limit))!);
    }

    private InputException NoneFound(DelayLimit[] limits, Plan nearest)
    {
        ImmutableArray<string> sites = problem.Map.Sites;
        string missed = Text.Some(limits.Where(limit => !Keeps(nearest, limit)).Select(limit => sites[limit.Site]));
        var reached = limits.Select(limit => (sites[limit.Site], limit.Limit, nearest.Delays[limit.Site]));
        string otherWays = problem.Options.Randomness > 0 ? "a lower --randomness or more --robots" : "more --robots";
        return new InputException(
            $"No {problem.Kind.Name()} patrol was found that keeps the limits: the nearest misses at {missed}. "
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
            return Math.Max(plan.WorstCase - Keeping([.. _limits.Where(other => other != limit)]).WorstCase, 0);
        }
        catch (InputException)
        {
            // A local search can fail on fewer limits where it succeeded on all.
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
