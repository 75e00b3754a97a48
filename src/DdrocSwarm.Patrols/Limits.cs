namespace DdrocSwarm.Patrols;

/// <summary>Sizes past which input is refused at once.</summary>
internal static class Limits
{
    public const int Sites = 500_000;
    public const int Links = 4_000_000;
    public const int States = 4_000_000;
    public const int Moves = 16_000_000;
    public const int Robots = 100_000;

    /// <summary>A heading patrol has a move for each pair of links that meet, so a hub makes it large.</summary>
    public const int HeadingMoves = 1_000_000;

    /// <summary>The longest link or stay, in seconds: about thirty years, far from overflow when squared.</summary>
    public const double Time = 1e9;

    /// <summary>The most memory that the planner spends on dense matrices before it turns to sparse ones.</summary>
    public const double DenseBytes = 3e9;

    /// <summary>
    /// The most multiplications in one sparse factorisation, of which a design takes thousands.
    /// A street map of 100,000 sites needs far fewer.
    /// </summary>
    public const double FactorWork = 1e10;

    private const string Smaller =
        "Use a smaller map or one with fewer long-range links, or cut it into districts and plan each.";

    public static void RequireWork(double work)
    {
        if (work > FactorWork)
        {
            throw new InputException(
                "The map is too large and too densely linked: its equations would take hours to solve.", Smaller);
        }
    }

    public static void RequireMemory(double bytes, string what)
    {
        double available = bytes < 1e8 ? double.PositiveInfinity : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > 0.8 * available)
            throw new InputException(Text.Of($"On this map {what} needs about {bytes / 1e9:G2} GB, and this machine has {available / 1e9:G2} GB."), Smaller);
    }

    public static void Require(long count, int limit, string what)
    {
        if (count > limit)
        {
            throw new InputException(
                Text.Of($"There are {count:N0} {what}, and the limit is {limit:N0}."), $"Use fewer {what}.");
        }
    }
}
