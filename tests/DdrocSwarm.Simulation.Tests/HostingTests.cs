using Akka.Actor;
using Akka.Hosting;
using DdrocSwarm.Patrols;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DdrocSwarm.Simulation.Tests;

public class HostingTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_host_plans_and_simulates_on_its_own_actor_system_or_on_a_private_one(bool own)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddDdrocSwarm();
        if (own)
            builder.Services.AddAkka("mine", akka => akka.AddHocon("akka.loglevel = OFF", HoconAddMode.Prepend));
        using IHost host = builder.Build();
        await host.StartAsync();
        Simulator simulator = host.Services.GetRequiredService<Simulator>();
        Plan plan = await simulator.PlanAsync(MapGenerators.Ring(12));
        SimulationResult result = await simulator.SimulateAsync(plan, new SimulationOptions { Horizon = 10_000 });
        Assert.True(result.Agrees);
        Near.Equal(143 / 6.0, result.Adversaries[0].Measured.Value.Mean, 0.025);
        if (own)
            Assert.True(host.Services.GetRequiredService<ActorSystem>().Dispatchers.HasDispatcher("ddroc-lane-0"));
        await host.StopAsync();
    }

    [Fact]
    public async Task A_run_whose_system_stops_fails_instead_of_hanging()
    {
        ActorSystem system = ActorSystem.Create("problem", "akka.loglevel = OFF");
        SynchronousProgress<SimulationProgress> stopper = new(progress =>
        {
            if (progress.Replications > 0)
                _ = system.Terminate();
        });
        SimulationOptions endless = new() { Precision = 1e-9 };
        await Assert.ThrowsAsync<SimulationException>(
            () => new Simulator(system).SimulateAsync(Plans.Reversible(), endless, stopper));
    }
}
