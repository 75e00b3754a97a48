using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>Coordinator to worker: planning tasks follow. Each brings all that it needs.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PlanningJob : IClusterMessage;

/// <summary>Worker to coordinator: it takes one planning task for each of its threads.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ReadyToPlan([property: Key(0)] int Threads) : IClusterMessage;

/// <summary>Coordinator to worker: run a task, as <see cref="TaskCodec"/> wrote it, on so many threads.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record AssignTask(
    [property: Key(0)] int Id,
    [property: Key(1)] byte[] Task,
    [property: Key(2)] int Threads) : IClusterMessage;

/// <summary>What a worker says of a task.</summary>
internal interface ITaskReport : IClusterMessage
{
    int Id { get; }
}

/// <summary>About this share of it is done.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TaskAdvanced([property: Key(0)] int Id, [property: Key(1)] double Share) : ITaskReport;

/// <summary>Its result, in the form of <see cref="TaskCodec"/>.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TaskCompleted([property: Key(0)] int Id, [property: Key(1)] byte[] Result) : ITaskReport;

/// <summary>It threw an <see cref="InputException"/>, as it would anywhere, so it is not run again.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TaskRefused(
    [property: Key(0)] int Id,
    [property: Key(1)] string Cause,
    [property: Key(2)] string Remedy) : ITaskReport;

/// <summary>It failed for a reason that may lie with the machine, such as too little memory.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TaskCrashed([property: Key(0)] int Id, [property: Key(1)] string Reason) : ITaskReport;
