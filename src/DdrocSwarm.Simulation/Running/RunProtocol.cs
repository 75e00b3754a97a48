using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>Runner to coordinator: it takes this many replications at a time, until it stops.</summary>
/// <param name="Capacity">How many.</param>
/// <param name="Worker">The worker that it is on, which a run can do without; null for the local runner.</param>
internal sealed record RunnerReady(int Capacity, string? Worker = null);

/// <summary>Coordinator to a worker's runner: it keeps crashing, so its worker is to be given up.</summary>
internal sealed record RetireRunner(string Reason);

/// <summary>Coordinator to runner: play this replication. Playing it again gives the same tally.</summary>
internal sealed record RunReplication(int Replication) : IDeadLetterSuppression
{
    /// <summary>Who plays the robots, where they are not all local agents.</summary>
    public AgentFactory? AgentFactory { get; init; }
}

/// <summary>Runner to coordinator: a replication must be played again.</summary>
/// <param name="Replication">Which one.</param>
/// <param name="Reason">Why, for the user.</param>
/// <param name="Crashed">Whether it failed on this runner, rather than with another machine that hosted robots.</param>
internal sealed record ReplicationLost(int Replication, string Reason, bool Crashed);

/// <summary>To the coordinator or a worker: end with this error.</summary>
internal sealed record AbortRun(Exception Error);
