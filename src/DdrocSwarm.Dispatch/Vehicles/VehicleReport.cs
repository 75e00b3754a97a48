namespace DdrocSwarm.Dispatch;

/// <summary>What the fleet needs to know of one vehicle.</summary>
internal sealed record VehicleReport(int Robot, VehicleStatus Status, Assignment Assignment)
{
    /// <summary>In a spaced team, when it is due at the next stop of that assignment.</summary>
    public double? NextDue { get; init; }

    /// <summary>Whether it can be counted on for its sites.</summary>
    public bool IsAvailable { get; init; } = true;

    /// <summary>Whether it has been in trouble for so long that the end of a run does not wait for it.</summary>
    public bool IsLost { get; init; }

    /// <summary>Whether it has been told to release nothing more, and there is nothing left to wait for.</summary>
    public bool HasSettled { get; init; }
}
