using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Guesses how well a zone can be patrolled, in a tiny part of the time that a design takes.</summary>
internal interface IZoneEstimator
{
    /// <summary>The ball on the whole map whose worst case of the costs a good cut makes small.</summary>
    Ball Ball { get; }

    /// <summary>A cost, such as the delay, for each site that the zone owns.</summary>
    double[] Costs(Zone zone);

    /// <summary>About how many nanoseconds that takes for a zone of the given size.</summary>
    double Work(double sites);
}
