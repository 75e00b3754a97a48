using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Lays the sites of some zones end to end: first the zones that need a chain, then those of one site, whose robot
/// has nowhere to go and stands guard.
/// </summary>
internal sealed class ZoneLayout
{
    private readonly IReadOnlyList<Zone> _zones;
    private readonly Zone[] _ordered;
    private readonly double _stay;

    public ZoneLayout(PlanningProblem problem, IReadOnlyList<Zone> zones)
    {
        _zones = zones;
        _stay = problem.Options.Stay ?? 1;
        Moving = [.. zones.Where(zone => zone.Map.Count > 1)];
        _ordered = [.. Moving, .. zones.Where(zone => zone.Map.Count == 1)];
        StandingDelays = [.. _ordered[Moving.Length..].Select(zone => VisitGaps.EvenDelay(StayIn(zone), zone.Map, 0))];
        Ball = Zone.Across(_ordered, problem.Ball);
    }

    public Zone[] Moving { get; }

    public double[] StandingDelays { get; }

    /// <summary>The ball over the sites in this order.</summary>
    public Ball Ball { get; }

    /// <summary>The delays of all sites in this order, from those of the moving zones.</summary>
    public double[] Delays(IEnumerable<double[]> moving) => [.. moving.SelectMany(own => own), .. StandingDelays];

    /// <summary>A patrol on the whole map for each zone in the given order, from the moving zones' chains.</summary>
    public Patrol[] Patrols(IEnumerable<Patrol> moving)
    {
        Queue<Patrol> chains = new(moving);
        List<Patrol> patrols = [];
        foreach (Zone zone in _zones)
        {
            Patrol patrol = zone.Map.Count > 1 ? chains.Dequeue() : GuardOf(zone);
            patrols.Add(patrol.OnSites(zone.Sites));
        }
        return [.. patrols];
    }

    /// <summary>The adversary on the whole map that the smoothed worst case of these delays answers to.</summary>
    public double[] Saddle(double[] delays, double width)
    {
        double worstCase = Ball.WorstCase(delays);
        double[] adversary = worstCase > 0 ? Ball.Smoothed(delays, width * worstCase).Adversary : [.. Ball.Nominal];
        return Zone.Gather(_ordered, adversary);
    }

    private double StayIn(Zone zone) => zone.Map.StayTime(0, _stay);

    private Patrol GuardOf(Zone zone) => Patrol.FromMoves([0], [new Move(0, 0, 1, StayIn(zone))]);
}
