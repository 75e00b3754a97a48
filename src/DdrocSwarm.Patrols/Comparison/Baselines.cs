using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Sets a plan in a table with its baselines, each against the ball and the watching intruder.</summary>
internal sealed class Baselines(PlanningProblem problem, BaselinePatrols others, Plan plan)
{
    /// <summary>The most passes over a move to spend on proving a baseline's chance: a fraction of a second.</summary>
    private const double ProofBudget = 1e8;

    /// <summary>A spaced team is suggested where it would save at least this share of the delay.</summary>
    private const double LeastSaving = 1e-6;

    private const string ThePlan = "the plan";

    private readonly List<Baseline> _rows = [];
    private readonly List<string> _unwatched = [];
    private readonly IReadOnlyList<double?> _attack = ThreatOptions.AttackTimes(problem, plan.WorstCase);

    private SiteMap Map => problem.Map;

    /// <summary>The plan with its comparisons. The rival is the other kind of team, where both were designed.</summary>
    public Plan AddTo(Plan? rival)
    {
        Intruder? intruder = IntruderAgainst(ThePlan, plan.Patrols);
        if (rival is not null)
        {
            string name = rival.Team == TeamKind.Zones ? "a zone each" : "one shared chain";
            AddRow(name, rival.Delays, IntruderAgainst(name, rival.Patrols), rival.Catch?.Chance);
        }
        foreach (BaselinePatrol other in others.Found)
        {
            Intruder? against = IntruderAgainst(other.Name, other.Patrols);
            AddRow(other.Name, other.Delays, against, ProvedChance(other.Patrols, against));
        }
        return plan with { Baselines = [.. _rows], Intruder = intruder, Notes = [.. plan.Notes, .. Notes(intruder)] };
    }

    private IEnumerable<string> Notes(Intruder? intruder)
    {
        if (others.TooLarge.Count > 0)
            yield return $"Baselines left out on a map this large: {string.Join("; ", others.TooLarge)}.";
        if (problem.Conditions.Jitter > 0)
            yield return WatchingIntruder.JitterNote;
        if (problem.Conditions.Jitter > 0 && others.Found.Any(other => TeamModel.MustKeepStep(other.Patrols)))
            yield return "Baselines with robots in step are taken to be on time, which flatters them under jitter.";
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
        if (SpacedTourSaving() is > LeastSaving and double saving)
        {
            yield return Text.Of($"Robots spaced evenly on one tour would be {100 * saving:G2}% quicker. ")
                + Text.Of($"For a plan at least as quick, run ddroc plan with --robots {plan.Robots} --team spaced. ")
                + "Such a team is predictable, and must keep time.";
        }
    }

    // Only a team whose kind was left to the planner, and which is not meant to meet an intruder, is told of it.
    private double? SpacedTourSaving()
    {
        bool isDesignedTeam = plan.Robots > 1 && plan.Status != PlanStatus.Evaluated;
        if (!isDesignedTeam || problem.Options is not { Team: null, Catch: null, Conditions.Jitter: 0 })
            return null;
        return 1 - _rows.Find(row => row.Name == BaselinePatrols.TourName(plan.Robots))?.WorstCase / plan.WorstCase;
    }

    private double? ProvedChance(Patrol[] patrols, Intruder? intruder)
    {
        if (problem.Threat is not { } threat)
            return null;
        // Against a timetable the intruder's chance is exact.
        if (TeamModel.IsSpaced(patrols))
            return intruder?.Chance;
        if (plan.Robots > 1 && !ThreatOptions.AllowsSharing(threat, Map))
            return null;
        return CatchProof.Of(patrols, [], threat, Map.Clock, problem.Pool, ProofBudget).Lower;
    }

    private void AddRow(string name, IReadOnlyList<double> delays, Intruder? intruder, double? chance)
    {
        double nominal = Weights.Mean(problem.Ball.Nominal, delays);
        _rows.Add(new Baseline(name, problem.Ball.WorstCase(delays), nominal, intruder) { CatchChance = chance });
    }

    private Intruder? IntruderAgainst(string name, IReadOnlyList<Patrol> patrols)
    {
        if (TeamModel.IsSpaced(patrols) || problem.Conditions.Jitter > 0)
            return BestAttack();
        // If the plan itself is too large to watch, the figures of its baselines would compare with nothing.
        if (_unwatched.Contains(ThePlan))
            return null;
        problem.ReportShare("timing the watching intruder", (double)_rows.Count / (others.Found.Count + 1));
        Intruder? intruder = BestAttack();
        if (intruder is null)
            _unwatched.Add(name);
        return intruder;

        Intruder? BestAttack() =>
            WatchingIntruder.Against(patrols, _attack, Map.Clock, problem.Conditions, problem.Pool);
    }
}
