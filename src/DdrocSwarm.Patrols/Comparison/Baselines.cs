using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Sets a plan beside other ways to patrol and against the watching intruder. Whatever would cost more than the plan is left out, with a note.
/// </summary>
internal sealed class Baselines(PlanningProblem problem, Plan plan)
{
    private const int TourSites = 5000, TeamSites = 1500, ReversibleSites = 400, LocalSocSites = 500, ReversibleSocSites = 5000;

    private readonly List<Baseline> _found = [];
    private readonly List<string> _tooLarge = [], _unwatched = [];
    private readonly double _attack = problem.Options.Attack ?? plan.WorstCase;

    private SiteMap Map => problem.Map;

    /// <summary>The plan with its comparisons. <paramref name="rival"/> is the other kind of team, where both were designed.</summary>
    public Plan AddTo(Plan? rival)
    {
        problem.Report("comparing", 0, null);
        Intruder? intruder = Watch("the plan", plan.Patrols);
        if (rival is not null)
            Add(rival.Team == TeamKind.Zones ? "a zone each" : "one shared chain", rival.Delays, rival.Patrols);
        Shared("random walk", Limits.Sites, () => Walks.Random(Map));
        if (problem.Options.Stay is { } stay)
            Shared("Metropolis-Hastings", Limits.Sites, () => Walks.Metropolis(Map, problem.Shares, stay));
        if (plan.Kind is not null && !Smoothing.IsPoint(problem.Ball))
            Shared("SOC design", problem.Kind == PatrolKind.Reversible ? ReversibleSocSites : LocalSocSites,
                () => Designed(problem with { Ball = problem.Ball.WithRadius(0) }));
        if (plan.Kind != PatrolKind.Reversible && ReversibleDesign.Obstacle(Map) is null)
            Shared("reversible optimum", ReversibleSites, () => Designed(problem with { Kind = PatrolKind.Reversible }));
        AddTour();

        List<string> notes = [.. plan.Notes];
        if (_tooLarge.Count > 0)
            notes.Add($"Baselines left out on a map this large: {string.Join("; ", _tooLarge)}.");
        if (_unwatched.Count > 0)
            notes.Add($"The watching intruder is left out for {string.Join("; ", _unwatched)}: so long an attack on this map takes too long to work out. A shorter --attack may do.");
        if (intruder is { Chance: 0 } && problem.Options.Attack is null)
            notes.Add("An intruder who needs only the worst-case delay is never met. Say how long yours needs with --attack.");
        return plan with { Baselines = [.. _found], Intruder = intruder, Notes = [.. notes] };
    }

    private void Shared(string name, int mostSites, Func<Patrol?> make)
    {
        if (plan.Robots > 1)
            (name, mostSites) = ($"{name}, shared", Math.Min(mostSites, TeamSites));
        if (Map.Count > mostSites)
            _tooLarge.Add(Text.Of($"{name} (over {mostSites:N0} sites)"));
        else if (make()?.WithRobots(plan.Robots) is { } patrol)
            Add(name, new Team([patrol], Map.Count, Map.Clock, problem.Pool.Cancellation).Delays(exactWork: 2e9, problem.Pool).Delays, [patrol]);
    }

    private static Patrol? Designed(PlanningProblem other)
    {
        try
        {
            return (other with { Options = other.Options with { Method = SolveMethod.Newton }, Progress = null })
                .Design([Zone.Whole(other.Map, other.Shares)], "").Patrols[0];
        }
        catch (InputException)
        {
            // Visit shares that the plan's own kind of patrol keeps may be impossible for another.
            return null;
        }
    }

    private void AddTour()
    {
        string name = plan.Robots == 1 ? "fixed tour" : "fixed tour, evenly spaced";
        if (Map.Count > TourSites)
        {
            _tooLarge.Add(Text.Of($"{name} (over {TourSites:N0} sites)"));
            return;
        }
        Tours tours = new(Map, problem.Pool);
        int kicks = Math.Min(tours.Thorough, 30_000);
        Tour tour = problem.Pool.Map(2, k => tours.Find(new RandomStream(problem.Options.Seed, 0, k), kicks, problem.Pool.Cancellation))
            .MinBy(found => found.Length)!;
        Timetable timetable = new(tour.ToPatrol(), plan.Robots, Map.Clock);
        Record(name, Vectors.Of(Map.Count, timetable.Delay), WatchingIntruder.Against(timetable, Map.Count, _attack));
    }

    private void Add(string name, IReadOnlyList<double> delays, IReadOnlyList<Patrol> patrols) => Record(name, delays, Watch(name, patrols));

    private void Record(string name, IReadOnlyList<double> delays, Intruder? intruder) =>
        _found.Add(new Baseline(name, problem.Ball.WorstCase(delays), Weights.Mean(problem.Ball.Nominal, delays), intruder));

    // If the plan itself is too large to watch, the figures of its baselines would compare with nothing.
    private Intruder? Watch(string name, IReadOnlyList<Patrol> patrols)
    {
        if (_unwatched.Contains("the plan"))
            return null;
        problem.Report("timing the watching intruder", _found.Count, null);
        Intruder? intruder = WatchingIntruder.Against(patrols, Map.Count, Map.Clock, _attack, problem.Pool);
        problem.Report("comparing", _found.Count, null);
        if (intruder is null)
            _unwatched.Add(name);
        return intruder;
    }
}
