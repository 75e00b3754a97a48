using DdrocSwarm.Formats;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Sizes a comparison. The plan's delays decide only how much is simulated, never what is measured.</summary>
internal sealed class EventScheduler
{
    /// <summary>The usual horizon in worst-case delays, and the least to which a large map's is cut.</summary>
    private const double HorizonDelays = 128, LeastHorizonDelays = 16;

    /// <summary>The moves of a horizon: enough to repay the making of its actors, and a fraction of a second.</summary>
    private const double LeastMoves = 2000, MostMoves = 200_000;

    /// <summary>Past this one trial takes half an hour, and its counts could overflow.</summary>
    private const double HopelessMoves = 1e9;

    /// <summary>Rules settle within a few laps, each of which takes about two delays.</summary>
    private const double WarmUpDelays = 16;

    /// <summary>A site that is not visited within this many of the longest mean delays counts as abandoned.</summary>
    private const double PatienceDelays = 64;

    /// <summary>With batteries, the horizon and the patience each span this many charges.</summary>
    private const double Cycles = 4;

    /// <summary>The most counts in the intruder's notebook, which every tally carries.</summary>
    private const int MostStrikeCounts = 100_000;

    /// <summary>The replay shows a few delays, within what an animation can hold.</summary>
    private const double ReplayDelays = 3, LeastReplayMoves = 200, MostReplayMoves = 1500;

    /// <summary>Each is a whole design, and a larger team needs both more of them and larger ones.</summary>
    private const int MostCoverPlans = 64;

    private readonly Plan _plan;
    private readonly CompareOptions _options;
    private readonly RobotConditions _conditions;
    private readonly int[] _docks;
    private readonly SiteMap _mapWithDwell;
    private readonly DockNetwork? _network;
    private readonly double _moveTime;

    /// <summary>About how much longer delays are than the plan says.</summary>
    private readonly double _slowdown;

    public EventScheduler(Plan plan, CompareOptions options)
    {
        CompareChecks.Check(options, plan.Map, plan.Robots);
        plan.Map.RequireConnected();
        _plan = plan;
        _options = options;
        _conditions = options.Conditions ?? plan.Conditions;
        _docks = [.. options.Docks.Select(name => Map.Sites.IndexOf(name)).Distinct().Order()];
        _mapWithDwell = Map.Under(_conditions);
        _network = options.Battery is { } battery ? new DockNetwork(_mapWithDwell, _docks, battery) : null;
        _moveTime = _mapWithDwell.Links.Average(link => link.Time);

        double plannedMoveTime = Map.Links.Average(link => link.Time + plan.Conditions.DwellAt(link.To));
        double moreMisses = Guarded.Max(site => plan.Conditions.DetectionAt(site) / _conditions.DetectionAt(site));
        _slowdown = Math.Max(1, _moveTime / plannedMoveTime) * Math.Max(1, moreMisses);
    }

    private SiteMap Map => _plan.Map;

    private IEnumerable<int> Guarded => Enumerable.Range(0, Map.Count).Where(_plan.Ball.CanOccur);

    private double Delay => Math.Max(_plan.WorstCase * _slowdown, _moveTime);

    private double MoveRate => _plan.Robots / _moveTime;

    private double Cycle => _network?.Cycle ?? 0;

    /// <summary>The sites that the intruder would attack, each with the time that he needs.</summary>
    public (int Site, double Time)[] Attacks()
    {
        IReadOnlyList<double?>? times = _options.Attack.IsEmpty ? _plan.Catch?.Attack : _options.Attack;
        double usual = _plan.Intruder?.Attack ?? Math.Max(_plan.WorstCase, _moveTime);
        IEnumerable<int> attacked = Guarded.Where(site => _plan.Ball.Nominal[site] > 0);
        if (times is null)
            return [.. attacked.Select(site => (site, usual))];
        return [.. attacked.Where(site => times[site] is not null).Select(site => (site, times[site]!.Value))];
    }

    /// <summary>The schedule but for its <see cref="CoverPlans"/>, which take long to make.</summary>
    public EventSchedule Make()
    {
        RequireSensibleSilence();
        double horizon = Horizon();
        double warmUp = Map.Clock.Tidy(WarmUpDelays * Delay + Cycle);
        double longestDelay = Math.Max(Guarded.Max(site => _plan.Delays[site]) * _slowdown, Delay);
        double patience = Map.Clock.Tidy(PatienceDelays * longestDelay + Cycles * Cycle);
        (int Site, double Time)[] attacks = SampledAttacks();
        double longestAttack = attacks.Select(attack => attack.Time).DefaultIfEmpty().Max();
        RequireFewEnoughMoves(2 * warmUp + horizon + longestAttack);
        (double replayStart, double replayEnd) = ReplayStretch(horizon);
        return new EventSchedule(
            _options.Seed,
            Rules: [.. _options.Rules.Select(rule => rule.Name)],
            warmUp,
            horizon,
            GiveUpAt: horizon + patience + longestAttack,
            Dwell: Vectors.Of(Map.Count, _conditions.DwellAt),
            Detection: Vectors.Of(Map.Count, _conditions.DetectionAt),
            _conditions.Jitter,
            _options.MessageDelay,
            _options.MessageLoss,
            _options.Silence,
            BatteryRun: _options.Battery?.Run ?? 0,
            BatteryCharge: _options.Battery?.Charge ?? 0,
            _docks,
            Targets: Array.ConvertAll(attacks, attack => attack.Site),
            Attack: Array.ConvertAll(attacks, attack => attack.Time),
            replayStart,
            replayEnd,
            CoverPlans: []);
    }

