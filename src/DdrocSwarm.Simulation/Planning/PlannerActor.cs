using Akka.Actor;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// To the planner: plan for the whole fleet, and for those left after each breakdown. The answer is a plan or a
/// <see cref="Status.Failure"/>.
/// </summary>
internal sealed record PlanRequest(
    SiteMap Map, PlanOptions Options, IProgress<PlanProgress>? Progress, CancellationToken Cancellation)
{
    public ITaskRunner Runner { get; init; } = LocalTaskRunner.Instance;
}

/// <summary>
/// Solves one request on a thread of its own, so that no dispatcher waits for it, answers, and stops. Stopping it
/// cancels the solve.
/// </summary>
internal sealed class PlannerActor : UntypedActor
{
    private CancellationTokenSource? _cancellation;

    public static Props Props() => Actors.Props(() => new PlannerActor());

    protected override void PostStop()
    {
        _cancellation?.Cancel();
        _cancellation?.Dispose();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case PlanRequest request when _cancellation is null:
                _cancellation = CancellationTokenSource.CreateLinkedTokenSource(request.Cancellation);
                SolveOnOwnThread(request, _cancellation.Token).PipeTo(Self, Sender);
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

    private static Task<object> SolveOnOwnThread(PlanRequest request, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Solve(request, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

    private static object Solve(PlanRequest request, CancellationToken cancellation)
    {
        try
        {
            return Planner.SolveOn(request.Runner, request.Map, request.Options, request.Progress, cancellation);
        }
        catch (Exception error)
        {
            return new Status.Failure(error);
        }
    }
}
