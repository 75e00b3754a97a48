using System.Collections.Immutable;

namespace DdrocSwarm.Simulation;

/// <summary>A source of incidents. None sees where the robots are.</summary>
public sealed class Adversary
{
    private Adversary(string name, ImmutableArray<double> weights)
    {
        Name = name;
        Weights = weights;
    }

    /// <summary>The member of the ball that is worst for the plan.</summary>
    public static Adversary Worst { get; } = new("worst", []);

    /// <summary>The member to which the plan is a best reply: the saddle point's.</summary>
    public static Adversary Saddle { get; } = new("saddle", []);

    /// <summary>The nominal distribution.</summary>
    public static Adversary Nominal { get; } = new("nominal", []);

    /// <summary>A member of the ball drawn from the seed. Listing it again gives another.</summary>
    public static Adversary Random { get; } = new("random", []);

    /// <summary>One that switches between the worst, the nominal and random members as time passes.</summary>
    public static Adversary Switching { get; } = new("switching", []);

    /// <summary>
    /// One that knows the ball but not the plan, and learns each site's mean delay from its own incidents over long
    /// epochs.
    /// </summary>
    public static Adversary Adaptive { get; } = new("adaptive", []);

    /// <summary>Its name in the result.</summary>
    public string Name { get; }

    internal ImmutableArray<double> Weights { get; }

    /// <summary>
    /// One with a weight for each site, in any scale. Weights outside the ball are run too, and marked as such.
    /// </summary>
    public static Adversary FromWeights(string name, IEnumerable<double> weights) =>
        new(name, Robust.Weights.Normalise(weights, $"weights of '{name}'"));

    internal static Adversary? Named(string name) =>
        Array.Find([Worst, Saddle, Nominal, Random, Switching, Adaptive], adversary => adversary.Name == name);
}
