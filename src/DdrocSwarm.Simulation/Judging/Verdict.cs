using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The judgement of a run, in one look or two. A run that has a second look fails only if it failed both,
/// so looking again never raises the false-alarm rate.
/// </summary>
internal sealed class Verdict(Plan plan, ITeamModel team, Schedule schedule, Totals totals, ComputeThreadPool pool)
{
    private readonly Lazy<DelayDistribution?> _law = new(() => Judge.LawOf(team, plan.Map.Count, pool));
    private SimulationResult? _first;

    /// <summary>Whether the totals so far disagree with the plan, but narrowly enough to be a fluke.</summary>
    public bool IsDoubtful()
    {
        Judge judge = new(plan, team, schedule, totals, _law.Value);
        _first = judge.Result();
        return !_first.Agrees && !judge.BeyondDoubt;
    }

    public SimulationResult Final(int? doubtedAt)
    {
        if (_first?.Replications == totals.Replications)
            return _first;
        SimulationResult result = new Judge(plan, team, schedule, totals, _law.Value).Result();
        return doubtedAt is null ? result : result with
        {
            Notes = result.Notes.Add(
                Text.Of($"The first {doubtedAt} replications disagreed narrowly, so more were played. The verdict is on all {result.Replications}.")),
        };
    }
}
