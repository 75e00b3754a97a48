namespace DdrocSwarm.Patrols;

/// <summary>The two figures by which patrols designed against the watching intruder are ranked.</summary>
/// <param name="Chance">The least chance of meeting him.</param>
/// <param name="Delay">The worst-case delay.</param>
internal readonly record struct CatchScore(double Chance, double Delay)
{
    /// <summary>Short of the target, 1% more chance is worth about half as much delay again.</summary>
    public const double DelayWeight = 0.02;

    /// <summary>A chance this close to the target, as a share of it, differs only by the rounding of sums.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Stands in for 0 under a logarithm.</summary>
    private const double Tiny = 1e-300;

    public static bool Reaches(double chance, double? target) => chance >= (target ?? 1) * (1 - Rounding);

    /// <summary>
    /// Lower is better. Those that reach the target rank by delay alone, ahead of all that do not, which rank mostly
    /// by chance. No target means the greatest chance.
    /// </summary>
    public double Rank(double? target)
    {
        double logDelay = Math.Log(Math.Max(Delay, Tiny));
        if (Reaches(Chance, target))
            return logDelay;
        double behindAllThatReach = -Math.Log(Tiny);
        return behindAllThatReach - Math.Log(Math.Max(Chance, Tiny)) + DelayWeight * logDelay;
    }

    public bool IsBetterThan(CatchScore other, double? target) => Rank(target) < other.Rank(target);
}
