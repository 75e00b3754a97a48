using System.Threading.Channels;
using Akka.Actor;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch.Tests;

/// <summary>A dispatcher at work. Waits end on what it reports; the deadline only keeps a fault from hanging.</summary>
internal sealed class LiveRun : IProgress<DispatchProgress>, IAsyncDisposable
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    private readonly ActorSystem _system = ActorSystem.Create("test", "akka { loglevel = OFF, stdout-loglevel = OFF }");
    private readonly CancellationTokenSource _stop = new();
    private readonly Channel<DispatchProgress> _reports = Channel.CreateUnbounded<DispatchProgress>();
    private readonly Task<DispatchResult> _result;
    private DispatchProgress _latest;

    public LiveRun(Plan plan, DispatchOptions options)
    {
        options = options with { RetryInterval = TimeSpan.FromSeconds(0.2) };
        _result = new Dispatcher(_system).DispatchAsync(plan, options, this, _stop.Token);
        _result.ContinueWith(ended => _reports.Writer.Complete(ended.Exception), TaskScheduler.Default);
    }

    public List<string> Notes { get; } = [];

    public Task<DispatchResult> Result => _result.WaitAsync(Deadline);

    public void Report(DispatchProgress value) => _reports.Writer.TryWrite(value);

    public async Task Until(Func<DispatchProgress, bool> holds)
    {
        using CancellationTokenSource deadline = new(Deadline);
        try
        {
            do
            {
                _latest = await _reports.Reader.ReadAsync(deadline.Token);
                Notes.AddRange(_latest.Notes);
            }
            while (!holds(_latest));
        }
        catch (OperationCanceledException)
        {
            Assert.Fail(string.Join('\n', [.. _latest.Vehicles.Select(vehicle => vehicle.ToString()), .. Notes]));
        }
    }

    public Task Says(string words) => Until(progress => progress.Notes.Any(note => note.Contains(words)));

    public Task Is(int robot, VehicleCondition condition) =>
        Until(progress => progress.Vehicles[robot].Condition == condition);

    /// <summary>Waits until some vehicles, by default all, are on patrol and have made more moves from now.</summary>
    public async Task Patrol(int moves, params int[] robots)
    {
        await Until(_ => _reports.Reader.Count == 0);
        IReadOnlyList<VehicleStatus> before = _latest.Vehicles;
        IEnumerable<int> watched = robots.Length > 0 ? robots : Enumerable.Range(0, before.Count);
        await Until(now => watched.All(robot => now.Vehicles[robot].Moves >= before[robot].Moves + moves
            && now.Vehicles[robot].Condition == VehicleCondition.Patrolling));
    }

    public void Crash(int robot) => _system.ActorSelection($"/user/*/vehicle-{robot}").Tell(Kill.Instance);

    public Task<DispatchResult> Stop()
    {
        _stop.Cancel();
        return Result;
    }

    public async ValueTask DisposeAsync()
    {
        await _system.Terminate();
        _stop.Dispose();
    }
}
