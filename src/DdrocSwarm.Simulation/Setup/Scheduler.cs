using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Sizes a run. The plan's claims count only within the bounds that its chains set, and they decide only how much is
/// simulated, never what is measured.
/// </summary>
internal sealed class Scheduler(PhaseTheory?[] theories, SimulationOptions options)
{
    /// <summary>The usual horizon in worst-case delays. An adversary that learns needs long epochs.</summary>
    private const double HorizonDelays = 256, HorizonDelaysToLearn = 2048;

    /// <summary>A horizon that would take more moves than this is cut, but not below so many delays.</summary>
    private const double MostMoves = 3e7, LeastHorizonDelays = 32;

    /// <summary>The moves that repay the making of a world's actors.</summary>
    private const double LeastMoves = 262_144;

    /// <summary>Where robots keep their spacing, more replications tell more than longer ones.</summary>
    private const double LeastMovesIfPeriodic = 4096;

    /// <summary>The usual rate: incidents then cost about as much as moves, and no delay passes unsampled.</summary>
    private const double MovesPerIncident = 32, LeastIncidentsPerDelay = 2;

    /// <summary>A window's batches should fit a core's cache, and still be worth a message each.</summary>
    private const double MostWindowMoves = 65_536, MostWindowIncidents = 262_144, LeastWindowMovesPerRobot = 64;

    /// <summary>With this many windows to a horizon, those still open at its end waste little.</summary>
    private const double WindowsPerHorizon = 32;

    /// <summary>The replay shows a few delays, within what an animation and a web page can hold.</summary>
    private const double ReplayDelays = 3, LeastReplayMoves = 200, MostReplayMoves = 1500, MostReplayIncidents = 4000;

    /// <summary>Past these one replication takes minutes, or gigabytes.</summary>
    private const double HopelessMoves = 2e10, MostOpenIncidents = 2e7;

    /// <summary>The last incident of a replication is found within about this many mean delays.</summary>
    private const double DelaysToFindAll = 10;

    /// <summary>A site with less weight than this draws no incident in practice.</summary>
    private const double NegligibleWeight = 1e-9;

    private const double LeastIncidentsPerReplication = 1e-3;

    private readonly Plan _plan = theories[0]!.Plan;
    private readonly double _moveRate = theories[0]!.MoveRate;
    private readonly double _moveTime = theories[0]!.MoveTime;
    private readonly double[] _delays = theories[0]!.BoundedDelays();

    private Clock Clock => _plan.Map.Clock;

    public Schedule Make()
    {
        double delay = LongestMeanDelay();
        double usualRate = Math.Max(_moveRate / MovesPerIncident, LeastIncidentsPerDelay / delay);
        double rate = options.Rate ?? SignificantDigits.Two(usualRate);
        (PhaseTimes[] phases, double lead) = LayOutPhases(UsualHorizon(delay));
        double[] epochStarts = EpochStarts(phases[0]);
        IncidentSourceFactory factory = new(_plan, options.Seed, phases, epochStarts);
        IncidentSource[] sources = factory.Create(options.Adversaries);

        double totalRate = rate * sources.Length;
        Array.ForEach(sources, RequireVisited);
        RequireFewEnoughMoves(sources, phases[^1].End);
        RequireWorkableRate(rate, totalRate, phases);

        double[] edges = [.. phases.SelectMany(EdgesOf).Concat(epochStarts).Distinct().Order()];
        double window = WindowLength(phases[^1].End, delay, totalRate);
        (double replayStart, double replayEnd) = ReplayStretch(phases, delay, totalRate);
        return new Schedule(options.Seed, rate, window, lead, edges, phases, sources, replayStart, replayEnd);
    }

    private static double[] EdgesOf(PhaseTimes phase) => [phase.Start, phase.SteadyFrom, phase.SteadyTo, phase.End];

    /// <summary>The longest mean delay of any adversary, or a move if that is longer.</summary>
    private double LongestMeanDelay()
    {
        double longest = Math.Max(_plan.Ball.WorstCase(_delays), _moveTime);
        foreach (Adversary adversary in options.Adversaries.Where(adversary => !adversary.Weights.IsEmpty))
            longest = Math.Max(longest, Weights.Mean(adversary.Weights, _delays));
        return longest;
    }

    private double UsualHorizon(double delay)
    {
        double delays = options.Adversaries.Contains(Adversary.Adaptive) ? HorizonDelaysToLearn : HorizonDelays;
        double byDelays = Math.Clamp(MostMoves / _moveRate, LeastHorizonDelays * delay, delays * delay);
        bool keepSpacing = _plan.Patrols.All(patrol => patrol.Robots > 1 && Periodicity.KeepsSpacing(patrol, Clock));
        double byMoves = (keepSpacing ? LeastMovesIfPeriodic : LeastMoves) / _moveRate;
        return Clock.Tidy(Math.Max(byDelays, byMoves));
    }

