using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Makes the map, from a file, a generator or a scenario's own list, once the speed is known.</summary>
internal delegate SiteMap MapSource(double speed, ICollection<string> notes);

/// <summary>Gives weights, from a file or a scenario's own list, once the map and the sites removed from it are known.</summary>
internal delegate double[] WeightsSource(SiteMap map, ICollection<string> notes, IReadOnlyCollection<string> removed);

/// <summary>Uniform or free visits, or else weights for them.</summary>
internal sealed record VisitsChoice(Visits? Named, WeightsSource? Weights);

/// <summary>How long a stay takes, or null for no stays.</summary>
internal sealed record StayChoice(double? Time);
