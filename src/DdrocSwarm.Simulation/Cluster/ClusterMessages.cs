using Akka.Cluster;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>One incarnation of one machine: a new process at the same address has another uid.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Peer([property: Key(0)] string Address, [property: Key(1)] long Uid)
{
    public static Peer Of(UniqueAddress node) => new(node.Address.ToString(), node.Uid);

    public static Peer Of(Member member) => Of(member.UniqueAddress);

    public override string ToString() => Address[(Address.IndexOf('@') + 1)..];
}

/// <summary>
/// Everything that one machine can say to another. A number picks the kind from this closed list.
/// <see cref="Handshake"/> keeps its form in every release, so that another version can be refused by name.
/// </summary>
[Union(0, typeof(Handshake))]
[Union(1, typeof(Disconnect))]
[Union(2, typeof(Job))]
[Union(3, typeof(WorkerReady))]
[Union(4, typeof(AssignReplication))]
[Union(5, typeof(ReplicationCompleted))]
[Union(6, typeof(ReplicationFailed))]
[Union(7, typeof(WorkerRemoved))]
[Union(8, typeof(RemoteWindow))]
[Union(9, typeof(RemoteTrack))]
[Union(10, typeof(RemoteAgentFailed))]
[Union(11, typeof(StopRemoteAgents))]
[Union(12, typeof(CompareJob))]
[Union(13, typeof(PlanningJob))]
[Union(14, typeof(ReadyToPlan))]
[Union(15, typeof(AssignTask))]
[Union(16, typeof(TaskAdvanced))]
[Union(17, typeof(TaskCompleted))]
[Union(18, typeof(TaskRefused))]
[Union(19, typeof(TaskCrashed))]
internal interface IClusterMessage;

/// <summary>
/// Worker to coordinator, once it has joined. The coordinator answers with its own only to refuse another version.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Handshake([property: Key(0)] string Version) : IClusterMessage;

/// <summary>The last message of either side. An error says why it is not a normal end.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Disconnect([property: Key(0)] string? Error) : IClusterMessage;

/// <summary>Coordinator to worker: plan.json and the schedule.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Job([property: Key(0)] byte[] Plan, [property: Key(1)] Schedule Schedule) : IClusterMessage;

/// <summary>The same for event-driven worlds.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CompareJob(
    [property: Key(0)] byte[] Plan,
    [property: Key(1)] EventSchedule Schedule) : IClusterMessage;

/// <summary>Worker to coordinator: it has the job, and takes this many replications at a time.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record WorkerReady([property: Key(0)] int Capacity) : IClusterMessage;

/// <summary>
/// Coordinator to worker: play a replication, with its robots spread over the hosts in turn, or with no hosts all on
/// the worker itself.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record AssignReplication(
    [property: Key(0)] int Replication,
    [property: Key(1)] Peer[] Hosts) : IClusterMessage;

/// <summary>Worker to coordinator: what a replication measured.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ReplicationCompleted([property: Key(0)] Tally Tally) : IClusterMessage;

/// <summary>Worker to coordinator: its runner's <see cref="ReplicationLost"/>.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ReplicationFailed(
    [property: Key(0)] int Replication,
    [property: Key(1)] string Reason,
    [property: Key(2)] bool Crashed) : IClusterMessage;

/// <summary>Coordinator to workers: this one has been given up. No worker decides that about another.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record WorkerRemoved([property: Key(0)] Peer Worker) : IClusterMessage;

/// <summary>
/// A proxy to its agent host: a window for every <paramref name="Stride"/>-th robot from <paramref name="FirstRobot"/>
/// on.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RemoteWindow(
    [property: Key(0)] long ProxyId,
    [property: Key(1)] int Replication,
    [property: Key(2)] int FirstRobot,
    [property: Key(3)] int Stride,
    [property: Key(4)] int Window,
    [property: Key(5)] double Start,
    [property: Key(6)] double End) : IClusterMessage;

/// <summary>An agent host to its proxy: one robot's track.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RemoteTrack(
    [property: Key(0)] long ProxyId,
    [property: Key(1)] int Robot,
    [property: Key(2)] int Window,
    [property: Key(3)] int[] Sites,
    [property: Key(4)] double[]? Times) : IClusterMessage;

/// <summary>To a proxy: one of the agents that it stands for has crashed.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RemoteAgentFailed(
    [property: Key(0)] long ProxyId,
    [property: Key(1)] string Reason) : IClusterMessage;

/// <summary>A proxy to its agent host: the world has ended.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StopRemoteAgents([property: Key(0)] long ProxyId) : IClusterMessage;