    private (PhaseTimes[] Phases, double Lead) LayOutPhases(double usualHorizon)
    {
        if (theories.Length > 1)
            return new PhaseScheduler(theories).LayOut(options.Horizon, usualHorizon);
        double horizon = Clock.RoundUp(options.Horizon ?? usualHorizon);
        return ([new PhaseTimes(0, 0, horizon, horizon)], 0);
    }

    private double[] EpochStarts(PhaseTimes first)
    {
        IEnumerable<int> epochs = Enumerable.Range(0, Schedule.Epochs);
        return [.. epochs.Select(epoch => Clock.Tidy(first.SteadyTo * epoch / Schedule.Epochs)).Distinct()];
    }

    private double WindowLength(double horizon, double delay, double totalRate)
    {
        double wanted = Math.Max(horizon / WindowsPerHorizon, delay);
        double byMoves = Math.Max(Math.Min(MostWindowMoves / _moveRate, wanted), LeastWindowMovesPerRobot * _moveTime);
        return Clock.Tidy(Math.Min(byMoves, MostWindowIncidents / totalRate));
    }

    private (double Start, double End) ReplayStretch(PhaseTimes[] phases, double delay, double totalRate)
    {
        double horizon = phases[^1].End;
        double wanted = Math.Clamp(ReplayDelays * delay, LeastReplayMoves * _moveTime, MostReplayMoves * _moveTime);
        double length = Math.Min(Math.Min(wanted, MostReplayIncidents / totalRate), horizon);
        // The first breakdown comes a quarter of the way in.
        double wantedStart = phases.Length > 1 ? phases[1].Start - length / 4 : 0;
        double start = Math.Floor(Math.Clamp(wantedStart, 0, horizon - length));
        return (start, start + length);
    }

    private void RequireVisited(IncidentSource source)
    {
        string[] missed = [.. _plan.Map.Sites.Where((_, site) => IsUnvisited(site) && IsDrawn(site))];
        if (missed.Length > 0)
        {
            throw new InputException(
                $"'{source.Name}' puts incidents at {Text.Some(missed)}, where no robot goes to find them.",
                "Give those sites a weight of 0, or plan again with a nominal weight above 0 there.");
        }

        bool IsUnvisited(int site) => Array.Exists(theories, theory => theory?.Team.Robots[site] == 0);

        bool IsDrawn(int site) => Array.Exists(source.Members, member => member[site] > 0);
    }

    // Judged by the chains themselves, so that a plan with false claims cannot start a run that never ends.
    private void RequireFewEnoughMoves(IncidentSource[] sources, double horizon)
    {
        ITeamModel first = theories[0]!.Team;
        ITeamModel last = theories[^1]!.Team;
        IEnumerable<double[]> members = sources.SelectMany(source => source.Members);
        double longest = members.Max(member => Math.Max(LongestDelay(first, member), LongestDelay(last, member)));
        double moves = _moveRate * (DelaysToFindAll * longest + (options.Horizon is null ? horizon : 0));
        if (moves > HopelessMoves)
        {
            throw new InputException(
                Text.Of($"One replication would take about {moves:G2} moves, ")
                    + Text.Of($"because some delays are as long as {longest:G3}."),
                "Rely on the plan's exact figures, or raise the smallest probabilities of the chain.");
        }
    }

    private static double LongestDelay(ITeamModel team, double[] weights) => Enumerable.Range(0, weights.Length)
        .Max(site => weights[site] > NegligibleWeight ? team.Quickest[site] / team.Robots[site] : 0);

    private void RequireWorkableRate(double rate, double totalRate, PhaseTimes[] phases)
    {
        double unattended = phases.Where((_, index) => theories[index] is null).Sum(phase => phase.End - phase.Start);
        double wait = _plan.Ball.WorstCase(_delays) + unattended + _moveTime;
        double open = totalRate * Math.Min(phases[^1].End, wait);
        if (open > MostOpenIncidents)
        {
            throw new InputException(
                Text.Of($"About {open:G2} incidents would be open at once, and the limit is {MostOpenIncidents:G2}."),
                "Lower --rate.");
        }
        if (rate * phases[0].SteadyTo < LeastIncidentsPerReplication)
        {
            throw new InputException(
                "Fewer than one replication in 1,000 would see an incident.", "Raise --rate or --horizon.");
        }
    }
}
