using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Dispatch;

/// <summary>The patrols for fewer robots than a plan has. Each size is planned once, and one at a time.</summary>
internal sealed class SmallerFleets(Plan plan, Simulator planner, Action<Replanned> deliver) : IDisposable
{
    private readonly Dictionary<int, Replanned> _known = [];
    private CancellationTokenSource? _planning;
    private int _planningFor;

    /// <summary>The outcome for a size; or null, and then it is delivered later, to be passed to Add.</summary>
    public Replanned? Find(int robots)
    {
        if (_known.TryGetValue(robots, out Replanned? known))
            return known;
        if (WithoutPlanning(robots) is { } patrols)
            return _known[robots] = new Replanned(robots, patrols);
        if (_planningFor != robots)
        {
            Dispose();
            _planning = new CancellationTokenSource();
            _planningFor = robots;
            _ = PlanAsync(robots, _planning.Token);
        }
        return null;
    }

    public void Add(Replanned outcome) => _known[outcome.Robots] = outcome;

    public void Dispose()
    {
        _planning?.Cancel();
        _planning?.Dispose();
        _planning = null;
    }

    private Patrol[]? WithoutPlanning(int robots)
    {
        if (plan.Phases.FirstOrDefault(phase => phase.Plan?.Robots == robots)?.Plan is { } prepared)
            return [.. prepared.Patrols];
        if (plan.Patrols is not [Patrol only])
            return null;
        return [only.Offsets.IsEmpty ? only.WithRobots(robots) : only.EvenlySpaced(robots, plan.Map.Clock)];
    }

    private async Task PlanAsync(int robots, CancellationToken cancellation)
    {
        try
        {
            Plan smaller = await planner.PlanAsync(plan.Map, OptionsFor(robots), null, cancellation)
                .ConfigureAwait(false);
            deliver(new Replanned(robots, smaller.Patrols));
        }
        catch (Exception error)
        {
            // Whatever went wrong, the vehicles that are left must go on.
            if (!cancellation.IsCancellationRequested)
                deliver(new Replanned(robots, Patrols: null, error.Message));
        }
    }

    /// <summary>The options that the plan shows it was made with. Its limits are for the whole fleet alone.</summary>
    private PlanOptions OptionsFor(int robots)
    {
        PlanOptions options = new()
        {
            Ball = plan.Ball,
            Conditions = plan.Conditions,
            Kind = plan.Kind,
            Robots = robots,
            Team = plan.Team,
            Compare = false,
            // One core is left for the vehicles.
            Threads = Math.Max(1, Environment.ProcessorCount - 1),
        };
        if (plan.Randomness is { } randomness)
            options = options with { Randomness = randomness };
        if (plan.Catch is { Chance: > 0 } promise && plan.Kind != PatrolKind.Reversible && plan.Team != TeamKind.Spaced)
        {
            options = options with
            {
                Catch = CatchTarget.AtLeast(promise.Chance),
                Watch = promise.Watch,
                AttackTimes = promise.Attack,
            };
        }
        return options;
    }
}