    /// <summary>Plans for those left at work while others charge. Robots that share one chain need none.</summary>
    public byte[][] CoverPlans(IProgress<PlanProgress>? progress, CancellationToken cancellation)
    {
        if (_network is null || _plan.Patrols.Length == 1)
            return [];
        int mostAway = (int)Math.Ceiling(_plan.Robots * _network.AwayShare);
        int[] planned = [_plan.Robots, .. _plan.Phases.Select(phase => phase.Robots.Length)];
        IEnumerable<int> smaller = planned.SelectMany(size => Enumerable.Range(size - mostAway, mostAway));
        int[] sizes = [.. smaller.Where(size => size > 0).Except(planned).Order()];
        if (sizes.Length > MostCoverPlans)
        {
            throw new InputException(
                Text.Of($"Covering for robots that charge would take plans for {sizes.Length:N0} smaller teams, ")
                    + Text.Of($"and the limit is {MostCoverPlans}."),
                "Plan with --team shared, whose robots need none, or measure fewer robots or a quicker charge.");
        }
        return [.. sizes.Select(CoverPlan)];

        byte[] CoverPlan(int robots, int index)
        {
            string label = Text.Of($"plan {index + 1} of {sizes.Length} to cover for charging");
            Plan cover = Planner.Solve(Map, CoverOptions(robots), LabelledProgress.Of(progress, label), cancellation);
            return PlanFile.ToBytes(cover);
        }
    }

    private PlanOptions CoverOptions(int robots)
    {
        PlanOptions options = new()
        {
            Ball = _plan.Ball,
            Robots = robots,
            Team = _plan.Team,
            Conditions = _plan.Conditions,
            Threads = _options.Threads,
            Compare = false,
            Bound = false,
        };
        // A design against the intruder takes far longer, so a plan with memory is covered by the usual patrols.
        if (_plan.Team == TeamKind.Spaced || _plan.Kind == PatrolKind.Memory)
            return options;
        options = options with { Kind = _plan.Kind };
        return _plan.Randomness is { } randomness ? options with { Randomness = randomness } : options;
    }

    private double Horizon()
    {
        double lastChange = _plan.Phases.IsEmpty ? 0 : _plan.Phases[^1].Start;
        if (_options.Horizon <= lastChange)
        {
            throw new InputException(
                Text.Of($"The horizon ends before the last breakdown or return, at {lastChange}."),
                "Give a later --horizon, or none.");
        }
        if (_options.Horizon is { } given)
            return Map.Clock.RoundUp(given);
        if (lastChange > 0)
            return Map.Clock.Tidy(lastChange + Math.Max(_plan.Phases[0].Start, LeastHorizonDelays * Delay));
        double byDelays = Math.Clamp(MostMoves / MoveRate, LeastHorizonDelays * Delay, HorizonDelays * Delay);
        return Map.Clock.Tidy(Math.Max(Math.Max(byDelays, LeastMoves / MoveRate), Cycles * Cycle));
    }

    private (int Site, double Time)[] SampledAttacks()
    {
        (int Site, double Time)[] attacks = Attacks();
        RandomStream random = RandomStreams.For(_options.Seed, StreamPurpose.StrikePoints, 0, 0);
        random.Shuffle(attacks.AsSpan());
        int room = Math.Max(1, MostStrikeCounts / StrikeRecorder.CueCount(Map));
        return [.. attacks.Take(room).Order()];
    }

    private (double Start, double End) ReplayStretch(double horizon)
    {
        // With batteries it should show a trip to a dock, of which the team makes one in this time.
        double wanted = Math.Max(ReplayDelays * Delay, Cycle / _plan.Robots);
        double moves = Math.Clamp(wanted / _moveTime, LeastReplayMoves, MostReplayMoves);
        double length = Math.Min(moves * _moveTime, horizon);
        double wantedStart = _plan.Phases.IsEmpty ? 0 : _plan.Phases[0].Start - length / 4;
        double start = Math.Floor(Math.Clamp(wantedStart, 0, horizon - length));
        return (start, start + length);
    }

    private void RequireSensibleSilence()
    {
        if (_options.Silence is not { } silence)
            return;
        if (_plan.Phases.IsEmpty)
        {
            throw new InputException(
                "The plan has no breakdowns for a silence to reveal.",
                "Plan with --breakdowns, or leave out --silence.");
        }
        double longest = _mapWithDwell.Links.Max(link => link.Time);
        if (silence <= longest)
        {
            throw new InputException(
                Text.Of($"Robots speak only at sites, so a sound one is silent for as long as {longest:G6}."),
                "Give a longer --silence.");
        }
    }

    private void RequireFewEnoughMoves(double time)
    {
        if (time * MoveRate > HopelessMoves)
        {
            throw new InputException(
                Text.Of($"One replication would take about {time * MoveRate:G2} moves."),
                "Give a shorter --horizon, --battery or --attack, or a higher --detection.");
        }
    }
}
