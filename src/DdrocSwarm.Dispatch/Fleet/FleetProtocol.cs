using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>From the broker: a <see cref="VehicleState"/> or a <see cref="ConnectionState"/>.</summary>
internal sealed record FromVehicle(int Robot, object Content);

/// <summary>From the broker: a message that could not be used.</summary>
internal sealed record MessageDropped(string Topic, string Reason);

internal sealed record BrokerChanged(bool IsConnected);

/// <summary>Something for the user to read.</summary>
internal sealed record Note(string Text);

/// <summary>Time has passed.</summary>
internal sealed record Tick;

internal sealed record StopReleasing;

/// <summary>To a vehicle of a spaced team: it may begin the steps that are due up to this time.</summary>
internal sealed record Clearance(double Until);

/// <summary>From a vehicle's actor: it has crashed, and has forgotten all that it was told.</summary>
internal sealed record VehicleRestarted(int Robot, Exception Cause);

/// <summary>From the planner: the patrols for a smaller fleet, or why there are none.</summary>
internal sealed record Replanned(int Robots, IReadOnlyList<Patrol>? Patrols, string? Failure = null);
