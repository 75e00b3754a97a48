namespace DdrocSwarm.Patrols;

/// <summary>
/// Reports the mean of the shares done of some tasks. It never falls, even when a task is begun again.
/// </summary>
internal sealed class MeanShare(int tasks, Action<double>? report)
{
    private readonly double[] _shares = new double[tasks];
    private readonly Lock _gate = new();
    private double _total;

    public void Raise(int task, double share)
    {
        if (report is null)
            return;
        lock (_gate)
        {
            double gain = Math.Min(share, 1) - _shares[task];
            if (!(gain > 0))
                return;
            _shares[task] += gain;
            _total += gain;
            report(Math.Min(_total / tasks, 1));
        }
    }
}
