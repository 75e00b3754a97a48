using DdrocSwarm.Simulation;

namespace DdrocSwarm.Dispatch;

/// <summary>
/// The mean delay that a stream of visits gives each site, in seconds. Over a gap g between two visits, the wait for
/// the next and the time since the last both add up to g²/2, so it integrates the latter, which is known at once.
/// One trajectory's gaps are correlated, so intervals come from batch means: the run is cut into 10 to 20 equal
/// stretches, which double in length as it grows. The memory does not grow.
/// </summary>
internal sealed class DelayMeter(int sites)
{
    private const int MaxBatches = 20;

    /// <summary>Batches count as independent once each lasts this many mean delays.</summary>
    private const double MinDelaysPerBatch = 5;

    // Times count from the first visit. The areas are those of closed gaps, by site and batch.
    private readonly double[] _lastVisit = new double[sites];
    private readonly double[,] _areas = new double[sites, MaxBatches];
    private double? _origin;
    private double _batchSeconds = 1e-3;

    /// <summary>The time from the first visit to the last.</summary>
    public double Seconds { get; private set; }

    public double WaitAt(int site, double now) => Math.Max(0, now - (_origin ?? now) - _lastVisit[site]);

    public void Add(int site, double time)
    {
        _origin ??= time;
        double elapsed = time - _origin.Value;
        // A visit that is heard of late may fall before another robot's, whose gap is already closed.
        if (elapsed <= _lastVisit[site])
            return;
        Seconds = Math.Max(Seconds, elapsed);
        while (Seconds > MaxBatches * _batchSeconds)
            MergeBatches();
        for (int batch = 0; batch < MaxBatches; batch++)
            _areas[site, batch] += AreaOfGap(_lastVisit[site], elapsed, batch);
        _lastVisit[site] = elapsed;
    }

    /// <summary>The delay at one site; null if it was never visited, since its delay could then be anything.</summary>
    public AchievedDelay? At(int site) => _lastVisit[site] > 0 ? Estimate(batch => Area(site, batch)) : null;

    /// <summary>The delay of incidents that fall by some weights; null unless all their sites were visited.</summary>
    public AchievedDelay? Under(IReadOnlyList<double> weights)
    {
        int[] weighted = [.. Enumerable.Range(0, sites).Where(site => weights[site] > 0)];
        if (weighted.Any(site => _lastVisit[site] == 0))
            return null;
        return Estimate(batch => weighted.Sum(site => weights[site] * Area(site, batch)));
    }

    private AchievedDelay? Estimate(Func<int, double> areaOf)
    {
        RatioEstimator ratio = default;
        // The first batch is left out: in it every site seems just visited, and the vehicles are still joining.
        for (int batch = 1; batch * _batchSeconds < Seconds; batch++)
            ratio.Add(areaOf(batch), Math.Min(_batchSeconds, Seconds - batch * _batchSeconds));
        if (ratio.Estimate is not { } estimate)
            return null;
        return _batchSeconds >= MinDelaysPerBatch * estimate.Mean
            ? new AchievedDelay(estimate.Mean, estimate.Low, estimate.High)
            : new AchievedDelay(estimate.Mean, Low: null, High: null);
    }

    // The gap that is still open counts too, or a site that was abandoned would look well.
    private double Area(int site, int batch) => _areas[site, batch] + AreaOfGap(_lastVisit[site], Seconds, batch);

    private double AreaOfGap(double start, double end, int batch)
    {
        double first = Math.Max(start, batch * _batchSeconds) - start;
        double last = Math.Min(end, (batch + 1) * _batchSeconds) - start;
        return last > first ? (last * last - first * first) / 2 : 0;
    }

    private void MergeBatches()
    {
        _batchSeconds *= 2;
        for (int site = 0; site < sites; site++)
        {
            for (int batch = 0; batch < MaxBatches; batch++)
            {
                bool isFilled = batch < MaxBatches / 2;
                _areas[site, batch] = isFilled ? _areas[site, 2 * batch] + _areas[site, 2 * batch + 1] : 0;
            }
        }
    }
}
