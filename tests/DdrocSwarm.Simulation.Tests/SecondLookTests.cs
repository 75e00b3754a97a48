using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

public class SecondLookTests : ActorTests
{
    // Nothing here follows the plan's claims, so false claims meet the same incidents as true ones.
    private static readonly SimulationOptions Options = new() { Horizon = 3000, Rate = 0.2, Precision = 0.5, Adversaries = [Adversary.Nominal] };

    private readonly Plan _plan = Plans.Reversible(8);

    private Task<SimulationResult> Simulate(Plan plan, SimulationOptions options) => new Simulator(Sys).SimulateAsync(plan, options);

    /// <summary>The plan with claims that lie this many standard errors below what its first 64 replications measure.</summary>
    private async Task<Plan> OffBy(double errors)
    {
        Estimate measured = (await Simulate(_plan, Options)).Adversaries[0].Measured.Value;
        return Plans.Claiming(_plan, _ => (measured.Mean - errors * (measured.High - measured.Mean) / Student.Interval(63)) / _plan.Delays.Average());
    }

    [Theory]
    [InlineData(0, null, true, 64)]
    [InlineData(5, null, false, 256)]
    [InlineData(5, 64, false, 64)]
    [InlineData(20, null, false, 64)]
    public async Task Only_a_narrow_disagreement_in_a_run_of_free_length_gets_one(double errors, int? replications, bool agrees, int played)
    {
        SimulationResult result = await Simulate(await OffBy(errors), Options with { Replications = replications });
        Assert.Equal((agrees, played), (result.Agrees, result.Replications));
        Assert.Equal(played > 64, result.Notes.Any(note => note.Contains("The first 64 replications disagreed")));
    }

    [Fact]
    public async Task The_verdict_is_on_all_the_replications()
    {
        Plan plan = await OffBy(5);
        SimulationResult twice = await Simulate(plan, Options), once = await Simulate(plan, Options with { Replications = 256 });
        Assert.Equal(ResultFile.ToBytes(plan, once), ResultFile.ToBytes(plan, twice with { Notes = once.Notes }));
    }

    [Fact]
    public async Task A_run_cancelled_during_it_resumes_to_the_same_bytes()
    {
        using Scratch scratch = new();
        using CancellationTokenSource stop = new();
        (Plan plan, SimulationOptions kept) = (await OffBy(5), Options with { Checkpoint = scratch["checkpoint.bin"] });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => new Simulator(Sys).SimulateAsync(
            plan, kept, new SynchronousProgress<SimulationProgress>(progress => (progress.Replications >= 100 ? stop : null)?.Cancel()), stop.Token));
        Assert.Equal(ResultFile.ToBytes(plan, await Simulate(plan, Options with { Threads = 1 })),
            ResultFile.ToBytes(plan, await Simulate(plan, kept with { Resume = true })));
    }
}
