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
    public static Plan For(Plan designed, OutputFolder folder, SimulationOptions options, ToolLog log)
    {
        if (!File.Exists(folder.Checkpoint) || OwnsCheckpoint(designed))
            return designed;
        foreach (string path in folder.StoredPlans)
        {
            if (TryRead(path) is not { } stored || !SolveSameProblem(stored, designed) || !OwnsCheckpoint(stored))
                continue;
            log.Notes([
                Text.Of($"The checkpoint belongs to {path}, with worst case {stored.WorstCase:G7}, so the run goes on ")
                    + Text.Of($"with that plan. This release and these options design one with {designed.WorstCase:G7}")
                    + "; leave out --resume to use it instead.",
            ]);
            return stored;
        }
        return designed;

        bool OwnsCheckpoint(Plan plan)
        {
            using Checkpoint checkpoint = Checkpoint.Open(folder.Checkpoint, plan, options);
            return checkpoint.IsOfThisRun();
        }
    }

    private static bool SolveSameProblem(Plan a, Plan b) =>
        RunFingerprint.OfProblem(a).SequenceEqual(RunFingerprint.OfProblem(b));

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
