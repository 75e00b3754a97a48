using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Takes the chance at a site to depend on its zone's lap over its attack time. The intruder picks the worst site, so
/// only the worst of these counts.
/// </summary>
internal sealed class LapEstimator(PlanningProblem problem, Threat threat) : IZoneEstimator
{
    /// <summary>For its delay, a site that he spares counts as if attacked this many times as slowly as any.</summary>
    private const double Leniency = 2;

    private readonly TourEstimator _tours = new(problem);
    private readonly double _spared = Leniency * threat.Attack.Max()!.Value;

    public Ball Ball { get; } = Ball.FromWorst(problem.Map.Count, 1);

    public double[] Costs(Zone zone)
    {
        double lap = _tours.Lap(zone);
        return Vectors.Of(zone.Owned, k => lap / (threat.Attack[zone.Sites[k]] ?? _spared));
    }

    public double Work(double sites) => _tours.Work(sites);
}
