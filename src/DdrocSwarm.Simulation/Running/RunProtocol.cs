using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>Runner to coordinator: it has room for this many replications at a time, until it stops.</summary>
internal sealed record Offer(int Room);

/// <summary>Coordinator to runner: play this replication. Playing it again gives the same tally.</summary>
internal sealed record Play(int Replication) : IDeadLetterSuppression
{
    /// <summary>Who plays the robots, where they are not all local agents.</summary>
    public AgentFactory? AgentFactory { get; init; }
}

/// <summary>Runner to coordinator: a replication was lost and must be played again. Only crashes count toward giving up on it.</summary>
internal sealed record Lost(int Replication, string Reason, bool Crashed);

/// <summary>To the coordinator: end the run with this error.</summary>
internal sealed record Abort(Exception Error);
