namespace DdrocSwarm.Patrols;

/// <summary>Sizes past which input is refused at once.</summary>
internal static class Limits
{
    public const int Sites = 500_000;
    public const int Links = 4_000_000;
    public const int States = 4_000_000;
    public const int Moves = 16_000_000;
    public const int Robots = 100_000;

    /// <summary>The longest link or stay, in seconds: about thirty years, far from overflow when squared.</summary>
    public const double Time = 1e9;

    public static void Require(long count, int limit, string what)
    {
        if (count > limit)
            throw new InputException(Text.Of($"There are {count:N0} {what}, and the limit is {limit:N0}."), $"Use fewer {what}.");
    }
}
