using System.Collections.Concurrent;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>A planning problem with every default settled and every option checked.</summary>
/// <param name="Map">The connected map under the robots' conditions, with no link of time 0.</param>
/// <param name="Ball">The distributions of incidents to guard against.</param>
/// <param name="Kind">The family of chains to search.</param>
/// <param name="Shares">The visit shares to keep, or null if they are free.</param>
/// <param name="Options">The remaining options.</param>
/// <param name="Pool">The threads to use, and the token that stops them.</param>
/// <param name="Progress">Who hears how far the work has come.</param>
internal sealed record PlanningProblem(
    SiteMap Map,
    Ball Ball,
    PatrolKind Kind,
    double[]? Shares,
    PlanOptions Options,
    ComputeThreadPool Pool,
    IProgress<PlanProgress>? Progress)
{
    // Copies of a problem share this, so a plan and its baselines search for the tour once.
    private readonly ConcurrentDictionary<(SiteMap Map, long Seed), Tour> _referenceTours = [];

    /// <summary>The map without the conditions, as a plan states it.</summary>
    public required SiteMap PlainMap { get; init; }

    /// <summary>Where the starts and zones of its designs are run.</summary>
    public ITaskRunner Tasks { get; init; } = LocalTaskRunner.Instance;

    public RobotConditions Conditions => Map.Conditions;

    /// <summary>The intruder against whom a plan must state a proved chance, if there is one.</summary>
    public Threat? Threat { get; init; }

    /// <summary>Whether the robots are to keep in step on fixed loops.</summary>
    public bool IsSpaced => Options.Team == TeamKind.Spaced;

    /// <summary>The whole map as the zone of one robot.</summary>
    public Zone WholeMap => Zone.Whole(Map, Shares);

    public static PlanningProblem From(
        SiteMap map,
        PlanOptions options,
        List<string> notes,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation)
    {
        if (map.Count < 2)
        {
            throw new InputException(
                "The map has only one site, so there is nothing to patrol.",
                "Give at least two sites and a link between them.");
        }
        options.Check(map);
        if (options.Team == TeamKind.Spaced)
            SpacedOptions.Check(options);
        Phases.Check(options.Breakdowns, options.Robots);
        map.RequireConnected();
        map = map.Separated(notes);
        if (map.Clock == Clock.Steps && options.Stay is not (null or 1))
        {
            notes.Add("In steps a stay takes 1 like every move, so its time is not used.");
            options = options with { Stay = 1 };
        }
        PatrolKind kind = KindFor(map, options);
        ComputeThreadPool pool = new(options.Threads, cancellation);
        Ball ball = options.BallFor(map);
        map.RequireOwnDistances(ball);
        double[]? shares = SharesFor(map, options);
        return new PlanningProblem(map.Under(options.Conditions), ball, kind, shares, options, pool, progress)
        {
            PlainMap = map,
            Threat = ThreatOptions.Settle(map, ball, options, notes),
        };
    }

    /// <summary>The fixed tour that plans are compared with.</summary>
    public Tour ReferenceTour() => _referenceTours.GetOrAdd(
        (Map, Options.Seed), key => new Tours(key.Map, Pool).Reference(key.Seed, Pool, Progress));

    public void Report(string stage, int step, Bounds? bounds, DesignStatus? status = null) =>
        Progress?.Report(new PlanProgress(stage, step, bounds) { Status = status });

    /// <summary>Says about what share of a stage is done, from 0 to 1.</summary>
    public void ReportShare(string stage, double done) => Progress?.Report(PlanProgress.OfShare(stage, done));

    /// <summary>Begins a stage whose work can be counted, such as one of so many zones.</summary>
    public ProgressCounter BeginStage(string stage, long total) => new(Progress, stage, total);

    /// <summary>The visit shares that were asked for, or else those of the family; null where they are free.</summary>
    public static double[]? SharesFor(SiteMap map, PlanOptions options)
    {
        Visits byDefault = KindFor(map, options) == PatrolKind.Reversible ? Visits.Uniform : Visits.Free;
        return (options.Visits ?? byDefault).SharesOn(map);
    }

    /// <summary>The family that was asked for, or else the one that suits the map and the options.</summary>
    public static PatrolKind KindFor(SiteMap map, PlanOptions options)
    {
        if (options.Kind is { } asked)
            return asked;
        if (options.Team == TeamKind.Spaced)
            return PatrolKind.Heading;
        if (options.Catch is not null || options.Memory is not null)
            return PatrolKind.Memory;
        bool suitsReversible = map.Clock == Clock.Steps && map.FirstAsymmetricLink() is null;
        return suitsReversible ? PatrolKind.Reversible : PatrolKind.Heading;
    }
}
