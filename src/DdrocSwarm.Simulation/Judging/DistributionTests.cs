using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Tests the share of each adversary's incidents that wait beyond the bin edges nearest the theory's median, 95th and
/// 99th percentiles, in the first steady stretch.
/// </summary>
internal static class DistributionTests
{
    /// <summary>
    /// One long gap holds many incidents, so a share is near normal only once many replications reach the tail, which
    /// shows in a relative standard error below this.
    /// </summary>
    private const double MostRelativeError = 0.1;

    public static TestFamily Run(PhaseEvidence first, IEnumerable<MeasuredDistribution> adversaries) => new(
        CheckNames.Distribution,
        FalseAlarmBudget.Distribution,
        adversaries.SelectMany(distribution => Compare(first, distribution)));

    private static IEnumerable<Comparison> Compare(PhaseEvidence phase, MeasuredDistribution distribution)
    {
        if (distribution.Theory is not var (atLeast, errors))
            yield break;
        if (phase.MeanOf(distribution.Adversary).Samples < PhaseEvidence.FewestSamples)
            yield break;
        double unseen = new VarianceFloor(phase, phase.Totals.Replications).OfUnseenShare(distribution.Weights.Index());
        foreach (int k in MeasuredDistribution.Levels.Select(level => Nearest(atLeast, 1 - level)).Distinct())
        {
            int bin = distribution.FirstBin + k;
            RatioEstimator measured = phase.Totals.Tail(distribution.Adversary, bin);
            double chance = atLeast[k];
            bool hasEnough = measured.Count * Math.Min(chance, 1 - chance) >= PhaseEvidence.FewestIncidents;
            if (!hasEnough || !(measured.StandardError < MostRelativeError * measured.Mean))
                continue;
            double leastVariance = chance * (1 - chance) + unseen * measured.Count;
            yield return new Comparison(measured.PValue(chance, errors[k], leastVariance), () =>
                Text.Of($"{100 * measured.Mean:G4}% of the delays of '{distribution.Name}' are ")
                + Text.Of($"{distribution.Edge(bin):G6} or more, against {100 * chance:G4}% in theory."));
        }
    }

    private static int Nearest(double[] values, double wanted) =>
        Enumerable.Range(0, values.Length).MinBy(k => Math.Abs(values[k] - wanted));
}
