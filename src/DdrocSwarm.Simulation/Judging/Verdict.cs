using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The judgement of a run, in one look or two. A run that has a second look fails only if it failed both,
/// so looking again never raises the false-alarm rate.
/// </summary>
internal sealed class Verdict(
    PhaseTheory?[] theories, Schedule schedule, Totals totals, Lazy<RecomputedChecks>? recomputed)
{
    private SimulationResult? _firstLook;

    /// <summary>Whether the totals so far disagree with the plan, but narrowly enough to be a fluke.</summary>
    public bool IsDoubtful()
    {
        Judge judge = new(theories, schedule, totals, recomputed?.Value);
        _firstLook = judge.Result();
        return _firstLook.HasFailures && !judge.FailsBeyondDoubt;
    }

    /// <summary>The result on all the totals, given the replications at which a second look began, if any.</summary>
    public SimulationResult Final(int? doubtedAt)
    {
        if (_firstLook?.Replications == totals.Replications)
            return _firstLook;
        SimulationResult result = new Judge(theories, schedule, totals, recomputed?.Value).Result();
        if (doubtedAt is null)
            return result;
        string note = Text.Of($"The first {doubtedAt} replications disagreed narrowly, so more were played. ")
            + Text.Of($"The verdict is on all {result.Replications}.");
        return result with { Notes = result.Notes.Add(note) };
    }
}
