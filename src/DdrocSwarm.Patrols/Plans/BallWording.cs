using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>How files, the console and the report speak of a ball.</summary>
internal static class BallWording
{
    public static IReadOnlyList<string> KindNames { get; } = [.. Enum.GetValues<BallKind>().Select(Name)];

    /// <summary>The word that <c>--ball</c> takes and a plan file holds.</summary>
    public static string Name(this BallKind kind) =>
        kind == BallKind.ChiSquare ? "chi-square" : kind.ToString().ToLowerInvariant();

    /// <summary>The kind with that name in any letter case, or null.</summary>
    public static BallKind? KindNamed(string name) => Enum.GetValues<BallKind>()
        .Cast<BallKind?>()
        .FirstOrDefault(kind => kind!.Value.Name().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>"radius", with the kind before it unless that is the usual one.</summary>
    public static string RadiusLabel(this Ball ball) =>
        ball.Kind == BallKind.Ratio ? "radius" : $"{ball.Kind.Name()} radius";
}
