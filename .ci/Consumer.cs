using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

// A program outside the solution, built against the packed library.
using ActorSystem system = ActorSystem.Create("consumer");
SimulationResult result = await new Simulator(system).SimulateAsync(PlanFile.Read(args[0]));
Console.WriteLine($"Agrees: {result.Agrees}");
return result.Agrees ? 0 : 1;
