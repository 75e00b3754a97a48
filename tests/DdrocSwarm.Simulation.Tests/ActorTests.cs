using Akka.TestKit.Xunit2;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>A TestKit that is patient with a busy machine.</summary>
public abstract class ActorTests()
    : TestKit("akka { test.single-expect-default = 60s, loglevel = OFF, stdout-loglevel = OFF }")
{
    private protected static Check CheckOf(SimulationResult result, string name) =>
        result.Checks.Single(check => check.Name == name);

    private protected static void AssertAgrees(SimulationResult result)
    {
        Assert.True(result.Agrees, string.Join(' ', result.Checks.Select(check => check.Worst)));
        Assert.All(result.Checks, check => Assert.True(check.Tested > 0, $"No {check.Name} test was made."));
    }

    private protected Task<SimulationResult> Simulate(Plan plan, SimulationOptions options) =>
        new Simulator(Sys).SimulateAsync(plan, options);

    /// <summary>The same run with seeds 1, 2, 3 and so on.</summary>
    private protected async Task<SimulationResult[]> SimulateSeeds(Plan plan, SimulationOptions options, int seeds)
    {
        SimulationResult[] results = new SimulationResult[seeds];
        for (int k = 0; k < seeds; k++)
            results[k] = await Simulate(plan, options with { Seed = k + 1 });
        return results;
    }
}
