using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Another way for the same robots to patrol the map.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Kind">The family that its chains belong to.</param>
/// <param name="Patrols">Its chains, with their robots.</param>
/// <param name="Delays">The team's delay at each site.</param>
internal sealed record BaselinePatrol(string Name, PatrolKind Kind, Patrol[] Patrols, IReadOnlyList<double> Delays);

/// <summary>The patrols that a plan is compared with. Whatever would cost more than the plan is left out.</summary>
internal sealed class BaselinePatrols
{
    // The largest maps on which each baseline takes no longer than a plan does.
    private const int TeamSites = 1500;
    private const int ReversibleSites = 400;
    private const int LocalSocSites = 500;
    private const int ReversibleSocSites = 5000;

    /// <summary>The nominal mean has no corners, so a spaced team needs a shorter search for it.</summary>
    private const double SpacedSocEffort = 0.25;

    /// <summary>The most multiplications to spend on a baseline team's exact delays: a fraction of a second.</summary>
    private const double ExactWork = 2e9;

    /// <summary>A baseline that is quicker by less than this share differs from the plan only by rounding.</summary>
    private const double LeastGain = 1e-12;

    private const string SocDesign = "SOC design";

    private readonly PlanningProblem _problem;
    private readonly int _robots;
    private readonly List<BaselinePatrol> _found = [];
    private readonly List<string> _tooLarge = [];

    /// <summary>Works out the baselines for a plan. A chain from elsewhere has no designer.</summary>
    public BaselinePatrols(PlanningProblem problem, IPatrolDesigner? designer, Plan plan)
    {
        _problem = problem;
        _robots = plan.Robots;
        problem.Report("comparing", 0, null);
        AddChain("random walk", PatrolKind.Directed, Limits.Sites, () => Walks.Random(Map));
        if (problem.Options.Stay is { } stay)
        {
            Patrol? Metropolis() => Walks.Metropolis(Map, problem.Shares, stay);
            AddChain("Metropolis-Hastings", PatrolKind.Directed, Limits.Sites, Metropolis);
        }
        // A second design against the intruder would double the time that planning takes.
        if (designer is not null && !problem.Ball.IsPoint && problem.Options.Catch is null)
            AddSocDesign(designer);
        if (plan.Kind != PatrolKind.Reversible && Map.FirstAsymmetricLink() is null)
            AddReversibleOptimum();
        AddTour();
    }

    public IReadOnlyList<BaselinePatrol> Found => _found;

    /// <summary>The baselines that were left out, each with the size from which it is.</summary>
    public IReadOnlyList<string> TooLarge => _tooLarge;

    private SiteMap Map => _problem.Map;

    public static string TourName(int robots) => robots == 1 ? "fixed tour" : "fixed tour, evenly spaced";

    /// <summary>
    /// Where only the delay was asked for, every baseline is a candidate too. This is the plan of the quickest, or
    /// null if none beats the given plan.
    /// </summary>
    public Plan? Beating(Plan plan)
    {
        bool asksOnlyForDelay = _problem.IsSpaced || (_robots == 1 && LoopDesigner.Suits(_problem));
        double WorstCase(BaselinePatrol baseline) => _problem.Ball.WorstCase(baseline.Delays);
        BaselinePatrol? best = _found.MinBy(WorstCase);
        if (!asksOnlyForDelay || best is null || WorstCase(best) >= plan.WorstCase * (1 - LeastGain))
            return null;

        Plan adopted = PlanOf(best).WithCatch(_problem);
        // A plan's delays are worked out more exactly than a baseline's.
        _found[_found.IndexOf(best)] = best with { Delays = adopted.Delays };
        string note = $"The plan is the baseline '{best.Name}', which is quicker than anything that the search found.";
        return adopted.WorstCase < plan.WorstCase ? adopted with { Notes = [.. adopted.Notes, note] } : null;
    }

