using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The least that a measured mean delay should be taken to vary if a plan is true. A sample that missed the rare long
/// waits cannot show them in its own spread.
/// </summary>
/// <param name="phase">The phase that was measured.</param>
/// <param name="replications">How many replications measured it.</param>
internal sealed class VarianceFloor(PhaseEvidence phase, int replications)
{
    /// <summary>A uniform wait has this many times less variance than an exponential one of the same mean.</summary>
    private const double ExponentialOverUniform = 3;

    /// <summary>A tail counts as heavy from this many times the variance of an exponential one.</summary>
    private const double HeavyTail = 3;

    /// <summary>The variance for each incident of a measured mean, which fell on some sites by these weights.</summary>
    public double OfMean(IEnumerable<(int Site, double Weight)> sites, RatioEstimator measured)
    {
        double independent = 0;
        double commonDeviation = 0;
        foreach ((int site, double weight) in sites.Where(each => each.Weight > 0))
        {
            double variance = OfOneDelay(site);
            independent += weight * variance;
            if (!phase.Theory.IsShared(site))
                continue;
            bool neverWaited = measured.Mean == 0 || phase.NeverWaited(site);
            commonDeviation += weight * Math.Sqrt(BetweenReplications(site, variance, neverWaited));
        }
        return independent + measured.Count * commonDeviation * commonDeviation;
    }

    /// <summary>
    /// The variance that the share of delays beyond any length owes to shared sites where no wait was seen.
    /// There the mean delay bounds that share.
    /// </summary>
    public double OfUnseenShare(IEnumerable<(int Site, double Weight)> sites)
    {
        double deviation = sites
            .Where(each => phase.Theory.IsShared(each.Site) && phase.NeverWaited(each.Site))
            .Sum(each => each.Weight * Math.Sqrt(phase.Plan.Delays[each.Site]));
        return deviation * deviation / replications;
    }

    // A waiting time has a falling density, so it varies at least as much as a uniform one of the same mean.
    private double OfOneDelay(int site) =>
        Math.Max(OfExponential(site) / ExponentialOverUniform, phase.Theory.Distribution?.Variance(site) ?? 0);

    // What no number of incidents averages out. Much of a team's mean can come from rare times when all its robots are
    // away together.
    private double BetweenReplications(int site, double variance, bool neverWaited)
    {
        // On a periodic chain the robots keep their distance, so all of the variance may lie between replications.
        if (neverWaited)
            return variance / replications;
        double mean = phase.Plan.Delays[site];
        if (mean == 0)
            return 0;

        // A time average over independent gaps varies by the wait's third central moment over the time. That is at
        // least v(v − J²)/J, of which only the part from a heavy tail is not already in the sample.
        double excess = Math.Max(variance - HeavyTail * OfExponential(site), 0);
        double stretch = phase.Times.SteadyTo - phase.Times.SteadyFrom;
        return variance * excess / (mean * replications * stretch);
    }

    // In steps the wait is geometric, with a variance of J(J + 1).
    private double OfExponential(int site)
    {
        double mean = phase.Plan.Delays[site];
        return mean * (mean + 2 * phase.Plan.Map.Clock.HalfStep());
    }
}
