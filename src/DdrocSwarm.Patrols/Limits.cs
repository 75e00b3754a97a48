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

    public const string MoreMemory = "allow more memory: a larger machine, or a higher limit on the container";

    /// <summary>The share of the memory that one structure may take, leaving room for the rest.</summary>
    private const double MemoryShare = 0.8;

    /// <summary>The runtime does not start in less, so a smaller need is not worth asking about.</summary>
    private const double NegligibleBytes = 4e6;

    private const string Smaller =
        "Use a smaller map or one with fewer long-range links, or cut it into districts and plan each";

    /// <summary>
    /// The bytes that this process may allocate. The runtime lowers them to 75% of a container's limit, or to
    /// DOTNET_GCHeapHardLimit.
    /// </summary>
    public static double AvailableMemory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void RequireWork(double work)
    {
        const string Cause = "The map is too large and too densely linked: its equations would take hours to solve.";
        if (work > FactorWork)
            throw new InputException(Cause, $"{Smaller}.");
    }

    public static void RequireMemory(double bytes, string what)
    {
        if (bytes <= NegligibleBytes || bytes <= MemoryShare * AvailableMemory)
            return;
        string cause = DescribeShortage($"On this map {what}", bytes / MemoryShare, AvailableMemory);
        throw new InputException(cause, $"{Smaller}, or {MoreMemory}.") { IsMemoryShortage = true };
    }

    public static string DescribeShortage(string what, double neededBytes, double availableBytes) => Text.Of(
        $"{what} needs {neededBytes / 1e6:N0} MB of memory or more, and {availableBytes / 1e6:N0} MB are allowed.");

    public static void Require(long count, int limit, string what)
    {
        if (count <= limit)
            return;
        string cause = Text.Of($"There are {count:N0} {what}, and the limit is {limit:N0}.");
        throw new InputException(cause, $"Use fewer {what}.");
    }
}
