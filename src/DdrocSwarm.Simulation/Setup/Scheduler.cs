using System.Globalization;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>Sizes a run from its plan. The plan's claims decide only how much is simulated, never what is measured.</summary>
internal sealed class Scheduler(Plan plan, ITeamModel team, SimulationOptions options)
{
    private const double WindowMoves = 65_536, LeastMoves = 262_144, LeastIfPeriodic = 4096;
    private const double MostMoves = 3e7, HopelessMoves = 2e10, MostOpenIncidents = 2e7;

    /// <summary>An incident that appears this many of the longest mean delays before a phase ends is all but sure to be found within it.</summary>
    private const double Guard = 8;

    private readonly double _moveRate = Vectors.Sum(team.VisitRates);

    private double MoveTime => plan.Robots / _moveRate;

    public Schedule Make()
    {
        double delay = options.Adversaries.Where(adversary => !adversary.Weights.IsEmpty).Select(adversary => Weights.Mean(adversary.Weights, plan.Delays))
            .Append(plan.WorstCase).Append(MoveTime).Max();
        double delays = options.Adversaries.Contains(Adversary.Adaptive) ? 2048 : 256;
        // Where robots keep their spacing, more replications tell more than longer ones.
        double least = plan.Patrols.All(patrol => patrol.Robots > 1 && Periodicity.KeepsSpacing(patrol, plan.Map.Clock)) ? LeastIfPeriodic : LeastMoves;
        double usual = Whole(Math.Max(Math.Clamp(MostMoves / _moveRate, 32 * delay, delays * delay), least / _moveRate));
        double rate = options.Rate ?? Rounded(Math.Max(_moveRate / 32, 2 / delay));

        (PhaseTimes[] phases, double lead) = Phases(usual);
        double horizon = phases[^1].End;
        double[] epochs = [.. Enumerable.Range(0, Schedule.Epochs).Select(epoch => Whole(phases[0].SteadyTo * epoch / Schedule.Epochs))];
        double[] edges = [.. phases.SelectMany(phase => (double[])[phase.Start, phase.SteadyFrom, phase.SteadyTo, phase.End])
            .Concat(epochs).Distinct().Order()];
        IncidentSource[] sources = new IncidentSourceFactory(plan, options.Seed, phases, [.. epochs.Distinct()])
            .Create(options.Adversaries);
        RequireFeasible(sources, phases, rate);

        // Short enough that the windows after the horizon waste little, and long enough that every message carries many moves.
        double window = Math.Max(Math.Min(WindowMoves / _moveRate, Math.Max(horizon / 32, delay)), 64 * MoveTime);
        window = Whole(Math.Min(window, 4 * WindowMoves / (rate * sources.Length)));
        double shown = Math.Min(Math.Min(Math.Clamp(3 * delay, 200 * MoveTime, 1500 * MoveTime), 4000 / (rate * sources.Length)), horizon);
        double replayStart = Math.Floor(Math.Clamp(phases.Length > 1 ? phases[1].Start - shown / 4 : 0, 0, horizon - shown));
        return new Schedule(options.Seed, rate, window, lead, edges, phases, sources, replayStart, replayStart + shown);
    }

