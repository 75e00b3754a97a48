using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>What each robot of a team does for each site on its own.</summary>
internal sealed class SoloCoverage
{
    public SoloCoverage(
        IReadOnlyList<Patrol> patrols,
        int sites,
        Clock clock,
        RobotConditions conditions,
        CancellationToken cancellation)
    {
        Clock = clock;
        Conditions = conditions;
        Robots = new int[sites];
        VisitRates = new double[sites];
        Quickest = Vectors.Of(sites, _ => double.PositiveInfinity);
        Slowest = new double[sites];
        Chains = new SolvedChain[patrols.Count];
        for (int index = 0; index < Chains.Length; index++)
            Chains[index] = Add(patrols[index], cancellation);
    }

    public Clock Clock { get; }

    public RobotConditions Conditions { get; }

    public SolvedChain[] Chains { get; }

    /// <summary>How many robots visit each site.</summary>
    public int[] Robots { get; }

    /// <summary>The visits that each site gets in a unit of time.</summary>
    public double[] VisitRates { get; }

    /// <summary>The least mean delay that any one robot alone gives each site.</summary>
    public double[] Quickest { get; }

    /// <summary>The greatest, among the robots that visit it.</summary>
    public double[] Slowest { get; }

    private SolvedChain Add(Patrol patrol, CancellationToken cancellation)
    {
        ChainShape shape = ChainShape.Of(patrol);
        ChainAlgebra algebra = new(shape, Clock, Conditions);
        double[] delays = algebra.AccurateDelays(ChainShape.Probabilities(patrol), cancellation);
        double[] shares = algebra.SiteShares;
        double meanMoveTime = algebra.MeanMoveTime;
        foreach ((int index, int site) in shape.Sites.Index())
        {
            Robots[site] += patrol.Robots;
            VisitRates[site] += patrol.Robots * shares[index] / meanMoveTime;
            Quickest[site] = Math.Min(Quickest[site], delays[index]);
            Slowest[site] = Math.Max(Slowest[site], delays[index]);
        }
        return new SolvedChain(patrol, shape, new SteadyState(algebra.Stationary, meanMoveTime), Conditions, delays);
    }
}

/// <summary>A patrol with its steady state, and one robot's delay at each site of its shape.</summary>
internal sealed record SolvedChain(
    Patrol Patrol, ChainShape Shape, SteadyState Steady, RobotConditions Conditions, double[] Delays)
{
    /// <summary>A site's index in the shape, or a negative number if the patrol never goes there.</summary>
    public int IndexOf(int site) => Array.BinarySearch(Shape.Sites, site);

    public bool Visits(int site) => IndexOf(site) >= 0;
}
