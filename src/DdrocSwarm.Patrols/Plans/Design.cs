using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>What a designer found for a list of zones.</summary>
/// <param name="Patrols">One chain for each zone, on the whole map's sites.</param>
/// <param name="Bounds">Their worst case counting each site's owner alone, and any bound for these zones.</param>
/// <param name="Saddle">The adversary that the design is a best reply to.</param>
/// <param name="Trace">The bounds step by step.</param>
/// <param name="Stopped">Whether it was cut short, or a solve that should have been certified was not.</param>
internal sealed record Design(
    Patrol[] Patrols, Bounds Bounds, double[] Saddle, IReadOnlyList<Bounds> Trace, bool Stopped)
{
    /// <summary>What the designer minimised, by which designs for different cuts are compared.</summary>
    public double Merit { get; init; } = Bounds.Upper;

    /// <summary>A chance proved for one robot on each chain that moves, if the designer proved one.</summary>
    public double Chance { get; init; }

    /// <summary>The progress of a design that nobody watches.</summary>
    public static DesignProgress Silent { get; } = (_, _, _) => { };
}

/// <summary>Hears of each step of a design, with a way to make the best design so far should it be cut short.</summary>
internal delegate void DesignProgress(Bounds bounds, Func<Design?> soFar, DesignStatus? status = null);

/// <summary>What a design can tell besides its delay.</summary>
/// <param name="Done">About what share of its work is done.</param>
/// <param name="Chance">The chance of meeting the watching intruder that it has reached, not yet proved.</param>
internal sealed record DesignStatus(double Done, double? Chance = null);
