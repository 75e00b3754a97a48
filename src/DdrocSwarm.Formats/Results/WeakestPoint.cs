using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Where and when the watching intruder does best against a plan, in terms of the map.</summary>
/// <param name="Site">The site that he strikes.</param>
/// <param name="RobotAt">The site that the robot has just reached, or is just leaving.</param>
/// <param name="Towards">The site that it has set off for, if he waits to see that; the same site for a stay.</param>
internal sealed record WeakestPoint(int Site, int RobotAt, int? Towards)
{
    /// <summary>That of the plan's proved chance if it states one, and else that of its estimate.</summary>
    public static WeakestPoint? Of(Plan plan)
    {
        if (plan.Catch is not { } stated)
            return plan.Intruder is { } intruder ? new WeakestPoint(intruder.Site, intruder.RobotAt, null) : null;
        if (stated.Proof is not { } proof)
            return null;
        return Of(plan.Patrols[proof.Patrol], stated.Watch, proof.Site, proof.Start);
    }

    /// <summary>From a start, which is a state for a watcher of arrivals and the index of a move otherwise.</summary>
    public static WeakestPoint Of(Patrol patrol, WatchKind watch, int site, int start)
    {
        if (watch == WatchKind.Arrival)
            return new WeakestPoint(site, patrol.States[start], null);
        Move move = patrol.Moves[start];
        return new WeakestPoint(site, patrol.States[move.From], patrol.States[move.To]);
    }

    /// <summary>The moment as a clause, such as "as a robot leaves 'gate' for 'yard'".</summary>
    public string DescribeMoment(Func<int, string> siteName)
    {
        if (Towards is not { } towards)
            return $"as a robot reaches {siteName(RobotAt)}";
        if (towards == RobotAt)
            return $"as a robot begins a stay at {siteName(RobotAt)}";
        return $"as a robot leaves {siteName(RobotAt)} for {siteName(towards)}";
    }
}
