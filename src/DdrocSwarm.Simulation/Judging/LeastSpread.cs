using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The least that a measured mean delay should be taken to vary if a plan is true. A sample that missed the rare long waits
/// cannot show them in its own spread.
/// </summary>
/// <param name="claimed">The plan in force.</param>
/// <param name="law">The distribution of its delays, if known.</param>
/// <param name="replications">How many were played.</param>
/// <param name="stretch">The time measured in each.</param>
/// <param name="isShared">Whether several robots visit a site.</param>
/// <param name="neverWaited">Whether every delay measured at a site was 0.</param>
internal sealed class LeastSpread(Plan claimed, DelayDistribution? law, int replications, double stretch, Func<int, bool> isShared, Func<int, bool> neverWaited)
{
    /// <summary>The variance for each of so many incidents, which fall on some sites by the given weights.</summary>
    public double Of(IEnumerable<(int Site, double Weight)> sites, double incidents)
    {
        double apart = 0, together = 0;
        foreach ((int site, double weight) in sites)
        {
            double variance = OfOneDelay(site);
            apart += weight * variance;
            together += isShared(site) ? weight * Math.Sqrt(OfTrajectories(site, variance)) : 0;
        }
        return apart + incidents * together * together;
    }

    /// <summary>The variance that the share of delays beyond any length owes to sites where none was seen. There J bounds that share.</summary>
    public double OfUnseenShare(IEnumerable<(int Site, double Weight)> sites) => Math.Pow(
        sites.Where(each => isShared(each.Site) && neverWaited(each.Site)).Sum(each => each.Weight * Math.Sqrt(claimed.Delays[each.Site])), 2) / replications;

    // A waiting time has a falling density, so it varies at least as much as a uniform one of the same mean.
    private double OfOneDelay(int site) => Math.Max(Exponential(site) / 3, law?.Variance(site) ?? 0);

    // What no number of incidents averages out. Much of a team's mean can come from rare times when all its robots are away together.
    private double OfTrajectories(int site, double variance)
    {
        double mean = claimed.Delays[site];
        // On a periodic chain the robots keep their distance, so all of the variance may lie between replications.
        if (neverWaited(site))
            return variance / replications;
        // A time average over independent gaps varies by the wait's third central moment over the time. That is at least v(v − J²)/J,
        // of which only the part from a tail far heavier than an exponential's is not already in the sample.
        return mean > 0 ? variance * Math.Max(variance - 3 * Exponential(site), 0) / (mean * replications * stretch) : 0;
    }

    private double Exponential(int site) => claimed.Delays[site] * (claimed.Delays[site] + (claimed.Map.Clock == Clock.Steps ? 1 : 0));
}
