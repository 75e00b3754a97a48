namespace DdrocSwarm.Dispatch;

/// <summary>What is known of one vehicle.</summary>
/// <param name="Name">Its maker and serial number.</param>
/// <param name="Condition">What it is doing.</param>
/// <param name="Site">The last site that it was seen at, if any.</param>
/// <param name="Destination">Its last released node, if it has not been seen to reach it.</param>
/// <param name="Moves">How many moves it has made in this run.</param>
/// <param name="Charge">Its battery's charge in percent, if it has reported.</param>
public sealed record VehicleStatus(
    string Name, VehicleCondition Condition, string? Site, string? Destination, long Moves, double? Charge);

/// <summary>What a vehicle is doing, or why it is not on patrol.</summary>
public enum VehicleCondition
{
    /// <summary>It has sent no state since the broker was reached.</summary>
    Waiting,

    /// <summary>It is on the way to its patrol.</summary>
    Joining,

    /// <summary>It follows its patrol.</summary>
    Patrolling,

    /// <summary>It is on the way to a dock, or waits there for the charging to begin.</summary>
    Docking,

    /// <summary>It is charging.</summary>
    Charging,

    /// <summary>It has made its moves or the run was cancelled, and it stands still.</summary>
    Stopped,

    /// <summary>Its connection is broken, or it has long been silent.</summary>
    Offline,

    /// <summary>It is paused.</summary>
    Paused,

    /// <summary>It is driven by hand, serviced or taught.</summary>
    Manual,

    /// <summary>It reports a fatal error or an emergency stop.</summary>
    Faulted,

    /// <summary>It has long stood still with nodes to drive to.</summary>
    Blocked,

    /// <summary>It is carrying out an order that is not of this run.</summary>
    Busy,

    /// <summary>It did not take its last order.</summary>
    Rejecting,

    /// <summary>It is at no site and on no link of the map.</summary>
    Unlocated,
}
