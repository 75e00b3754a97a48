namespace DdrocSwarm.Formats;

/// <summary>Which ways of OpenStreetMap make the map.</summary>
public enum StreetNetwork
{
    /// <summary>Footways, paths and roads other than motorways, with no regard to one-way rules for vehicles.</summary>
    Walk,

    /// <summary>Roads and service roads, with their one-way rules.</summary>
    Drive,
}
