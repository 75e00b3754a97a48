namespace DdrocSwarm.Formats;

/// <summary>A weight under a name that has yet to be matched with a site, and where it was written.</summary>
internal sealed record NamedWeight(string Name, double Weight, string Place);
