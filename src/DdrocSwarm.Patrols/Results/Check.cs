namespace DdrocSwarm.Patrols;

/// <summary>One family of tests of the verdict.</summary>
/// <param name="Name">One of the <see cref="CheckNames"/>.</param>
/// <param name="Tested">How many comparisons were made; 0 if there was too little data, or no theory.</param>
/// <param name="Failed">How many of them disagree.</param>
/// <param name="Worst">A sentence on the one that disagrees most, if any does.</param>
internal sealed record Check(string Name, int Tested, int Failed, string? Worst);

/// <summary>The families of tests, as result files name them.</summary>
internal static class CheckNames
{
    public const string Claims = "claims";
    public const string Means = "means";
    public const string Sites = "sites";
    public const string Distribution = "distribution";
    public const string Visits = "visits";
    public const string Recomputed = "recomputed";
    public const string Strikes = "strikes";
}
