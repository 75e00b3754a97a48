namespace DdrocSwarm.Patrols;

/// <summary>The quickest way to a stop of a tour, and its time.</summary>
internal readonly record struct Trip(int To, float Time)
{
    public static Trip None => new(-1, float.PositiveInfinity);
}
