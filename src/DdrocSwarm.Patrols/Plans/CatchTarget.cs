namespace DdrocSwarm.Patrols;

/// <summary>The chance of meeting the watching intruder that a plan is designed for.</summary>
public sealed record CatchTarget
{
    private CatchTarget(double? chance) => Chance = chance;

    /// <summary>The greatest chance that can be found, and among near-equals the shorter delay.</summary>
    public static CatchTarget Max { get; } = new(chance: null);

    /// <summary>The chance asked for; null for <see cref="Max"/>.</summary>
    public double? Chance { get; }

    /// <summary>The least worst-case delay at which he is met with at least this chance.</summary>
    /// <exception cref="InputException">The chance is not from 0 to 1.</exception>
    public static CatchTarget AtLeast(double chance) => chance is >= 0 and <= 1
        ? new CatchTarget(chance)
        : throw new InputException(
            Text.Of($"The chance of meeting the intruder is {chance}."), "Use a number from 0 to 1, or max.");

    /// <summary>What each of several independent robots must reach, since their chances of a miss multiply.</summary>
    internal CatchTarget SharedBy(int robots) =>
        Chance is { } chance && robots > 1 ? new CatchTarget(1 - Math.Pow(1 - chance, 1.0 / robots)) : this;
}
