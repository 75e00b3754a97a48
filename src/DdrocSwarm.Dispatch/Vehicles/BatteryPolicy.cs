namespace DdrocSwarm.Dispatch;

/// <summary>Decides when a vehicle needs a dock, and when to start and stop its charging.</summary>
internal sealed class BatteryPolicy(DispatchSetup setup)
{
    /// <summary>Retry intervals that a charger gets to answer, since making contact takes a while.</summary>
    private const int RepeatAfter = 10;

    private string? _lastAction;
    private double _sentAt;

    public bool NeedsDock { get; private set; }

    public void Observe(VehicleState state)
    {
        // One that is found charging is left to finish, which lets a restart of the dispatcher go unnoticed.
        bool isLow = NeedsDock || state.Charging || state.Charge < setup.Options.LowBattery;
        NeedsDock = setup.Docks.Count > 0 && isLow && state.Charge < DispatchSetup.FullCharge;
    }

    /// <summary>The instant action to send now, if any. Without docks, charging is someone else's business.</summary>
    public string? TakeAction(VehicleState state, bool isAtDock, double now)
    {
        string? action = state.Charging switch
        {
            false when NeedsDock && isAtDock && state.IsIdle => "startCharging",
            true when !NeedsDock && setup.Docks.Count > 0 => "stopCharging",
            _ => null,
        };
        if (action is null || action == _lastAction && now - _sentAt < RepeatAfter * setup.RetrySeconds)
            return null;
        _lastAction = action;
        _sentAt = now;
        return action;
    }
}
