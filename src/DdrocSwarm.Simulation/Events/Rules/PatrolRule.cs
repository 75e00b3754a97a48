namespace DdrocSwarm.Simulation;

/// <summary>A reactive rule under the name that results show.</summary>
/// <param name="name">The name.</param>
/// <param name="create">Makes the rule for one robot. It is called from several threads.</param>
public sealed class PatrolRule(string name, Func<IPatrolRule> create)
{
    /// <summary>Go to the neighbour that you yourself visited longest ago.</summary>
    public static PatrolRule Conscientious { get; } = new("conscientious", () => new ConscientiousRule())
    {
        UsesRadio = false,
    };

    /// <summary>The state exchange Bayesian strategy: weigh idleness against travel, and avoid the others.</summary>
    public static PatrolRule Sebs { get; } = new("sebs", () => new SebsRule());

    /// <summary>Its name in the result.</summary>
    public string Name => name;

    internal bool UsesRadio { get; private init; } = true;

    /// <summary>A built-in rule. A worker can run no other, since code is never sent to it.</summary>
    internal static PatrolRule Named(string name) => new[] { Conscientious, Sebs }.Single(rule => rule.Name == name);

    internal IPatrolRule Create() => create();
}
