using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

public class CheckpointTests : ActorTests
{
    private readonly Plan _plan = Plans.Reversible(6);

    [Fact]
    public async Task Wherever_the_file_was_cut_or_corrupted_resuming_gives_the_same_bytes()
    {
        using Scratch scratch = new();
        SimulationOptions options = Options(scratch);
        SimulationOptions resuming = options with { Resume = true };
        byte[] expected = await Run(_plan, options);
        byte[] whole = File.ReadAllBytes(options.Checkpoint);
        int lastToFinish = LastReplicationIn(options.Checkpoint);
        IEnumerable<int> nearTheStart = Enumerable.Range(0, 20);
        IEnumerable<int> throughout = Enumerable.Range(0, 20).Select(k => whole.Length - 1 - k * whole.Length / 20);

        List<int> kept = [];
        foreach (int position in nearTheStart.Concat(throughout.Order()))
        {
            File.WriteAllBytes(options.Checkpoint, Damaged(whole, position));
            List<int> merged = [];
            Assert.Equal(expected, await Run(_plan, resuming, progress => merged.Add(progress.Replications)));
            kept.Add(merged[0]);
            Assert.Equal(expected, await Run(_plan, resuming, _ => Assert.Fail("A finished run has nothing to play.")));
        }
        Assert.Equal(0, kept[0]);
        // Damage to the last byte loses one replication, and those before it are merged at once.
        Assert.Equal(lastToFinish, kept[^1]);
    }

    [Fact]
    public async Task A_cancelled_run_resumes_to_the_same_bytes()
    {
        using Scratch scratch = new();
        using CancellationTokenSource stop = new();
        SimulationOptions options = Options(scratch) with { Replications = null, Precision = 0.03 };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Run(_plan, options, StopAtTwenty, stop.Token));
        byte[] undisturbed = await Run(_plan, options with { Checkpoint = null });
        SimulationOptions resuming = options with { Resume = true };
        Assert.Equal(undisturbed, await Run(_plan, resuming, progress => Assert.True(progress.Replications >= 20)));

        void StopAtTwenty(SimulationProgress progress)
        {
            if (progress.Replications >= 20)
                stop.Cancel();
        }
    }

    [Fact]
    public async Task A_checkpoint_of_another_run_is_refused_and_left_alone()
    {
        using Scratch scratch = new();
        SimulationOptions options = Options(scratch) with { Resume = true };
        await Run(_plan, options);
        byte[] before = File.ReadAllBytes(options.Checkpoint);
        Assert.Contains("another plan", await Refusal(Plans.Ring(6), options));
        Assert.Contains("seed 1", await Refusal(_plan, options with { Seed = 2 }));
        SimulationOptions[] others =
        [
            options with { Horizon = 301 },
            options with { Rate = 0.3 },
            options with { Replications = 9 },
            options with { Adversaries = [Adversary.Worst] },
        ];
        foreach (SimulationOptions other in others)
            Assert.Contains("other adversaries, or", await Refusal(_plan, other));
        Assert.Equal(before, File.ReadAllBytes(options.Checkpoint));

        string otherFile = scratch.Write("notes.txt", "shopping list");
        Assert.Contains("not a checkpoint", await Refusal(_plan, options with { Checkpoint = otherFile }));

        async Task<string> Refusal(Plan plan, SimulationOptions other) =>
            (await Assert.ThrowsAsync<InputException>(() => Run(plan, other))).Cause;
    }

    [Fact]
    public async Task A_checkpoint_of_format_1_opens_and_its_seed_still_gives_the_same_draws()
    {
        using Scratch scratch = new();
        string fixtures = Path.Combine(AppContext.BaseDirectory, "Fixtures");
        Plan plan = PlanFile.Read(Path.Combine(fixtures, "format-1-plan.json"));
        SimulationOptions options = Options(scratch) with { Adversaries = [Adversary.Worst, Adversary.Adaptive] };
        File.Copy(Path.Combine(fixtures, "format-1-checkpoint.bin"), options.Checkpoint);
        List<int> merged = [];
        byte[] resumed = await Run(plan, options with { Resume = true }, progress => merged.Add(progress.Replications));
        Assert.Equal(await Run(plan, options with { Checkpoint = null }), resumed);
        Assert.InRange(merged[0], 4, 7);
    }

    private static SimulationOptions Options(Scratch scratch) =>
        new() { Replications = 8, Horizon = 300, Rate = 0.2, Checkpoint = scratch["checkpoint.bin"] };

    /// <summary>Replications are stored as they finish, which need not be in order.</summary>
    private static int LastReplicationIn(string checkpoint)
    {
        using RecordLog log = RecordLog.Open(checkpoint);
        return MessagePackCodec.Read<Tally>(log.Read().Last()).Replication;
    }

    /// <summary>Flips the byte at an even position past the file's signature, and cuts the file at any other.</summary>
    private static byte[] Damaged(byte[] whole, int position)
    {
        if (position <= 8 || position % 2 == 1)
            return whole[..position];
        byte[] damaged = [.. whole];
        damaged[position] ^= 0xff;
        return damaged;
    }

    private async Task<byte[]> Run(Plan plan, SimulationOptions options,
        Action<SimulationProgress> onProgress = null, CancellationToken cancellation = default)
    {
        SynchronousProgress<SimulationProgress> progress = onProgress is null ? null : new(onProgress);
        return ResultFile.ToBytes(plan, await new Simulator(Sys).SimulateAsync(plan, options, progress, cancellation));
    }
}
