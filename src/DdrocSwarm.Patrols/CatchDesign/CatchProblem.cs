using System.Collections.Concurrent;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>What the chain of one zone is designed for, on the zone's own sites.</summary>
internal sealed class CatchProblem
{
    /// <summary>The probability of a stay that is added only so that a projection can use it.</summary>
    private const double SpareStay = 1e-3;

    [NonSerialized]
    private ConcurrentBag<SweepBuffer>? _buffers;

    /// <summary>With no threat, or a target of 0, only the delay counts. No target means the greatest chance.</summary>
    public CatchProblem(PlanningProblem problem, Zone zone, double? target)
    {
        Zone = zone;
        Ball = zone.OwnBall(problem.Ball);
        Target = target;
        Seed = problem.Options.Seed;
        int[] sites = [.. Enumerable.Range(0, zone.Map.Count)];
        RequiredSites = zone.Shares is null ? [.. sites.Where(Ball.CanOccur)] : sites;
        // A robot with one site to look after goes to its nearest neighbour and back.
        if (RequiredSites is [int only])
            RequiredSites = [only, zone.Map.LinksFrom(only).ToArray().MinBy(link => link.Time).To];
        Rules = MoveRules.For(zone.Map, problem.Kind, problem.Options);
        if (target == 0 || problem.Threat?.Within(zone) is not { } threat || threat.Strikes().Length == 0)
            return;

        TimelyLinks timely = TimelyLinks.Of(zone.Map, threat, RequiredSites, Rules.Stay, problem.Pool.Cancellation);
        // Where no patrol has any chance, the quickest is the best that can be had.
        if (timely.Obstacle is not null)
        {
            ChanceWithoutStrikes = 0;
            return;
        }
        // A floor keeps every link open, timely or not.
        if (Rules.Randomness == 0)
            Rules = Rules with { Map = timely.Map };
        Strikes = DominatedSites.Remove(Rules.Map, threat.Strikes());
        CommonTick = TickGrid.CommonTick([.. Rules.Map.Links.Select(link => new Move(0, 0, 0, link.Time))]);
        ChanceCoversAllSites = zone.Shares is null && RequiredSites.All(site => threat.Attack[site] is not null);
    }

    public Zone Zone { get; }

    public Ball Ball { get; }

    public double? Target { get; }

    public long Seed { get; }

    /// <summary>The sites that the chain must visit. The rest are mere waypoints.</summary>
    public int[] RequiredSites { get; }

    public MoveRules Rules { get; }

    /// <summary>The strikes that can set the chance; none if only the delay counts.</summary>
    public Strike[] Strikes { get; } = [];

    /// <summary>The chance of every chain then: 1 if nothing need be met, and 0 if nothing can be.</summary>
    public double ChanceWithoutStrikes { get; } = 1;

    /// <summary>Whether a chance above 0 is enough to keep every required site visited as it must be.</summary>
    public bool ChanceCoversAllSites { get; }

    public double CommonTick { get; }

    /// <summary>The links times the moves that fit in the longest attack, which a sweep's memory grows with.</summary>
    public double SweepSize =>
        Rules.Map.Links.Length * Strikes.Max(strike => strike.Time) / Rules.Map.Links.Average(link => link.Time);

    public ConcurrentBag<SweepBuffer> Buffers => LazyInitializer.EnsureInitialized(ref _buffers, () => []);

    public Clock Clock => Zone.Map.Clock;

    /// <summary>Puts a chain exactly on its floor and any visit shares, and proves it; null if it cannot be.</summary>
    public ProvedChain? Prove(WorkingChain chain, ComputeThreadPool pool)
    {
        ProvedChain? proved = ProveWithItsOwnMoves(chain, pool);
        if (proved is not null || Zone.Shares is null || Rules.Stay is not { } stay)
            return proved;
        // A chain that has not settled may lack the moves to keep its shares. Stays can make up any that fall short.
        IEnumerable<Move> stays = chain.States.Select((_, state) => new Move(state, state, SpareStay, stay));
        return ProveWithItsOwnMoves(new WorkingChain(chain.States, chain.Moves.Concat(stays)), pool);
    }

    private ProvedChain? ProveWithItsOwnMoves(WorkingChain chain, ComputeThreadPool pool)
    {
        (ChainFamily family, double[]? fractions) = Rules.FamilyOf(chain);
        if (Zone.Shares is { } shares)
            fractions = new VisitShareProjection(family, shares).Project(fractions, pool.Cancellation);
        if (fractions is null || family.ToPatrol(fractions) is not { } patrol)
            return null;
        if (!VisitShareProjection.IsKept(patrol, Zone.Shares))
            return null;
        double[] delays = SoloDelays.Of(patrol, Zone.Map, pool.Cancellation);
        double chance = Strikes is []
            ? ChanceWithoutStrikes
            : CatchProof.ForOneRobot(patrol, Strikes, Clock, pool).Lower;
        return new ProvedChain(patrol, delays, new CatchScore(chance, Ball.WorstCase(delays)));
    }
}

/// <summary>A finished chain for one zone, with its delay at each site and the figures that rank it.</summary>
internal sealed record ProvedChain(Patrol Patrol, double[] Delays, CatchScore Score);
