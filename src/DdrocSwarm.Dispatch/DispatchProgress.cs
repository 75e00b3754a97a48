namespace DdrocSwarm.Dispatch;

/// <summary>The fleet at one moment.</summary>
/// <param name="Vehicles">Each vehicle, in the order of the options.</param>
/// <param name="LongestWaits">The few guarded sites that have gone longest without a visit, longest first.</param>
/// <param name="Notes">What has happened since the last report, in sentences for the user.</param>
public sealed record DispatchProgress(
    IReadOnlyList<VehicleStatus> Vehicles,
    IReadOnlyList<(string Site, TimeSpan Wait)> LongestWaits,
    IReadOnlyList<string> Notes);
