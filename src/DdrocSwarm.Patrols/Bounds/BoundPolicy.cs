namespace DdrocSwarm.Patrols;

/// <summary>Decides when the bound on all patrols of one robot is worth its time, and adds it to a plan.</summary>
internal static class BoundPolicy
{
    // Seconds on one core, fitted to maps of 12 to 163 sites: fitting every site's functions, and factorising Newton's
    // matrix. They count work and not time, so that a busy machine makes the same plan.
    private const double SecondsPerSiteAndMove = 6e-5;
    private const double SecondsPerCubedMove = 8e-9;

    // What the bound may add to a plan unasked, and on request.
    private const double DefaultSeconds = 1;
    private const double RequestedSeconds = 120;

    public static Plan WithAnyPatrolBound(this Plan plan, PlanningProblem problem)
    {
        if (plan.Robots > 1 && problem.Options.Bound == true)
            return plan with { Notes = plan.Notes.Add("--bound is for one robot, so it is not used.") };
        if (plan.Robots > 1 || !(problem.Options.Bound ?? problem.Options.Compare))
            return plan;

        // A given chain may make moves that the map and the options do not offer.
        Patrol patrol = plan.Patrols[0];
        var ownMoves = patrol.Moves
            .Select(move => new Link(patrol.States[move.From], patrol.States[move.To], move.Time));
        List<string> notes = [];
        double? bound = Prove(problem, ownMoves, notes);
        return plan with { AnyPatrolBound = bound, Notes = [.. plan.Notes, .. notes] };
    }

    /// <summary>Adds the bound to a sweep over robots, on request or where one robot missed the target delay.</summary>
    public static Sweep WithOneRobotBound(this Sweep sweep, PlanningProblem problem)
    {
        if (!(problem.Options.Bound ?? (sweep.TargetDelay is not null && sweep.SmallestFleet != 1)))
            return sweep;
        List<string> notes = [];
        double? bound = Prove(problem, [], notes);
        return sweep with { OneRobotBound = bound, Notes = [.. sweep.Notes, .. notes] };
    }

    /// <summary>The bound for the problem's moves and some others; null, with a note, on too large a map.</summary>
    public static double? Prove(PlanningProblem problem, IEnumerable<Link> otherMoves, List<string> notes)
    {
        Link[] moves = [.. MoveGraph.MovesOn(problem.Map, problem.Options.Stay).Union(otherMoves)];
        double count = moves.Length;
        double seconds = (SecondsPerSiteAndMove * problem.Map.Count + SecondsPerCubedMove * count * count) * count;
        if (seconds > RequestedSeconds)
        {
            notes.Add("The bound that no patrol can beat is left out, because the map is too large for it.");
            return null;
        }
        if (seconds > DefaultSeconds && problem.Options.Bound != true)
        {
            notes.Add("The bound that no patrol can beat is left out on a map of this size. "
                + Text.Of($"--bound adds it, in about {Math.Ceiling(seconds)} s."));
            return null;
        }
        if (problem.Conditions.HasMisses || problem.Conditions.Jitter > 0)
            notes.Add("The bound that no patrol can beat counts misses and jitter only in part, so it may be loose.");
        Report(0);
        MoveGraph graph = new(problem.Map, moves);
        return BoundSearch.Run(graph, problem.Ball, problem.Pool, Report) + LeastAddedDelay(graph, problem);

        void Report(double done) => problem.ReportShare("bounding all patrols", done);
    }

    /// <summary>
    /// What misses and jitter add to every delay of every patrol, at the least. A miss costs at least the quickest
    /// return to its site, and jitter at least what it does on the steadiest move.
    /// </summary>
    private static double LeastAddedDelay(MoveGraph graph, PlanningProblem problem)
    {
        RobotConditions conditions = problem.Conditions;
        double fromMisses = graph.Moves
            .Where(move => problem.Ball.CanOccur(move.From))
            .Min(move => conditions.MissesAt(move.From) * (move.Time + graph.Distance(move.To, move.From)));
        double fromJitter = graph.Moves.Min(move => conditions.Variance(move.From, move.To, move.Time) / move.Time);
        return fromMisses + fromJitter / 2;
    }
}
