using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The plan of one phase, beside what follows from its chains alone. Whatever decides the size or the strictness of a
/// test comes from here, so that no plan can loosen its own test by what it claims.
/// </summary>
internal sealed class PhaseTheory
{
    /// <summary>The relative difference that is put down to rounding.</summary>
    public const double Rounding = 1e-6;

    /// <summary>The most nanoseconds, about, to spend on the distribution of delays.</summary>
    private const double DistributionBudget = 1e10;

    /// <summary>The most multiplications to spend on an exact distribution before turning to transforms.</summary>
    private const double ExactWork = 1e9;

    private readonly Lazy<DelayDistribution?> _distribution;
    private readonly Lazy<CatchProof?> _catchProof;

    private PhaseTheory(int index, Plan plan, PhaseTheory? sameChains, ComputeThreadPool pool)
    {
        Index = index;
        Plan = plan;
        Team = sameChains?.Team ?? TeamModel.For(plan, pool.Cancellation);
        _distribution = sameChains?._distribution ?? new Lazy<DelayDistribution?>(() => WorkOutDistribution(pool));
        _catchProof = sameChains is not null && FaceSameThreat(sameChains.Plan, plan)
            ? sameChains._catchProof
            : new Lazy<CatchProof?>(() => ProveChance(pool));
    }

    /// <summary>The phase's place in the run, from 0.</summary>
    public int Index { get; }

    /// <summary>What messages call the phase's plan.</summary>
    public string Name => Index == 0 ? "plan" : Text.Of($"plan for phase {Index + 1}");

    public Plan Plan { get; }

    public ITeamModel Team { get; }

    /// <summary>The distribution of the delay at every site, or null where it would cost too much.</summary>
    public DelayDistribution? Distribution => _distribution.Value;

    /// <summary>Bounds on the chance of meeting the plan's intruder, and his best point; null without one.</summary>
    public CatchProof? CatchProof => _catchProof.Value;

    /// <summary>The moves that the whole team makes in a unit of time.</summary>
    public double MoveRate => Vectors.Sum(Team.VisitRates);

    /// <summary>The mean time of one robot's move.</summary>
    public double MoveTime => Plan.Robots / MoveRate;

    public bool HasSharedSites => Team.Robots.Any(robots => robots > 1);

    /// <summary>
    /// The relative error allowed for in the delay of a shared site: what the plan states, but no more than the
    /// planner could have stated for these chains.
    /// </summary>
    public double Allowance
    {
        get
        {
            bool isExact = Plan.DelayError == 0 || !HasSharedSites || Distribution is { Error: null };
            return isExact ? 0 : Math.Min(Plan.DelayError, DelayDistribution.MeanError);
        }
    }

    /// <summary>The theory of each phase from the first on; null for one in which no robot is at work.</summary>
    public static PhaseTheory?[] OfPhases(Plan plan, ComputeThreadPool pool)
    {
        List<PhaseTheory?> theories = [];
        foreach (Plan? own in plan.Phases.Select(phase => phase.Plan).Prepend(plan))
        {
            PhaseTheory? sameChains = theories.Find(earlier => own is not null && earlier?.HasChainsOf(own) == true);
            theories.Add(own is null ? null : new PhaseTheory(theories.Count, own, sameChains, pool));
        }
        return [.. theories];
    }

    public bool IsShared(int site) => Team.Robots[site] > 1;

    /// <summary>The least and the greatest mean delay that a site can have, without working out the team's.</summary>
    public (double Least, double Most) DelayBounds(int site)
    {
        double alone = Team.Quickest[site];
        if (!IsShared(site))
            return (alone * (1 - Rounding), alone * (1 + Rounding));

        // Evenly spaced visits are the best that a rate allows, and more robots never make a site wait longer.
        double evenlySpaced = Math.Max(0, 0.5 / Team.VisitRates[site] - Plan.Map.Clock.HalfStep());
        double margin = 2 * DelayDistribution.MeanError;
        return (Math.Min(evenlySpaced, alone) * (1 - margin), alone * (1 + margin));
    }

    /// <summary>The claimed delays, each forced within its bounds. A true claim keeps its bits.</summary>
    public double[] BoundedDelays() => Vectors.Of(Plan.Map.Count, site =>
    {
        (double least, double most) = DelayBounds(site);
        return Math.Min(Math.Max(Plan.Delays[site], least), most);
    });

    private static bool AreSame(Patrol first, Patrol second) =>
        first.Robots == second.Robots
        && first.Offsets.SequenceEqual(second.Offsets)
        && first.States.SequenceEqual(second.States)
        && first.Moves.SequenceEqual(second.Moves);

    private static bool FaceSameThreat(Plan first, Plan second) =>
        first.Catch?.Watch == second.Catch?.Watch
        && (first.Catch?.Attack ?? []).SequenceEqual(second.Catch?.Attack ?? [])
        && first.Zones.SequenceEqual(second.Zones);

    private CatchProof? ProveChance(ComputeThreadPool pool)
    {
        if (Plan.Catch is not { } guarantee)
            return null;
        if (TeamModel.IsSpaced(Plan.Patrols))
        {
            throw new InputException(
                $"The {Name} states a chance of meeting the intruder for a spaced team, which keeps a timetable.",
                "Remove 'catch', or plan with --catch and another --team.");
        }
        if (Plan.Conditions.Jitter > 0)
        {
            throw new InputException(
                $"The {Name} states a chance of meeting the intruder under jitter, where none can be proved.",
                "Remove 'catch', or plan again without --jitter.");
        }
        // A plan fresh from the planner still has its proof. One read from a file never has.
        return guarantee.Proof ?? Plan.ProveCatch(guarantee.Threat, pool);
    }

    private bool HasChainsOf(Plan other) =>
        Plan.Patrols.Length == other.Patrols.Length && Plan.Patrols.Zip(other.Patrols, AreSame).All(same => same);

    private DelayDistribution? WorkOutDistribution(ComputeThreadPool pool)
    {
        if (Team.DistributionCost > DistributionBudget)
            return null;
        return Team.Distribution([.. Enumerable.Range(0, Plan.Map.Count)], ExactWork, pool);
    }
}
