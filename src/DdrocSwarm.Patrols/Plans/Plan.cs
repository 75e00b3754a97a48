using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Patrols for a map, and the claims made for them. A simulation needs nothing else.</summary>
public sealed record Plan
{
    /// <summary>Checks that the parts fit together. Whether the delays are true is for the simulation.</summary>
    internal Plan(
        SiteMap map, Ball ball, ImmutableArray<Patrol> patrols, ImmutableArray<double> delays, PlanStatus status)
    {
        PlanChecks.CheckDelays(map, ball, delays);
        PlanChecks.CheckPatrols(map, patrols, delays);
        Map = map;
        Ball = ball;
        Patrols = patrols;
        Delays = delays;
        Status = status;
        Adversary = ball.WorstDistribution(delays);
        WorstCase = Weights.Mean(Adversary, delays);
    }

    /// <summary>The map, with the clock that all times are on.</summary>
    public SiteMap Map { get; }

    /// <summary>The distributions of incidents that the plan guards against.</summary>
    public Ball Ball { get; }

    /// <summary>
    /// The dwell, detection and jitter that the figures are for.
    /// A move's time includes the dwell, and a link's does not.
    /// </summary>
    public RobotConditions Conditions { get; internal init; } = RobotConditions.Ideal;

    /// <summary>The chains. Robots are numbered through them in order.</summary>
    public ImmutableArray<Patrol> Patrols { get; }

    /// <summary>
    /// The mean delay at each site, for the whole team. It is infinite at a site that no robot visits, which only a
    /// site on which no incident can fall may be.
    /// </summary>
    public ImmutableArray<double> Delays { get; }

    /// <summary>What is proved of the plan.</summary>
    public PlanStatus Status { get; internal init; }

    /// <summary>The distribution in the ball under which the mean delay is highest.</summary>
    public ImmutableArray<double> Adversary { get; internal init; }

    /// <summary>The mean delay under <see cref="Adversary"/>.</summary>
    public double WorstCase { get; internal init; }

    /// <summary>
    /// A worst case that no reversible patrol with the same visit shares beats, or null where nothing is proved.
    /// </summary>
    public double? LowerBound { get; internal init; }

    /// <summary>
    /// A worst case that no patrol of one robot beats on this map, with any memory and any randomness. It is null for a
    /// team, and where it was not worked out: see <see cref="PlanOptions.Bound"/>.
    /// </summary>
    public double? AnyPatrolBound { get; internal init; }

    /// <summary>
    /// The limits on single sites' delays that the plan keeps. <see cref="Status"/> and <see cref="LowerBound"/> then
    /// speak only of patrols that keep them too.
    /// </summary>
    public ImmutableArray<DelayLimit> DelayLimits { get; internal init; } = [];

    /// <summary>For a design under limits, the worst case of the plan made without any.</summary>
    public double? WorstCaseWithoutLimits { get; internal init; }

    /// <summary>The family the chains were designed in; null for a chain from elsewhere.</summary>
    public PatrolKind? Kind { get; internal init; }

    /// <summary>How the robots divide the map; null for one robot.</summary>
    public TeamKind? Team { get; internal init; }

    /// <summary>Other ways to patrol the map, for comparison.</summary>
    public ImmutableArray<Baseline> Baselines { get; internal init; } = [];

    /// <summary>How the plan fares against an intruder who watches, where that was worked out.</summary>
    public Intruder? Intruder { get; internal init; }

    /// <summary>The proved chance of meeting him, where the options asked for one.</summary>
    public CatchGuarantee? Catch { get; internal init; }

    /// <summary>The stationary distribution, Kemeny constant and entropy rate, where the plan has one chain.</summary>
    public ChainFigures? Figures { get; internal init; }

    /// <summary>What the planner chose, changed or left out, in sentences for the user.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];

    /// <summary>
    /// Whether robots that are meant to keep in step run late at random. The delays are then those of the timetable,
    /// which they cannot keep, so a simulation must not be tested against them.
    /// </summary>
    internal bool DriftsApart => Conditions.Jitter > 0 && TeamModel.MustKeepStep(Patrols);

    /// <summary>The same for any of its phases.</summary>
    internal bool EverDriftsApart => DriftsApart || Phases.Any(phase => phase.Plan is { DriftsApart: true });

    /// <summary>The most states that one patrol has at one site.</summary>
    internal int Memory => Patrols.Max(patrol => patrol.States.CountBy(site => site).Max(count => count.Value));

    /// <summary>The size of the team.</summary>
    public int Robots => Patrols.Sum(patrol => patrol.Robots);

    /// <summary>The mean delay under the nominal distribution.</summary>
    public double NominalDelay => Weights.Mean(Ball.Nominal, Delays);

    /// <summary>
    /// The adversary of the saddle point, from the solver's multipliers; empty where no solver gave one.
    /// </summary>
    internal ImmutableArray<double> Saddle { get; init; } = [];

    /// <summary>The floor kept by a directed or heading patrol.</summary>
    internal double? Randomness { get; init; }

    /// <summary>The relative error that <see cref="Delays"/> may have: 0 where they are exact.</summary>
    internal double DelayError { get; init; }

    /// <summary>For zones, the patrol that answers for each site; otherwise empty.</summary>
    internal ImmutableArray<int> Zones { get; init; } = [];

    /// <summary>
    /// A worst case that no reversible patrols beat on this very cut. Another cut may, so it is not the <see
    /// cref="LowerBound"/>.
    /// </summary>
    internal double? CutBound { get; init; }

    /// <summary>The solver's bounds, step by step.</summary>
    internal ImmutableArray<Bounds> Trace { get; init; } = [];

    /// <summary>
    /// What follows each breakdown or return, in order of time. This plan itself runs until the first.
    /// </summary>
    internal ImmutableArray<Phase> Phases { get; init; } = [];

    /// <summary>Proves the team's chance against a threat. In zones each site counts its own robot alone.</summary>
    internal CatchProof ProveCatch(
        Threat threat, ComputeThreadPool pool, double budget = CatchProof.FullBudget, Action<double>? onShare = null) =>
        CatchProof.Of(Patrols, Zones, threat with { Conditions = Conditions }, Map.Clock, pool, budget, onShare);
}
