using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>Settles the distributions that each adversary will draw from, and when.</summary>
internal sealed class IncidentSourceFactory(Plan plan, long seed, PhaseTimes[] phases, double[] epochStarts)
{
    private readonly Plan[] _plans = [plan, .. plan.Phases.Select(phase => phase.Plan ?? plan)];
    private readonly double[] _phaseStarts = Array.ConvertAll(phases, phase => phase.Start);
    private readonly double[] _nominal = [.. plan.Ball.Nominal];

    public IncidentSource[] Create(IReadOnlyList<Adversary> adversaries)
    {
        IncidentSource[] sources = new IncidentSource[adversaries.Count];
        HashSet<string> taken = [];
        foreach ((int index, Adversary adversary) in adversaries.Index())
        {
            string name = adversary.Name;
            for (int copy = 2; !taken.Add(name); copy++)
                name = Text.Of($"{adversary.Name}-{copy}");
            RandomStream random = RandomStreams.For(seed, StreamPurpose.RandomMember, 0, index);
            sources[index] = Create(adversary, name, ref random);
        }
        return sources;
    }

    private static double[] WorstOf(Plan plan) => [.. Weights.Normalise(plan.Adversary, "worst adversary's weights")];

    private static double[] SaddleOf(Plan plan) =>
        plan.Saddle.IsEmpty ? WorstOf(plan) : [.. Weights.Normalise(plan.Saddle, "saddle weights")];

    private IncidentSource Create(Adversary adversary, string name, ref RandomStream random)
    {
        if (!adversary.Weights.IsEmpty)
            return new IncidentSource(name, [0], [[.. adversary.Weights]], null);
        return adversary.Name switch
        {
            "worst" => new IncidentSource(name, _phaseStarts, Array.ConvertAll(_plans, WorstOf), null),
            "saddle" => new IncidentSource(name, _phaseStarts, Array.ConvertAll(_plans, SaddleOf), null),
            "random" => new IncidentSource(name, [0], [[.. plan.Ball.RandomMember(ref random)]], null),
            "switching" => new IncidentSource(name, epochStarts, SwitchingMembers(ref random), null),
            "adaptive" => new IncidentSource(name, epochStarts, [_nominal], plan.Ball.Radius),
            _ => new IncidentSource(name, [0], [_nominal], null),
        };
    }

    private double[][] SwitchingMembers(ref RandomStream random)
    {
        double[][] members = new double[epochStarts.Length][];
        for (int turn = 0; turn < members.Length; turn++)
        {
            members[turn] = (turn % 4) switch
            {
                0 => WorstOf(plan),
                2 => _nominal,
                _ => [.. plan.Ball.RandomMember(ref random)],
            };
        }
        return members;
    }
}
