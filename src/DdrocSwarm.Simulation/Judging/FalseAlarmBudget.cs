namespace DdrocSwarm.Simulation;

/// <summary>
/// How often each family of tests may fail a true plan. The parts sum to 5 in 10,000, which leaves as much again, of
/// the promised 1 in 1,000, for tails that are not quite normal.
/// </summary>
internal static class FalseAlarmBudget
{
    public const double Means = 3e-4;
    public const double Sites = 1e-4;
    public const double Distribution = 5e-5;
    public const double Visits = 5e-5;

    /// <summary>Where the watching intruder strikes, this is taken from the part of the means.</summary>
    public const double Strikes = 5e-5;

    /// <summary>The other side of a test: an error counts as detectable if it is missed no more often.</summary>
    public const double MissRate = 0.1;
}
