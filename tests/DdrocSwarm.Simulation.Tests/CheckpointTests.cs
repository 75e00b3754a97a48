using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

public class CheckpointTests : ActorTests
{
    private readonly Plan _plan = Plans.Reversible(6);

    private static SimulationOptions Options(Scratch scratch) => new() { Replications = 8, Horizon = 300, Rate = 0.2, Checkpoint = scratch["checkpoint.bin"] };

    private async Task<byte[]> Run(Plan plan, SimulationOptions options, Action<SimulationProgress> see = null, CancellationToken cancellation = default) =>
        ResultFile.ToBytes(plan, await new Simulator(Sys).SimulateAsync(plan, options, new SynchronousProgress<SimulationProgress>(see ?? (_ => { })), cancellation));

    [Fact]
    public async Task Wherever_the_file_was_cut_or_spoilt_resuming_gives_the_same_bytes()
    {
        using Scratch scratch = new();
        SimulationOptions options = Options(scratch);
        byte[] expected = await Run(_plan, options), whole = File.ReadAllBytes(options.Checkpoint);
        List<int> kept = [];
        foreach (int length in Enumerable.Range(0, 40).Select(k => k < 20 ? k : whole.Length - 1 - (39 - k) * whole.Length / 20))
        {
            File.WriteAllBytes(options.Checkpoint,
                length > 8 && length % 2 == 0 ? [.. whole[..length], (byte)~whole[length], .. whole[(length + 1)..]] : whole[..length]);
            List<int> seen = [];
            Assert.Equal(expected, await Run(_plan, options with { Resume = true }, progress => seen.Add(progress.Replications)));
            kept.Add(seen[0]);
            Assert.Equal(expected, await Run(_plan, options with { Resume = true }, _ => Assert.Fail("A finished run has nothing left to play.")));
        }
        Assert.Equal(0, kept[0]);
        Assert.InRange(kept[^1], 4, 7);
    }

    [Fact]
    public async Task A_cancelled_run_resumes_to_the_same_bytes()
    {
        using Scratch scratch = new();
        using CancellationTokenSource stop = new();
        SimulationOptions options = Options(scratch) with { Replications = null, Precision = 0.03 };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Run(_plan, options, progress => (progress.Replications >= 20 ? stop : null)?.Cancel(), stop.Token));
        Assert.Equal(await Run(_plan, options with { Checkpoint = null }),
            await Run(_plan, options with { Resume = true }, progress => Assert.True(progress.Replications >= 20)));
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
            [options with { Horizon = 301 }, options with { Rate = 0.3 }, options with { Replications = 9 }, options with { Adversaries = [Adversary.Worst] }];
        foreach (SimulationOptions other in others)
            Assert.Contains("other adversaries, or", await Refusal(_plan, other));
        Assert.Equal(before, File.ReadAllBytes(options.Checkpoint));
        Assert.Contains("not a checkpoint", await Refusal(_plan, options with { Checkpoint = scratch.Write("notes.txt", "shopping list") }));

        async Task<string> Refusal(Plan plan, SimulationOptions other) => (await Assert.ThrowsAsync<InputException>(() => Run(plan, other))).Cause;
    }

    [Fact]
    public async Task A_checkpoint_of_format_1_opens_and_its_seed_still_gives_the_same_draws()
    {
        using Scratch scratch = new();
        string fixtures = Path.Combine(AppContext.BaseDirectory, "Fixtures");
        Plan plan = PlanFile.Read(Path.Combine(fixtures, "format-1-plan.json"));
        SimulationOptions options = Options(scratch) with { Adversaries = [Adversary.Worst, Adversary.Adaptive] };
        File.Copy(Path.Combine(fixtures, "format-1-checkpoint.bin"), options.Checkpoint);
        List<int> seen = [];
        Assert.Equal(await Run(plan, options with { Checkpoint = null }),
            await Run(plan, options with { Resume = true }, progress => seen.Add(progress.Replications)));
        Assert.InRange(seen[0], 4, 7);
    }
}
