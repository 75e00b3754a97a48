namespace DdrocSwarm.Patrols;

/// <summary>A limit on the mean delay at one site, which a plan keeps.</summary>
/// <param name="Site">The site.</param>
/// <param name="Limit">The longest mean delay allowed there.</param>
/// <param name="Cost">
/// By how much the worst case is longer than that of the plan made with only the other limits; null where that was not
/// worked out.
/// </param>
public sealed record DelayLimit(int Site, double Limit, double? Cost);
