using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

public class SecondLookTests : ActorTests
{
    // Nothing here follows the plan's claims, so false claims meet the same incidents as true ones.
    private static readonly SimulationOptions Options = new()
    {
        Horizon = 3000,
        Rate = 0.2,
        Precision = 0.5,
        Adversaries = [Adversary.Nominal],
        MeasureOnly = true,
    };

    private readonly Plan _plan = Plans.Reversible(8);

    [Theory]
    [InlineData(0, null, true, 64)]
    [InlineData(5, null, false, 256)]
    [InlineData(5, 64, false, 64)]
    [InlineData(20, null, false, 64)]
    public async Task Only_a_narrow_disagreement_in_a_run_of_free_length_gets_one(
        double errors, int? replications, bool agrees, int played)
    {
        SimulationResult result = await Simulate(await OffBy(errors), Options with { Replications = replications });

        Assert.Equal(agrees, result.Agrees);
        Assert.Equal(played, result.Replications);
        Assert.Equal(played > 64, result.Notes.Any(note => note.Contains("The first 64 replications disagreed")));
    }

    [Fact]
    public async Task A_plan_that_its_own_chains_refute_gets_none() =>
        Assert.Equal(64, (await Simulate(await OffBy(5), Options with { MeasureOnly = false })).Replications);

    [Fact]
    public async Task The_verdict_is_on_all_the_replications()
    {
        Plan plan = await OffBy(5);

        SimulationResult twice = await Simulate(plan, Options);
        SimulationResult once = await Simulate(plan, Options with { Replications = 256 });

        Assert.Equal(ResultFile.ToBytes(plan, once), ResultFile.ToBytes(plan, twice with { Notes = once.Notes }));
    }

    [Fact]
    public async Task A_run_cancelled_during_it_resumes_to_the_same_bytes()
    {
        using Scratch scratch = new();
        using CancellationTokenSource stop = new();
        Plan plan = await OffBy(5);
        SimulationOptions kept = Options with { Checkpoint = scratch["checkpoint.bin"] };
        SynchronousProgress<SimulationProgress> cancelAt100 = new(progress =>
        {
            if (progress.Replications >= 100)
                stop.Cancel();
        });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => new Simulator(Sys).SimulateAsync(plan, kept, cancelAt100, stop.Token));

        SimulationResult resumed = await Simulate(plan, kept with { Resume = true });

        SimulationResult undisturbed = await Simulate(plan, Options with { Threads = 1 });
        Assert.Equal(ResultFile.ToBytes(plan, undisturbed), ResultFile.ToBytes(plan, resumed));
    }

    /// <summary>The plan with claims so many standard errors below what its first 64 replications measure.</summary>
    private async Task<Plan> OffBy(double errors)
    {
        Estimate measured = (await Simulate(_plan, Options)).Adversaries[0].Measured.Value;
        double standardError = (measured.High - measured.Mean) / StudentsT.HalfWidth(63);
        double factor = (measured.Mean - errors * standardError) / _plan.Delays.Average();
        return Plans.Claiming(_plan, _ => factor);
    }
}
