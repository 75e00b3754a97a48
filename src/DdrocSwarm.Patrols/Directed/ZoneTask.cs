using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The whole search for one zone of several, against an adversary who is shut in with it.</summary>
internal sealed record ZoneTask(Zone Zone, Ball Ball, SearchSettings Settings) : IPlanTask<FoundChain>
{
    public FoundChain Run(ComputeThreadPool pool, Action<double> onShare) =>
        new MultiStartSearch(Zone, Ball, Settings, pool, LocalTaskRunner.Instance).Run(onStage: null, onShare);
}

/// <summary>A <see cref="CandidateChain"/> in the form that can be sent to another machine.</summary>
internal sealed record FoundChain(TourFamily Family, double[] Fractions, Patrol Patrol, double[] Delays)
{
    public CandidateChain Candidate => new(Family.Chains, Fractions, Patrol, Delays);
}
