using System.Text;
using Akka.Actor;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Dispatch;

/// <summary>
/// A VDA 5050 master control that drives vehicles along a plan. It does no traffic control and is no safety system.
/// </summary>
/// <param name="system">The actor system to run on. It needs no configuration.</param>
public sealed class Dispatcher(ActorSystem system)
{
    /// <summary>
    /// Drives the vehicles until each has made its moves. Cancelling releases nothing more, waits until the vehicles
    /// stand still, and then returns the result as usual.
    /// </summary>
    /// <exception cref="InputException">The options do not fit the plan, or the broker refuses the user.</exception>
    /// <exception cref="DispatchException">The broker cannot be reached at the start.</exception>
    /// <exception cref="IOException">A visit could not be written.</exception>
    public async Task<DispatchResult> DispatchAsync(
        Plan plan,
        DispatchOptions options,
        IProgress<DispatchProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        DispatchSetup setup = new(plan, options);
        await using BrokerConnection broker = new(setup);
        using VisitLog? log = options.VisitsFile is { } path ? new VisitLog(path, plan.Map) : null;
        await broker.ConnectAsync(cancellation).ConfigureAwait(false);

        TaskCompletionSource<DispatchResult> result = new(TaskCreationOptions.RunContinuationsAsynchronously);
        IActorRef fleet = system.ActorOf(Actors.Props(() => new FleetActor(setup, broker, log, progress, result)));
        broker.Start(message => fleet.Tell(message, ActorRefs.NoSender));
        await using (cancellation.Register(() => fleet.Tell(new StopReleasing(), ActorRefs.NoSender)))
            return await result.Task.ConfigureAwait(false);
    }

    /// <summary>
    /// The first order of each vehicle, if it stood at a site of its patrol. No broker is contacted. The route is drawn
    /// afresh, so without a seed it says nothing of a later run.
    /// </summary>
    /// <exception cref="InputException">The options do not fit the plan.</exception>
    public static IReadOnlyList<(string Topic, string Json)> DryRun(Plan plan, DispatchOptions options)
    {
        DispatchSetup setup = new(plan, options);
        List<(string, string)> orders = [];
        foreach ((int robot, Assignment assignment) in Assignment.AllOf(plan.Patrols, plan.Map).Index())
        {
            int site = assignment.Patrol.States[assignment.Start?.State ?? 0];
            Route route = new(setup, robot, assignment) { ClearedUntil = double.PositiveInfinity };
            route.StartFrom(site);
            ActiveOrder order = new(new Location(site));
            order.Release(route.Take(Math.Min(options.Release, options.Moves ?? long.MaxValue)));
            OutgoingMessage message = new MessageWriter(setup, robot).Order(order);
            orders.Add((message.Topic, Encoding.UTF8.GetString(message.Payload)));
        }
        return orders;
    }
}
