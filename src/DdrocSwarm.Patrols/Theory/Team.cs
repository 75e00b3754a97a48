using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Robots that follow their patrols independently. A site waits only while all of them miss it, so their chances of missing multiply.</summary>
internal sealed class Team
{
    public Team(IReadOnlyList<Patrol> patrols, int sites, Clock clock, CancellationToken cancellation)
    {
        (Clock, Robots, VisitRates) = (clock, new int[sites], new double[sites]);
        (Quickest, Slowest) = (Vectors.Of(sites, _ => double.PositiveInfinity), new double[sites]);
        Members = [.. patrols.Select(patrol =>
        {
            ChainShape shape = ChainShape.Of(patrol);
            ChainAlgebra algebra = new(shape, clock);
            double[] delays = algebra.AccurateDelays(ChainShape.Probabilities(patrol), cancellation), shares = algebra.SiteShares;
            foreach ((int k, int site) in shape.Sites.Index())
            {
                Robots[site] += patrol.Robots;
                VisitRates[site] += patrol.Robots * shares[k] / algebra.MeanMoveTime;
                (Quickest[site], Slowest[site]) = (Math.Min(Quickest[site], delays[k]), Math.Max(Slowest[site], delays[k]));
            }
            return new Member(patrol, shape, new SteadyState(algebra.Stationary, algebra.MeanMoveTime), delays);
        })];
    }

    public Clock Clock { get; }

    public Member[] Members { get; }

    /// <summary>How many robots visit each site.</summary>
    public int[] Robots { get; }

    /// <summary>The visits that each site gets in a unit of time.</summary>
    public double[] VisitRates { get; }

    /// <summary>The least mean delay that any one robot alone gives each site.</summary>
    public double[] Quickest { get; }

    /// <summary>The greatest, among the robots that visit it.</summary>
    public double[] Slowest { get; }

    /// <summary>About how many nanoseconds the Laplace transforms of the whole team take.</summary>
    public double TransformCost => 2000 * Members.Sum(member => member.Shape.Cost);

    /// <summary>The team's mean delay at each site, and the relative error it may have. A site with one robot is always exact.</summary>
    public (double[] Delays, double Error) Delays(double exactWork, ComputeThreadPool pool)
    {
        double[] delays = [.. Quickest];
        int[] shared = [.. Enumerable.Range(0, delays.Length).Where(site => Robots[site] > 1)];
        if (shared.Length == 0)
            return (delays, 0);
        DelayLaw law = DelayLaw.Of(this, shared, exactWork, pool);
        for (int row = 0; row < shared.Length; row++)
            delays[shared[row]] = law.Means[row];
        return (delays, law.Error is null ? 0 : DelayLaw.MeanError);
    }

    /// <summary>A patrol with its steady state, and one robot's delay at each site of its shape.</summary>
    internal sealed record Member(Patrol Patrol, ChainShape Shape, SteadyState Steady, double[] Delays)
    {
        /// <summary>A site's place in the shape, or a negative number if the patrol never goes there.</summary>
        public int PlaceOf(int site) => Array.BinarySearch(Shape.Sites, site);
    }
}
