namespace DdrocSwarm.Dispatch;

/// <summary>A vehicle's latest state, and whether it can still be believed.</summary>
internal sealed class StateTracker(DispatchSetup setup, double start)
{
    /// <summary>Retry intervals of silence after which a state is asked for, in case the last one was lost.</summary>
    private const int RequestAfter = 5;

    private double _heardAt = start;
    private double _requestedAt = double.NegativeInfinity;
    private bool _isCurrent;
    private bool _isDisconnected;

    public VehicleState? Latest { get; private set; }

    /// <summary>The latest state, unless a connection has broken since or the vehicle has long been silent.</summary>
    public VehicleState? Current(double now) => _isCurrent && !IsOffline(now) ? Latest : null;

    public bool IsOffline(double now) => _isDisconnected || now - _heardAt > setup.LostAfterSeconds;

    /// <summary>Takes a state, unless it is a repeat or was overtaken by a later one.</summary>
    public bool TryAccept(VehicleState state, double now)
    {
        // Either alone can go back: the header id at a restart, and the time when the clock is set.
        if (Current(now) is { } last && state.HeaderId <= last.HeaderId && state.Timestamp <= last.Timestamp)
            return false;
        Latest = state;
        _heardAt = now;
        _isCurrent = true;
        _isDisconnected = false;
        return true;
    }

    public void OnConnection(bool isOnline)
    {
        _isDisconnected |= !isOnline;
        RequestSoon();
    }

    public void OnBroker(bool isConnected)
    {
        _isCurrent &= isConnected;
        RequestSoon();
    }

    /// <summary>Whether to ask for a state now. A yes counts as asking.</summary>
    public bool TryRequest(double now)
    {
        double wait = Math.Min(RequestAfter * setup.RetrySeconds, setup.LostAfterSeconds / 3);
        bool isMissing = Current(now) is null || now - _heardAt >= wait;
        if (!isMissing || now - _requestedAt < wait)
            return false;
        _requestedAt = now;
        return true;
    }

    private void RequestSoon() => _requestedAt = double.NegativeInfinity;
}
