using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>A seed fixes every byte of a comparison, wherever it runs and however often it is interrupted.</summary>
[Trait("Category", "Cluster")]
public class ComparePlacementTests : EventTests
{
    private static readonly Lazy<Plan> Zones = new(() => Team(TeamKind.Zones, 3, new Breakdown(1, 300, 900)));

    private static readonly CompareOptions Everything = new()
    {
        Conditions = new() { Dwell = [2], Detection = [0.8], Jitter = 0.3 },
        Battery = new(900, 200),
        Docks = ["s3"],
        MessageDelay = 4,
        MessageLoss = 0.3,
        Silence = 60,
        Horizon = 1500,
        Replications = 6,
        Threads = 1,
    };

    [Fact]
    public async Task Threads_and_workers_give_the_bytes_of_one_thread()
    {
        byte[] expected = await BytesOf(Everything);
        Assert.Equal(expected, await BytesOf(Everything with { Threads = 3 }));
        Assert.NotEqual(expected, await BytesOf(Everything with { Seed = 2 }));

        await using TestCluster cluster = new();
        ClusterNode coordinator = (await cluster.StartCoordinator()).Node;
        Task<WorkDone> first = (await cluster.StartWorker()).WorkAsync(1, default);
        Task<WorkDone> second = (await cluster.StartWorker()).WorkAsync(1, default);
        using CompareRun run = new(Zones.Value, Everything, default);
        CompareResult result = await coordinator.CompareAsync(run, workers: 2, null, default);
        Assert.Equal(expected, CompareFile.ToJson(Zones.Value, result));
        Assert.All(await Task.WhenAll(first, second), done => Assert.True(done.Replications > 0));
    }

    [Fact]
    public async Task A_cut_checkpoint_resumes_to_the_same_bytes_and_one_of_other_conditions_is_refused()
    {
        using Scratch scratch = new();
        CompareOptions options = Everything with { Checkpoint = scratch["checkpoint.bin"], Resume = true };
        byte[] expected = await BytesOf(options);
        byte[] whole = await File.ReadAllBytesAsync(options.Checkpoint);
        await File.WriteAllBytesAsync(options.Checkpoint, whole[..(whole.Length * 3 / 4)]);

        List<int> merged = [];
        SynchronousProgress<SimulationProgress> progress = new(now => merged.Add(now.Replications));
        CompareResult resumed = await new Simulator(Sys).CompareAsync(Zones.Value, options, progress);
        Assert.Equal(expected, CompareFile.ToJson(Zones.Value, resumed));
        Assert.InRange(merged[0], 1, 5);

        await Assert.ThrowsAsync<InputException>(() => BytesOf(options with { MessageLoss = 0.4 }));
        SimulationOptions windowed = new() { Checkpoint = options.Checkpoint, Resume = true };
        var refusal = await Assert.ThrowsAsync<InputException>(() => Simulate(Zones.Value, windowed));
        Assert.Contains("other conditions", refusal.Cause);
    }

    private async Task<byte[]> BytesOf(CompareOptions options) =>
        CompareFile.ToJson(Zones.Value, await Compare(Zones.Value, options));
}