    private (PhaseTimes[], double Lead) Phases(double usual)
    {
        if (plan.Phases.IsEmpty)
        {
            double only = OnClock(options.Horizon ?? usual);
            return ([new PhaseTimes(0, 0, only, only)], 0);
        }
        if (options.Horizon <= plan.Phases[^1].Start)
            throw new InputException(Text.Of($"The horizon ends before the last breakdown or return, at {plan.Phases[^1].Start}."),
                "Give a later --horizon, or none.");

        double guard = GuardOf(plan), lead = Whole(Math.Max(0, 2 * guard - plan.Phases[0].Start)), transition = Whole(LongestTransition());
        double last = plan.Phases[^1].Start, afterLast = Math.Max(Math.Min(last, usual), 4 * GuardOf(plan.Phases[^1].Plan!));
        double horizon = lead + OnClock(options.Horizon ?? Whole(last + transition + afterLast));
        List<PhaseTimes> phases = [new(0, 0, lead + plan.Phases[0].Start - guard, lead + plan.Phases[0].Start)];
        foreach ((int index, Phase phase) in plan.Phases.Index())
        {
            bool final = index == plan.Phases.Length - 1;
            double start = lead + phase.Start, end = final ? horizon : lead + plan.Phases[index + 1].Start;
            double from = Math.Min(start + transition, end), to = phase.Plan is null ? from : final ? end : end - GuardOf(phase.Plan);
            // A stretch much shorter than its delays would need very many replications to say anything.
            phases.Add(new PhaseTimes(start, from, phase.Plan is not null && to - from >= GuardOf(phase.Plan) / Guard ? to : from, end));
        }
        return ([.. phases], lead);
    }

    private double GuardOf(Plan phase) => Whole(Guard * Math.Max(phase.Delays.Max(), MoveTime));

    // A robot ends its move, crosses the map by way of a central site at worst, and waits out one more move.
    private double LongestTransition()
    {
        SiteMap map = plan.Map, reversed = map.WithLinks(map.Links.Select(link => new Link(link.To, link.From, link.Time)));
        map.RequireConnected();
        double[] fromFirst = ShortestPaths.From(map, 0).Times;
        ShortestPaths across = ShortestPaths.From(map, Array.IndexOf(fromFirst, fromFirst.Max()));
        List<int> longest = across.To(Array.IndexOf(across.Times, across.Times.Max()));
        int centre = longest.Count == 0 ? 0 : longest.MinBy(site => Math.Abs(across.Times[site] - across.Times.Max() / 2));
        double move = plan.Phases.Select(phase => phase.Plan ?? plan).Append(plan).SelectMany(each => each.Patrols).SelectMany(patrol => patrol.Moves)
            .Select(step => step.Time).Concat(map.Links.Select(link => link.Time)).Max();
        return ShortestPaths.From(reversed, centre).Times.Max() + ShortestPaths.From(map, centre).Times.Max() + 2 * move;
    }

    // Judged by the chains themselves, so that a plan with false claims cannot start a run that never ends.
    private void RequireFeasible(IncidentSource[] sources, PhaseTimes[] phases, double rate)
    {
        double longest = sources.SelectMany(source => source.Members).Max(member =>
            member.Select((weight, site) => weight > 1e-9 ? team.Quickest[site] / team.Robots[site] : 0).Max());
        double moves = _moveRate * (10 * longest + (options.Horizon is null ? phases[^1].End : 0));
        if (moves > HopelessMoves)
        {
            throw new InputException(
                Text.Of($"One replication would take about {moves:G2} moves, because some delays are as long as {longest:G3}."),
                "Rely on the plan's exact figures, or raise the smallest probabilities of the chain.");
        }
        double unattended = plan.Phases.Select((phase, k) => phase.Plan is null ? phases[k + 1].End - phases[k + 1].Start : 0).Sum();
        double open = rate * sources.Length * Math.Min(phases[^1].End, plan.WorstCase + unattended + MoveTime);
        if (open > MostOpenIncidents)
            throw new InputException(Text.Of($"About {open:G2} incidents would be open at once, and the limit is {MostOpenIncidents:G2}."), "Lower --rate.");
        if (rate * phases[0].SteadyTo < 1e-3)
            throw new InputException("Fewer than one replication in 1,000 would see an incident.", "Raise --rate or --horizon.");
    }

    private double OnClock(double time) => plan.Map.Clock == Clock.Steps ? Math.Ceiling(time) : time;

    private double Whole(double time) => time >= 100 ? Math.Ceiling(time) : OnClock(time);

    // Two significant digits, by way of text so that no platform's logarithm has a say.
    private static double Rounded(double value) => double.Parse(Text.Of($"{value:G2}"), CultureInfo.InvariantCulture);
}
