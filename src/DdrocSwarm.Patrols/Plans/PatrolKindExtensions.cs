namespace DdrocSwarm.Patrols;

/// <summary>How messages speak of a family of chains.</summary>
internal static class PatrolKindExtensions
{
    /// <summary>The word that <c>--patrol</c> takes.</summary>
    public static string Name(this PatrolKind kind) => kind.ToString().ToLowerInvariant();
}
