using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

public class OlderCheckpointTests : ActorTests
{
    [Fact]
    public async Task A_checkpoint_without_the_sites_of_later_phases_resumes_and_says_so()
    {
        using Scratch scratch = new();
        string fixtures = Path.Combine(AppContext.BaseDirectory, "Fixtures");
        Plan plan = PlanFile.Read(Path.Combine(fixtures, "format-1-breakdown-plan.json"));
        SimulationOptions options = new() { Replications = 40, Rate = 0.1 };
        File.Copy(Path.Combine(fixtures, "format-1-breakdown-checkpoint.bin"), scratch["checkpoint.bin"]);

        SimulationResult fresh = await Simulate(plan, options);
        SimulationResult resumed =
            await Simulate(plan, options with { Checkpoint = scratch["checkpoint.bin"], Resume = true });

        Assert.True(resumed.Agrees);
        Assert.Contains(resumed.Notes, note => note.Contains("kept no sites of later phases"));
        Assert.Equal(fresh.Phases[1].Steady[0].Measured, resumed.Phases[1].Steady[0].Measured);
        Assert.InRange(resumed.Phases[1].Sites[0].Incidents, 1, fresh.Phases[1].Sites[0].Incidents - 1);
    }
}
