using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>A plan and some reactive rules, measured under the same conditions and the same ball.</summary>
public sealed class CompareResult
{
    internal CompareResult(ImmutableArray<MeasuredPatrol> patrols, int replications, ImmutableArray<string> notes)
    {
        Patrols = patrols;
        Replications = replications;
        Notes = notes;
    }

    /// <summary>The plan, and then the rules in the order given.</summary>
    public ImmutableArray<MeasuredPatrol> Patrols { get; }

    /// <summary>How many replications each had.</summary>
    public int Replications { get; }

    /// <summary>What limits the figures, in sentences for the user.</summary>
    public ImmutableArray<string> Notes { get; }

    internal long Seed { get; init; }

    internal long Moves { get; init; }

    internal double Horizon { get; init; }

    internal RobotConditions Conditions { get; init; } = RobotConditions.Ideal;

    internal Battery? Battery { get; init; }

    internal ImmutableArray<int> Docks { get; init; } = [];

    internal double MessageDelay { get; init; }

    internal double MessageLoss { get; init; }

    internal double? Silence { get; init; }
}
