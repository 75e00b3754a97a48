using System.Collections.Immutable;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Cli;

/// <summary>
/// Every option, in the order of the help. The command line and scenario files follow this list. A new option is an
/// entry in one of the tables, a property of <see cref="Scenario"/>, a key in the schema and a row in the manual.
/// </summary>
internal static class ScenarioOptions
{
    private static readonly string[][] MutuallyExclusive =
    [
        ["radius", "worst"],
        ["worst", "history"],
        ["nominal", "history"],
        ["precision", "replications"],
    ];

    // A history always sizes a ratio ball. For the other kinds it may give only the centre.
    private static readonly string[][] ExclusiveForRatio = [["radius", "history"], .. MutuallyExclusive];

    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        MapOptionTable.Map,
        .. BallOptionTable.All,
        .. IntruderOptionTable.All,
        .. ConditionOptionTable.All,
        .. DesignOptionTable.All,
        .. MapOptionTable.Reading,
        .. FloorOptionTable.All,
        .. TeamOptionTable.All,
        .. SimulationOptionTable.All,
        .. EventOptionTable.All,
        .. ClusterOptionTable.All,
        .. DriveOptionTable.Dispatch,
        .. DriveOptionTable.Route,
        .. OutputOptionTable.All,
    ];

    public static ScenarioOption Named(string name) =>
        All.FirstOrDefault(option => option.Name == name.TrimStart('-'))
            ?? throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such option.");

    /// <summary>The options that cannot be set together with this one.</summary>
    public static IEnumerable<string> ExcludedBy(string name, BallKind? ball)
    {
        string[][] sets = ball is null or BallKind.Ratio ? ExclusiveForRatio : MutuallyExclusive;
        return sets.Where(set => set.Contains(name)).SelectMany(set => set).Where(other => other != name);
    }

    public static InputException Conflict(string first, string second) =>
        new($"{first} and {second} decide the same thing, so they exclude each other.", "Give only one of them.");
}
