using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Says what a run left out, and where its tests are weak.</summary>
internal sealed class RunNotes(PhaseTheory?[] theories, PhaseEvidence first, Schedule schedule, SimulationResult result)
{
    /// <summary>Measurements that could miss a larger relative error than this are called weak.</summary>
    private const double WeakError = 0.1;

    /// <summary>The same for a chance of meeting the intruder, which takes far more moves to measure.</summary>
    private const double WeakChanceError = 0.25;

    private const string RaiseAny = "Raise --rate, --horizon or --replications.";

    public IEnumerable<string> All(MeanTests means) =>
        [.. OnAdversaries(), .. OnStrength(means), .. OnStatedErrors(), .. OnPhases(), .. OnStrikes()];

    private IEnumerable<string> OnAdversaries()
    {
        foreach (AdversaryResult adversary in result.Adversaries.Where(adversary => !adversary.InBall))
            yield return $"'{adversary.Name}' is outside the ball, so the worst case is no guarantee against it.";
        foreach (AdversaryResult adversary in result.Adversaries.Where(adversary => adversary.Measured is null))
            yield return $"'{adversary.Name}' had too few incidents to be tested. {RaiseAny}";
        if (first.Plan.Saddle.IsEmpty && schedule.Sources.Any(source => source.Name == Adversary.Saddle.Name))
            yield return "This plan has no saddle point, so 'saddle' plays the worst distribution.";
    }

    private IEnumerable<string> OnStrength(MeanTests means)
    {
        if (result.Replications < PhaseEvidence.FewestSamples)
        {
            yield return Text.Of($"With fewer than {PhaseEvidence.FewestSamples} replications ")
                + "only the means are tested, and the intervals are rough.";
        }
        string[] unseen = [.. first.Plan.Map.Sites.Where((_, site) => HasUnseenWaits(site))];
        if (unseen.Length > 0)
        {
            yield return $"No incident had to wait at {Text.Some(unseen)}. "
                + "Waits there are too rare for this run to measure, and its intervals leave them out.";
        }
        if (means.WithRareWaits.Any())
        {
            yield return $"Rare long waits make up much of the mean of {Text.Some(means.WithRareWaits)}, "
                + "so the interval may miss them and the test is weak. Raise --horizon.";
        }
        if (result.DetectableError > WeakError)
        {
            yield return Text.Of($"The measurements are weak: they could miss an error of over {100 * WeakError}%. ")
                + "Raise --replications or --horizon.";
        }
        if (first.Theory.Distribution is null)
        {
            yield return "The exact distribution of delays is left out on a chain this large, "
                + "so percentiles are measured but not tested.";
        }
    }

    private bool HasUnseenWaits(int site) =>
        first.Theory.IsShared(site) && first.Plan.Delays[site] > 0 && first.NeverWaited(site);

    private IEnumerable<string> OnStatedErrors() =>
        from theory in theories.OfType<PhaseTheory>()
        where theory.Plan.DelayError > theory.Allowance
        select Text.Of($"The {theory.Name} states an error of {100 * theory.Plan.DelayError:G3}% in its delays. ")
            + Text.Of($"Only {100 * theory.Allowance:G3}% is allowed for, the most that planning it could leave.");

    private IEnumerable<string> OnStrikes()
    {
        if (first.Plan.Catch is null)
            yield break;
        if (result.WeakestStrike is not { } weakest)
            yield return "One strike of the intruder would take too many moves, so his chance is only recomputed.";
        else if (weakest.DetectableError > WeakChanceError)
            yield return "The intruder is met too seldom to test the chance well. Raise --replications.";
    }

    private IEnumerable<string> OnPhases()
    {
        foreach ((int index, PhaseResult phase) in result.Phases.Index().Skip(1))
        {
            string name = Text.Of($"Phase {index + 1}");
            if (phase.Robots > 0 && phase.Steady.IsEmpty)
                yield return $"{name} is too short to reach a steady state, so it is measured but not tested.";
            else if (phase.Robots > 0 && phase.DetectableError is null)
                yield return $"{name} had too few incidents to be tested. Raise --rate or --replications.";
        }
        int older = result.Replications - first.Totals.ReplicationsWithLaterSites;
        if (older > 0 && !result.Phases.IsEmpty)
        {
            yield return Text.Of($"{older:N0} replications come from a checkpoint that kept no sites of later phases, ")
                + "so those sites are tested on the others alone.";
        }
    }
}
