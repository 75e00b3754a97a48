using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Takes a zone's delays to be those of a quickly found tour.</summary>
internal sealed class TourEstimator(PlanningProblem problem) : IZoneEstimator
{
    /// <summary>
    /// A robot that must pass through other zones is charged a tenth more, so clean cuts are preferred.
    /// </summary>
    private const double ThroughSitePenalty = 1.1;

    private const double WorkPerSite = 8000;
    private const double WorkPerPair = 250;

    public Ball Ball => problem.Ball;

    public double[] Costs(Zone zone)
    {
        double lap = Lap(zone);
        return Vectors.Of(zone.Owned, site => VisitGaps.EvenDelay(lap, zone.Map, site));
    }

    public double Work(double sites) => (WorkPerSite + WorkPerPair * sites) * sites;

    public double Lap(Zone zone)
    {
        if (zone.Map.Count == 1)
            return zone.Map.StayTime(0, problem.Options.Stay ?? 1);
        double length = new Tours(zone.Map, problem.Pool.OneThread).RoughLength();
        return zone.Owned < zone.Map.Count ? length * ThroughSitePenalty : length;
    }
}
