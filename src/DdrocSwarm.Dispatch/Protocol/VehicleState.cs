using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>The parts of a vehicle's <c>state</c> message that the dispatcher acts on.</summary>
internal sealed record VehicleState
{
    public required long HeaderId { get; init; }
    public required DateTimeOffset Timestamp { get; init; }
    public required string Version { get; init; }
    public required string OrderId { get; init; }
    public required long OrderUpdateId { get; init; }
    public required string LastNodeId { get; init; }
    public required long LastNodeSequenceId { get; init; }

    /// <summary>The sequence id of the first node that it has yet to pass; null if there is none.</summary>
    public required long? NextSequenceId { get; init; }

    public required bool Driving { get; init; }
    public required bool Paused { get; init; }
    public required bool FieldViolation { get; init; }
    public required string OperatingMode { get; init; }

    /// <summary>Whether any action has neither finished nor failed.</summary>
    public required bool HasOpenAction { get; init; }

    public required bool HasRunningAction { get; init; }
    public required double Charge { get; init; }
    public required bool Charging { get; init; }

    /// <summary>Null for a vehicle that knows only nodes, such as a line-guided one.</summary>
    public required VehiclePosition? Position { get; init; }

    /// <summary>A fatal error or an emergency stop in words, or null.</summary>
    public required string? Fault { get; init; }

    /// <summary>Why it has rejected orders. These stay until it accepts one.</summary>
    public required IReadOnlyList<string> Rejections { get; init; }

    public bool IsAutomatic => OperatingMode is "AUTOMATIC" or "SEMIAUTOMATIC";

    /// <summary>Whether it stands with nothing left to do, as it must to take a new order.</summary>
    public bool IsIdle => NextSequenceId is null && !HasOpenAction && !Driving;
}

internal sealed record VehiclePosition(Position Point, string MapId, bool IsInitialized);

/// <summary>A vehicle's <c>connection</c> message, which the broker sends for it if it is cut off.</summary>
internal sealed record ConnectionState(bool IsOnline, string Version);
