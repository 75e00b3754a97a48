using System.Collections.Immutable;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>What to plan for. The defaults are those of the command line.</summary>
public sealed record PlanOptions
{
    internal const double DefaultRadius = 3;
    internal const double DefaultRandomness = 0.1;

    private readonly double? _randomness;

    /// <summary>The distributions of incidents to guard against; null for radius 3 around the uniform one.</summary>
    public Ball? Ball { get; init; }

    /// <summary>
    /// The family of chains to search; null for memory if <see cref="Catch"/> or <see cref="Memory"/> is given,
    /// reversible on a two-way map in steps, and heading otherwise.
    /// </summary>
    public PatrolKind? Kind { get; init; }

    /// <summary>
    /// The share of moves that end at each site; null for uniform if the patrol is reversible, and free otherwise.
    /// </summary>
    public Visits? Visits { get; init; }

    /// <summary>
    /// For all but reversible patrols: of the k ways on from a state, each has at least this probability over k.
    /// Unless set it is 0.1, or 0 if <see cref="Catch"/> is given or the team is spaced.
    /// </summary>
    public double Randomness
    {
        get => _randomness ?? (Catch is null && Team != TeamKind.Spaced ? DefaultRandomness : 0);
        init => _randomness = value;
    }

    /// <summary>For a patrol with memory, the most states at one site; null to let the planner choose.</summary>
    public int? Memory { get; init; }

    /// <summary>How long a stay takes in seconds, or null for no stays. In steps a stay takes 1.</summary>
    public double? Stay { get; init; } = 1;

    /// <summary>How long the robots stop to look, how often they miss, and how much their trips vary.</summary>
    public RobotConditions Conditions { get; init; } = RobotConditions.Ideal;

    /// <summary>The longest mean delay allowed at each site; null at a site without a limit.</summary>
    public IReadOnlyList<double?>? DelayLimits { get; init; }

    /// <summary>How a reversible patrol is solved for.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>The relative gap to certify for a reversible patrol.</summary>
    public double Gap { get; init; } = 1e-6;

    /// <summary>The size of the team.</summary>
    public int Robots { get; init; } = 1;

    /// <summary>How several robots divide the map; null for the better of a shared chain and zones.</summary>
    public TeamKind? Team { get; init; }

    /// <summary>How long a watching intruder needs; null for the plan's worst-case delay.</summary>
    public double? Attack { get; init; }

    /// <summary>
    /// In place of <see cref="Attack"/>, a time for each site; null at a site that he does not attack.
    /// </summary>
    public IReadOnlyList<double?>? AttackTimes { get; init; }

    /// <summary>The chance of meeting him to design for; null to design for the delay alone.</summary>
    public CatchTarget? Catch { get; init; }

    /// <summary>
    /// The watcher that <see cref="Plan.Catch"/> speaks of; null for departure. Without <see cref="Catch"/> it asks
    /// for the proved chance of whatever plan is made.
    /// </summary>
    public WatchKind? Watch { get; init; }

    /// <summary>
    /// Robots that drop out while the plan is simulated. The plan then holds a phase for each change.
    /// </summary>
    public ImmutableArray<Breakdown> Breakdowns { get; init; } = [];

    /// <summary>
    /// Whether to work out the baselines and the watching intruder beside the design. For a spaced team, and for one
    /// robot that keeps its heading with free visits and no randomness, a quicker baseline then becomes the plan.
    /// </summary>
    public bool Compare { get; init; } = true;

    /// <summary>
    /// Whether to prove <see cref="Plan.AnyPatrolBound"/>. Null proves it along with <see cref="Compare"/> where that
    /// takes about a second, and true wherever it takes no more than a few minutes.
    /// </summary>
    public bool? Bound { get; init; }

    /// <summary>Fixes the starting points of the local searches.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use. It never changes the plan.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Forces dense or sparse algebra for a reversible patrol; null lets the planner choose.</summary>
    internal bool? Sparse { get; init; }

    internal Ball BallFor(SiteMap map) => Ball ?? BallAroundWeights(map, DefaultRadius);

    /// <summary>The ball around the map's own weights, or around equal ones if it has none.</summary>
    internal static Ball BallAroundWeights(SiteMap map, double radius) =>
        map.Weights.IsEmpty ? Ball.FromRadius(map.Count, radius) : Ball.FromWeights(map.Weights, radius);

    internal void Check(SiteMap map)
    {
        Require(
            Randomness is >= 0 and <= 1,
            $"The randomness is {Randomness}.",
            "Use a number from 0 (a fixed tour is allowed) to 1.");
        Require(
            Stay is null or (> 0 and <= Limits.Time), $"A stay takes {Stay}.", "Give --stay a time above 0, or none.");
        Require(Gap is > 0 and < 1, $"The gap is {Gap}.", "Use a relative gap between 0 and 1, such as 1e-6.");
        Require(Robots >= 1, $"There are {Robots} robots.", "Use at least one.");
        Limits.Require(Robots, Limits.Robots, "robots");
        Require(
            Attack is null or (> 0 and < double.PositiveInfinity),
            $"The attack time is {Attack}.",
            "Use a finite time above 0.");
        Require(Threads >= 1, $"There are {Threads} threads.", "Use at least one.");
        Require(
            Ball is null || Ball.Count == map.Count,
            $"The ball spans {Ball?.Count} sites, and the map has {map.Count}.",
            "Give one nominal weight for each site.");
        Require(Memory is null or >= 1, $"The memory is {Memory} states a site.", "Use at least 1.");
        Require(
            Memory is null || Kind is null or PatrolKind.Memory,
            $"A {Kind?.Name()} patrol has no memory to limit.",
            "Use --patrol memory, or leave out --memory.");
        Visits?.Check(map);
        Conditions.Check(map);
        if (DelayLimits is not null)
            LimitRefusals.Check(map, DelayLimits);
    }

    private static void Require(bool holds, FormattableString cause, string remedy)
    {
        if (!holds)
            throw new InputException(Text.Of(cause), remedy);
    }
}
