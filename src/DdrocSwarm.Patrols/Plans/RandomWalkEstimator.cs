using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Takes a two-way zone's delays to be those of a Metropolis-Hastings chain, or a random walk.</summary>
internal sealed class RandomWalkEstimator(PlanningProblem problem) : IZoneEstimator
{
    private const double WorkPerSite = 12000;

    public Ball Ball => problem.Ball;

    public double[] Costs(Zone zone)
    {
        if (zone.Map.Count == 1)
            return new TourEstimator(problem).Costs(zone);
        Patrol chain = problem.Options.Stay is { } stay
            ? Walks.Metropolis(zone.Map, zone.Shares, stay)!
            : Walks.Random(zone.Map);
        return SoloDelays.Of(chain, zone.Map);
    }

    public double Work(double sites) => WorkPerSite * sites;
}
