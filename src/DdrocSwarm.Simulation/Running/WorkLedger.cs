using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Which runner holds which numbered piece of work, and which pieces must be done again. Replications and planning
/// tasks are handed out and retried by these same rules.
/// </summary>
/// <param name="noun">What a piece is called, as at the start of a sentence.</param>
/// <param name="log">Hears of each crash that is retried.</param>
internal sealed class WorkLedger(string noun, ILoggingAdapter log)
{
    /// <summary>One crash may be chance, and two may share a passing cause.</summary>
    private const int MaxCrashes = 3;

    private readonly Dictionary<IActorRef, RunnerState> _runners = [];
    private readonly SortedSet<int> _toRetry = [];
    private int _nextUnassigned;

    public int Runners => _runners.Count;

    /// <summary>How many pieces all the runners take at a time.</summary>
    public long Capacity => _runners.Values.Sum(runner => (long)runner.Capacity);

    public void AddRunner(IActorRef actor, RunnerReady ready) =>
        _runners[actor] = new RunnerState(actor, ready.Capacity, ready.Worker);

    /// <summary>Its pieces go to the others.</summary>
    public void RemoveRunner(IActorRef actor)
    {
        if (_runners.Remove(actor, out RunnerState? runner))
            _toRetry.UnionWith(runner.Running);
    }

    public void Finish(IActorRef actor, int piece)
    {
        if (_runners.TryGetValue(actor, out RunnerState? runner) && runner.Running.Remove(piece))
            runner.CrashesInARow = 0;
    }

    /// <summary>The piece is to be done again. A worker that keeps crashing is told to retire.</summary>
    /// <exception cref="SimulationException">It keeps crashing on the local runner.</exception>
    public void Lose(IActorRef actor, int piece, string reason, bool crashed)
    {
        if (!_runners.TryGetValue(actor, out RunnerState? runner) || !runner.Running.Remove(piece))
            return;
        _toRetry.Add(piece);
        if (crashed)
            OnCrash(runner, piece, reason);
    }

    /// <summary>Hands out wanted pieces below a limit: retries first, and to the least busy runner first.</summary>
    public void Assign(long limit, Predicate<int> isWanted, Action<IActorRef, int> start)
    {
        List<RunnerState> withRoom = [.. _runners.Values.Where(runner => runner.Load < 1)];
        while (withRoom.MinBy(runner => runner.Load) is { } runner)
        {
            int? next = TakeNext(runner, limit);
            if (next is { } piece && isWanted(piece) && runner.Running.Add(piece))
                start(runner.Actor, piece);
            if (next is null || runner.Load >= 1)
                withRoom.Remove(runner);
        }
    }

    // A crash may lie with the piece or with the machine. In a cluster the machine is blamed, since another may well
    // finish the run. A piece that crashes everywhere still ends it, once no worker is left.
    private void OnCrash(RunnerState runner, int piece, string reason)
    {
        int crashes = runner.Crashes.GetValueOrDefault(piece) + 1;
        runner.Crashes[piece] = crashes;
        runner.CrashesInARow++;

        if (runner.Worker is null && crashes >= MaxCrashes)
            throw new SimulationException(Text.Of($"{noun} {piece} crashed {crashes} times: {reason}"));
        bool othersCanTakeOver = _runners.Count > 1;
        if (crashes >= MaxCrashes || (runner.CrashesInARow >= MaxCrashes && othersCanTakeOver))
        {
            runner.Actor.Tell(new RetireRunner($"its {noun.ToLowerInvariant()}s keep crashing. {reason}"));
            RemoveRunner(runner.Actor);
            return;
        }
        string place = runner.Worker is null ? "" : $" on worker {runner.Worker}";
        log.Warning("{0} {1} crashed{2} and is run again: {3}", noun, piece, place, reason);
    }

    private int? TakeNext(RunnerState runner, long limit)
    {
        foreach (int retry in _toRetry)
        {
            // A piece goes back to where it crashed only if it has crashed everywhere.
            bool crashedHere = runner.Crashes.ContainsKey(retry);
            if (crashedHere && _runners.Values.Any(other => !other.Crashes.ContainsKey(retry)))
                continue;
            _toRetry.Remove(retry);
            return retry;
        }
        return _nextUnassigned < limit ? _nextUnassigned++ : null;
    }

    private sealed class RunnerState(IActorRef actor, int capacity, string? worker)
    {
        public IActorRef Actor => actor;

        public int Capacity => capacity;

        public string? Worker => worker;

        public HashSet<int> Running { get; } = [];

        /// <summary>The share of its capacity that is taken.</summary>
        public double Load => (double)Running.Count / capacity;

        /// <summary>How often each piece has crashed here.</summary>
        public Dictionary<int, int> Crashes { get; } = [];

        /// <summary>The crashes since a piece last finished here.</summary>
        public int CrashesInARow { get; set; }
    }
}
