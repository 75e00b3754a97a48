namespace DdrocSwarm.Patrols;

/// <summary>Gives a plan its proved chance of meeting the watching intruder, and says what limits that.</summary>
internal static class CatchStatement
{
    /// <summary>
    /// The plan with its <see cref="Plan.Catch"/>, if the problem has a threat. Its designer may have proved a little
    /// more for one robot, on other ticks.
    /// </summary>
    public static Plan WithCatch(this Plan plan, PlanningProblem problem, double provedAlone = 0)
    {
        if (problem.Threat is not { } threat)
            return plan;
        if (plan is { Team: TeamKind.Shared, Robots: > 1 })
            ThreatOptions.RequireSharing(threat, plan.Map);
        const string Stage = "proving the chance";
        problem.ReportShare(Stage, 0);
        CatchProof proof = plan.ProveCatch(threat, problem.Pool, onShare: done => problem.ReportShare(Stage, done));
        double designed = WeakestMoments.AnyOf(plan.Patrols[proof.Patrol].Robots, provedAlone);
        proof = proof with { Lower = Math.Max(proof.Lower, Math.Min(designed, proof.Upper)) };
        CatchGuarantee guarantee = new(threat.Watch, threat.Attack, proof.Lower) { Proof = proof };
        List<string> notes = [];
        if (!proof.IsTight)
        {
            notes.Add(Text.Of($"The chance of meeting the intruder is proved, but may be as high as {proof.Upper:G3}: ")
                + "finer ticks to narrow that down would take too long.");
        }
        if (problem.Options.Catch?.Chance is { } target && !CatchScore.Reaches(proof.Lower, target))
            guarantee = guarantee with { Shortfall = Shortfall(plan, problem, proof, target) };
        else if (problem.Options.Catch == CatchTarget.Max && proof.Lower == 0)
            notes.Add($"The intruder is never met. {Limit(plan, problem, proof)}");
        return plan with { Catch = guarantee, Notes = [.. plan.Notes, .. notes] };
    }

    private static CatchShortfall Shortfall(Plan plan, PlanningProblem problem, CatchProof proof, double target)
    {
        string subject = plan.Status == PlanStatus.Evaluated ? "The chain" : "The best patrol found";
        string reached = Text.Of($"{subject} meets the intruder with chance {Floored(proof.Lower)}, not {target}.");
        string remedy = proof.Lower > 0
            ? "Use more robots, or ask for less or for --catch max."
            : "Use more robots in zones, or make the attack take longer.";
        return new CatchShortfall($"{reached} {Limit(plan, problem, proof)}", remedy);
    }

    /// <summary>Three digits, rounded down so that the figure is still proved.</summary>
    public static string Floored(double chance)
    {
        double unit = chance > 0 ? Math.Pow(10, Math.Floor(Math.Log10(chance)) - 2) : 1;
        return Text.Of($"{Math.Floor(chance / unit) * unit:G3}");
    }

    private static string Limit(Plan plan, PlanningProblem problem, CatchProof proof)
    {
        SiteMap map = problem.Map;
        Threat threat = problem.Threat!;
        if (proof.Lower == 0 && plan.Patrols.Length == 1)
        {
            int[] required = [.. Enumerable.Range(0, map.Count).Where(plan.Ball.CanOccur)];
            TimelyLinks timely = TimelyLinks.Of(map, threat, required, problem.Options.Stay, problem.Pool.Cancellation);
            if (timely.Obstacle is { } obstacle)
                return OutOfReach(map, threat, obstacle);
        }
        Patrol patrol = plan.Patrols[proof.Patrol];
        string moment = threat.Watch == WatchKind.Arrival
            ? $"reaches {Name(patrol.States[proof.Start])}"
            : $"sets out from {Name(patrol.States[patrol.Moves[proof.Start].From])}";
        string floor = plan.Randomness > 0 ? " The floor on randomness keeps such moves open; try --randomness 0." : "";
        return $"He does best at {Name(proof.Site)}, as a robot {moment}.{floor}";

        string Name(int site) => $"'{map.Sites[site]}'";
    }

    private static string OutOfReach(SiteMap map, Threat threat, OutOfReach obstacle)
    {
        string from = map.Sites[obstacle.From];
        string to = map.Sites[obstacle.Target];
        const string Verdict = "No patrol of the whole map can do better:";
        if (double.IsInfinity(obstacle.Needed))
            return $"{Verdict} every way from '{from}' to '{to}' takes a robot too far from some guarded site.";
        string unit = map.Clock == Clock.Steps ? "steps" : "s";
        return Text.Of($"{Verdict} a robot that leaves '{from}' needs {obstacle.Needed:G4} {unit} to reach '{to}', ")
            + Text.Of($"where he needs only {threat.Attack[obstacle.Target]:G4}.");
    }
}
