using static DdrocSwarm.Dispatch.VehicleCondition;

namespace DdrocSwarm.Dispatch;

/// <summary>Tells the user when a vehicle's condition changes, and judges whether the fleet can count on it.</summary>
internal sealed class ConditionTracker(DispatchSetup setup, int robot, IVehicleOutput output)
{
    private double? _troubleSince;
    private bool _wasReported;

    public VehicleCondition Condition { get; private set; } = Waiting;

    public bool IsLost(double now) => now - _troubleSince >= setup.LostAfterSeconds;

    /// <summary>Trouble that may soon pass gets some time, since handing sites over moves the whole fleet.</summary>
    public bool IsAvailable(double now) =>
        Condition is not (Offline or Manual or Blocked or Docking or Charging) && !IsLost(now);

    /// <param name="condition">The condition now.</param>
    /// <param name="now">The time.</param>
    /// <param name="describe">What to say of a condition after the vehicle's name, or null for nothing.</param>
    public void Update(VehicleCondition condition, double now, Func<VehicleCondition, string?> describe)
    {
        bool isTrouble = condition is not (Joining or Patrolling or Docking or Charging or Stopped);
        _troubleSince = isTrouble ? _troubleSince ?? now : null;
        if (condition == Condition)
            return;
        Condition = condition;

        string name = setup.Options.Vehicles[robot];
        if (describe(condition) is { } words)
        {
            output.Note($"{name} {words}.");
            _wasReported = true;
        }
        else if (_wasReported && condition is Joining or Patrolling)
        {
            output.Note($"{name} is back at work.");
            _wasReported = false;
        }
    }
}
