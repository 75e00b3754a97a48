namespace DdrocSwarm.Patrols;

/// <summary>How the watching intruder fared at one strike point.</summary>
/// <param name="Phase">The phase whose plan he attacked, from 0.</param>
/// <param name="Site">The site that he attacked.</param>
/// <param name="From">The site that a robot had just reached as he started.</param>
/// <param name="To">The site that he saw it head for; null if he started before it had chosen.</param>
/// <param name="IsWeakest">Whether this is the point that suits him best.</param>
/// <param name="Strikes">How often he struck.</param>
/// <param name="Staged">For how many of those the robots were put at the point, and not found there.</param>
/// <param name="Promised">The least chance of meeting him there, by the plan and its chains.</param>
/// <param name="Met">The share of strikes that a robot met.</param>
/// <param name="DetectableError">
/// How far too high, relatively, a chance must be for these strikes to catch it nine times in ten; null at 0.
/// </param>
/// <param name="Agrees">Whether the share passes its test.</param>
internal sealed record StrikeResult(
    int Phase,
    int Site,
    int From,
    int? To,
    bool IsWeakest,
    long Strikes,
    long Staged,
    double Promised,
    Estimate Met,
    double? DetectableError,
    bool Agrees);
