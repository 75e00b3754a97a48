using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Sets a plan beside other ways to patrol and against the watching intruder. Whatever would cost more than the plan
/// is left out, with a note. A chain from elsewhere has no designer.
/// </summary>
internal sealed class Baselines(PlanningProblem problem, IPatrolDesigner? designer, Plan plan)
{
    // The largest maps on which each baseline takes no longer than a plan does.
    private const int TourSites = 5000;
    private const int TeamSites = 1500;
    private const int ReversibleSites = 400;
    private const int LocalSocSites = 500;
    private const int ReversibleSocSites = 5000;

    private const int TourSearches = 2;
    private const int MostKicks = 30_000;

    /// <summary>The most multiplications to spend on a baseline team's exact delays: a fraction of a second.</summary>
    private const double ExactWork = 2e9;

    /// <summary>The most passes over a move to spend on proving a baseline's chance: a fraction of a second.</summary>
    private const double ProofBudget = 1e8;

    private const string ThePlan = "the plan";

    private readonly List<Baseline> _found = [];
    private readonly List<string> _tooLarge = [];
    private readonly List<string> _unwatched = [];
    private readonly IReadOnlyList<double?> _attack = ThreatOptions.AttackTimes(problem, plan.WorstCase);

    private SiteMap Map => problem.Map;

    /// <summary>The plan with its comparisons. The rival is the other kind of team, where both were designed.</summary>
    public Plan AddTo(Plan? rival)
    {
        problem.Report("comparing", 0, null);
        Intruder? intruder = IntruderAgainst(ThePlan, plan.Patrols);
        if (rival is not null)
            Add(rival.Team == TeamKind.Zones ? "a zone each" : "one shared chain", rival);
        AddChain("random walk", Limits.Sites, () => Walks.Random(Map));
        if (problem.Options.Stay is { } stay)
            AddChain("Metropolis-Hastings", Limits.Sites, () => Walks.Metropolis(Map, problem.Shares, stay));
        AddDesigns();
        AddTour();
        return plan with { Baselines = [.. _found], Intruder = intruder, Notes = [.. plan.Notes, .. Notes(intruder)] };
    }

    private IEnumerable<string> Notes(Intruder? intruder)
    {
        if (_tooLarge.Count > 0)
            yield return $"Baselines left out on a map this large: {string.Join("; ", _tooLarge)}.";
        if (_unwatched.Count > 0)
        {
            yield return $"The watching intruder is left out for {string.Join("; ", _unwatched)}: "
                + "so long an attack on this map takes too long to work out. A shorter --attack may do.";
        }
        if (intruder is { Chance: 0 } && problem.Options.Attack is null && problem.Threat is null)
        {
            yield return "An intruder who needs only the worst-case delay is never met. "
                + "Say how long yours needs with --attack.";
        }
    }

    private void AddDesigns()
    {
        if (designer is not null && !problem.Ball.IsPoint)
        {
            int mostSites = problem.Kind == PatrolKind.Reversible ? ReversibleSocSites : LocalSocSites;
            PlanningProblem nominal = problem with { Ball = problem.Ball.WithRadius(0) };
            AddChain("SOC design", mostSites, () => Designed(designer, nominal));
        }
        if (plan.Kind != PatrolKind.Reversible && Map.FirstAsymmetricLink() is null)
        {
            PlanningProblem reversible = problem with { Kind = PatrolKind.Reversible };
            AddChain("reversible optimum", ReversibleSites, () => Designed(new ReversibleDesigner(), reversible));
        }
    }

    private static Patrol? Designed(IPatrolDesigner designer, PlanningProblem other)
    {
        other = other with { Options = other.Options with { Method = SolveMethod.Newton }, Progress = null };
        try
        {
            return designer.Design(other, [other.WholeMap], effort: 1, Design.Silent).Patrols[0];
        }
        catch (InputException)
        {
            // Visit shares that the plan's own kind of patrol keeps may be impossible for another.
            return null;
        }
    }

    // All the plan's robots share the chain.
    private void AddChain(string name, int mostSites, Func<Patrol?> make)
    {
        if (plan.Robots > 1)
        {
            name = $"{name}, shared";
            mostSites = Math.Min(mostSites, TeamSites);
        }
        if (IsTooLarge(name, mostSites) || make()?.WithRobots(plan.Robots) is not { } patrol)
            return;
        ITeamModel team = TeamModel.For([patrol], Map, problem.Pool.Cancellation);
        double[] delays = team.Delays(ExactWork, problem.Pool).Delays;
        Record(name, delays, IntruderAgainst(name, [patrol]), ProvedChance(patrol));
    }

    private double? ProvedChance(Patrol patrol)
    {
        if (problem.Threat is not { } threat || (patrol.Robots > 1 && !ThreatOptions.AllowsSharing(threat, Map)))
            return null;
        return CatchProof.Of([patrol], [], threat, Map.Clock, problem.Pool, ProofBudget).Lower;
    }

    private void AddTour()
    {
        string name = plan.Robots == 1 ? "fixed tour" : "fixed tour, evenly spaced";
        if (IsTooLarge(name, TourSites))
            return;
        Tours tours = new(Map, problem.Pool);
        int kicks = Math.Min(tours.Thorough, MostKicks);
        Tour Search(int k) =>
            tours.Find(new RandomStream(problem.Options.Seed, 0, k), kicks, problem.Pool.Cancellation);
        Tour[] found = problem.Pool.Map(TourSearches, Search);
        Timetable timetable = new(found.MinBy(tour => tour.Length)!.ToPatrol(), plan.Robots, Map.Clock);
        Intruder intruder = WatchingIntruder.Against(timetable, _attack);
        Record(name, Vectors.Of(Map.Count, timetable.Delay), intruder, problem.Threat is null ? null : intruder.Chance);
    }

    private bool IsTooLarge(string name, int mostSites)
    {
        if (Map.Count > mostSites)
            _tooLarge.Add(Text.Of($"{name} (over {mostSites:N0} sites)"));
        return Map.Count > mostSites;
    }

    private void Add(string name, Plan other) =>
        Record(name, other.Delays, IntruderAgainst(name, other.Patrols), other.Catch?.Chance);

    private void Record(string name, IReadOnlyList<double> delays, Intruder? intruder, double? chance)
    {
        double nominal = Weights.Mean(problem.Ball.Nominal, delays);
        _found.Add(new Baseline(name, problem.Ball.WorstCase(delays), nominal, intruder) { CatchChance = chance });
    }

    private Intruder? IntruderAgainst(string name, IReadOnlyList<Patrol> patrols)
    {
        // If the plan itself is too large to watch, the figures of its baselines would compare with nothing.
        if (_unwatched.Contains(ThePlan))
            return null;
        problem.Report("timing the watching intruder", _found.Count, null);
        Intruder? intruder = WatchingIntruder.Against(patrols, _attack, Map.Clock, problem.Pool);
        problem.Report("comparing", _found.Count, null);
        if (intruder is null)
            _unwatched.Add(name);
        return intruder;
    }
}
