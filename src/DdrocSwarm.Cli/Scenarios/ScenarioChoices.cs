using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Uniform or free visits, or else weights for them.</summary>
internal sealed record VisitsChoice(Visits? Named, WeightsSource? Weights);

/// <summary>How long a stay takes, or null for no stays.</summary>
internal sealed record StayChoice(double? Time);
