using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>
/// The plan that a resumed run goes on with. Searches improve from release to release, so the same command may now
/// design another plan than the one whose replications the checkpoint holds.
/// </summary>
internal static class ResumedPlan
{
    /// <summary>The stored plan for the same problem that the checkpoint belongs to, or else the new design.</summary>
    public static Plan For(
        Plan designed, PlanOptions planning, OutputFolder folder, SimulationOptions options, ToolLog log)
    {
        if (!File.Exists(folder.Checkpoint) || OwnsCheckpoint(designed))
            return designed;
        bool isChainGiven = designed.Status == PlanStatus.Evaluated;
        foreach (string path in folder.StoredPlans)
        {
            if (TryRead(path) is not { } stored || !SolvesSameProblem(stored) || !OwnsCheckpoint(stored))
                continue;
            log.Notes([
                Text.Of($"The checkpoint belongs to {path}, with worst case {stored.WorstCase:G7}, so the run goes on ")
                    + Text.Of($"with that plan. This release and these options design one with {designed.WorstCase:G7}")
                    + "; leave out --resume to use it instead.",
            ]);
            return stored;
        }
        return designed;

        bool SolvesSameProblem(Plan stored) =>
            RunFingerprint.OfProblem(stored).SequenceEqual(RunFingerprint.OfProblem(designed))
            && (isChainGiven ? HaveSameMoves(stored, designed) : PatrolConstraints.AreKeptBy(stored, planning));

        bool OwnsCheckpoint(Plan plan)
        {
            using Checkpoint checkpoint = Checkpoint.Open(folder.Checkpoint, plan, options);
            return checkpoint.IsOfThisRun();
        }
    }

    // The plans of one given chain can still differ, by the rounding of their delays.
    private static bool HaveSameMoves(Plan a, Plan b) =>
        a.Patrols.SelectMany(patrol => patrol.Moves).SequenceEqual(b.Patrols.SelectMany(patrol => patrol.Moves));

    // A file that is no plan is simply not the one sought, and the checkpoint is then refused with its own reason.
    private static Plan? TryRead(string path)
    {
        try
        {
            return PlanFile.Read(path);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
