using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>One life of one machine: a new process at the same address has another uid.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Peer([property: Key(0)] string Address, [property: Key(1)] long Uid)
{
    public static Peer Of(Akka.Cluster.UniqueAddress node) => new(node.Address.ToString(), node.Uid);

    public override string ToString() => Address[(Address.IndexOf('@') + 1)..];
}

/// <summary>
/// Everything that one machine can say to another. A number picks the kind from this closed list.
/// <see cref="Hello"/> keeps its form in every release, so that another version can be refused by name.
/// </summary>
[Union(0, typeof(Hello))]
[Union(1, typeof(Farewell))]
[Union(2, typeof(Job))]
[Union(3, typeof(Ready))]
[Union(4, typeof(Assignment))]
[Union(5, typeof(ReplicationCompleted))]
[Union(6, typeof(Failure))]
[Union(7, typeof(Gone))]
[Union(8, typeof(Cue))]
[Union(9, typeof(Trail))]
[Union(10, typeof(Mishap))]
[Union(11, typeof(Dismissal))]
internal interface IClusterMessage;

/// <summary>Worker to coordinator, once it has joined. The coordinator answers with its own only to refuse another version.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Hello([property: Key(0)] string Version) : IClusterMessage;

/// <summary>The last word of either side. A complaint says why it is not a normal end.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Farewell([property: Key(0)] string? Complaint) : IClusterMessage;

/// <summary>Coordinator to worker: plan.json and the schedule.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Job([property: Key(0)] byte[] Plan, [property: Key(1)] Schedule Schedule) : IClusterMessage;

/// <summary>Worker to coordinator: it has the job, and room for so many replications at a time.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Ready([property: Key(0)] int Room) : IClusterMessage;

/// <summary>Coordinator to worker: play a replication, with its robots dealt out among the hosts in turn; with no hosts, all its own.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Assignment([property: Key(0)] int Replication, [property: Key(1)] Peer[] Hosts) : IClusterMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record ReplicationCompleted([property: Key(0)] Tally Tally) : IClusterMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Failure([property: Key(0)] int Replication, [property: Key(1)] string Reason, [property: Key(2)] bool Crashed) : IClusterMessage;

/// <summary>Coordinator to workers: this one has been given up. No worker decides that for itself.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Gone([property: Key(0)] Peer Worker) : IClusterMessage;

/// <summary>An envoy to its outpost: a window for every <paramref name="Stride"/>-th robot from <paramref name="FirstRobot"/> on.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Cue(
    [property: Key(0)] long Envoy, [property: Key(1)] int Replication, [property: Key(2)] int FirstRobot, [property: Key(3)] int Stride,
    [property: Key(4)] int Window, [property: Key(5)] double Start, [property: Key(6)] double End) : IClusterMessage;

/// <summary>An outpost to its envoy: one robot's track.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Trail([property: Key(0)] long Envoy, [property: Key(1)] int Robot,
    [property: Key(2)] int Window, [property: Key(3)] int[] Sites, [property: Key(4)] double[]? Times)
    : IClusterMessage;

/// <summary>An outpost to its envoy: an agent crashed.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Mishap([property: Key(0)] long Envoy, [property: Key(1)] string Reason) : IClusterMessage;

/// <summary>An envoy to its outpost: the world has ended.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Dismissal([property: Key(0)] long Envoy) : IClusterMessage;
