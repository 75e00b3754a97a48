using Akka.Actor;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>To the planner: plan for the whole fleet, and for those left after each breakdown. The answer is a plan or a failure.</summary>
internal sealed record PlanRequest(SiteMap Map, PlanOptions Options, IProgress<PlanProgress>? Progress, CancellationToken Cancellation);

/// <summary>Solves one request on a thread of its own, so that no dispatcher waits for it, answers, and stops. Stopping it cancels the solve.</summary>
internal sealed class PlannerActor : UntypedActor
{
    private Action? _cancel;

    public static Props Props() => Actors.Props(() => new PlannerActor());

    protected override void PostStop() => _cancel?.Invoke();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case PlanRequest request when _cancel is null:
                CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(request.Cancellation);
                _cancel = () =>
                {
                    stop.Cancel();
                    stop.Dispose();
                };
                CancellationToken token = stop.Token;
                Task.Factory.StartNew(() => Solve(request, token), CancellationToken.None,
                    TaskCreationOptions.LongRunning, TaskScheduler.Default).PipeTo(Self, Sender);
                break;
            case Plan or Status.Failure:
                Sender.Tell(message);
                Context.Stop(Self);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private static object Solve(PlanRequest request, CancellationToken cancellation)
    {
        try
        {
            return Planner.Solve(request.Map, request.Options, request.Progress, cancellation);
        }
        catch (Exception error)
        {
            return new Status.Failure(error);
        }
    }
}