    private Plan PlanOf(BaselinePatrol baseline)
    {
        if (_problem.IsSpaced && TeamModel.IsSpaced(baseline.Patrols))
            return SpacedPlanner.Assemble(_problem, baseline.Patrols, PlanStatus.Local);
        Plan plan = PlanAssembler.Assemble(_problem, [baseline.Patrols[0].WithRobots(_robots)], PlanStatus.Local);
        return plan with
        {
            Kind = baseline.Kind,
            Randomness = baseline.Kind == PatrolKind.Reversible ? null : 0,
            Team = _robots > 1 ? TeamKind.Shared : null,
        };
    }

    private void AddSocDesign(IPatrolDesigner designer)
    {
        PlanningProblem nominal = _problem with { Ball = _problem.Ball.WithRadius(0), Progress = null };
        if (!_problem.IsSpaced)
        {
            int mostSites = _problem.Kind == PatrolKind.Reversible ? ReversibleSocSites : LocalSocSites;
            AddChain(SocDesign, _problem.Kind, mostSites, () => Designed(SocDesign, designer, nominal));
        }
        else if (Affords(SocDesign, LocalSocSites))
        {
            Plan design = new SpacedPlanner(nominal, SpacedSocEffort).For(_robots);
            Patrol[] loops = _robots == 1 ? [design.Patrols[0].WithOffsets([0])] : [.. design.Patrols];
            _found.Add(new BaselinePatrol(SocDesign, PatrolKind.Heading, loops, design.Delays));
        }
    }

    private void AddReversibleOptimum()
    {
        const string Name = "reversible optimum";
        PlanningProblem reversible = _problem with { Kind = PatrolKind.Reversible };
        Patrol? Optimum() => Designed(Name, new ReversibleDesigner(), reversible);
        AddChain(Name, PatrolKind.Reversible, ReversibleSites, Optimum);
    }

    private Patrol? Designed(string name, IPatrolDesigner designer, PlanningProblem other)
    {
        other = other with { Options = other.Options with { Method = SolveMethod.Newton }, Progress = null };
        try
        {
            return designer.Design(other, [other.WholeMap], effort: 1, Report).Patrols[0];
        }
        catch (InputException)
        {
            // Visit shares that the plan's own kind of patrol keeps may be impossible for another.
            return null;
        }

        void Report(Bounds bounds, Func<Design?> soFar, DesignStatus? status) =>
            _problem.Report($"comparing with the {name}", _found.Count, bounds: null, status);
    }

    // All the plan's robots share the chain.
    private void AddChain(string name, PatrolKind kind, int mostSites, Func<Patrol?> make)
    {
        if (_robots > 1)
        {
            name = $"{name}, shared";
            mostSites = Math.Min(mostSites, TeamSites);
        }
        if (Affords(name, mostSites) && make() is { } chain)
            Add(name, kind, chain.WithRobots(_robots));
    }

    private void AddTour()
    {
        if (StopTable.IsSlowOn(Map) && !_problem.IsSpaced)
        {
            _tooLarge.Add($"{TourName(_robots)} (a site has too many links)");
            return;
        }
        Patrol tour = _problem.ReferenceTour().ToPatrol();
        Add(TourName(_robots), PatrolKind.Heading, tour.EvenlySpaced(_robots, Map.Clock));
    }

    private void Add(string name, PatrolKind kind, Patrol patrol)
    {
        ComputeThreadPool pool = _problem.Pool;
        double[] delays = TeamModel.For([patrol], Map, pool.Cancellation).Delays(ExactWork, pool).Delays;
        _found.Add(new BaselinePatrol(name, kind, [patrol], delays));
        _problem.Report("comparing", _found.Count, null);
    }

    private bool Affords(string name, int mostSites)
    {
        if (Map.Count > mostSites)
            _tooLarge.Add(Text.Of($"{name} (over {mostSites:N0} sites)"));
        return Map.Count <= mostSites;
    }
}
