namespace DdrocSwarm.Patrols;

/// <summary>Gives a plan its proved chance of meeting the watching intruder.</summary>
internal static class CatchStatement
{
    /// <summary>The plan with its <see cref="Plan.Catch"/>, if the problem has a threat.</summary>
    public static Plan WithCatch(this Plan plan, PlanningProblem problem)
    {
        if (problem.Threat is not { } threat)
            return plan;
        if (plan is { Team: TeamKind.Shared, Robots: > 1 })
            ThreatOptions.RequireSharing(threat, plan.Map);
        problem.Report("proving the chance", 0, null);
        CatchProof proof = CatchProof.Of(plan, threat, problem.Pool);
        plan = plan with { Catch = new CatchGuarantee(threat.Watch, threat.Attack, proof.Lower) { Proof = proof } };
        if (proof.IsTight)
            return plan;
        string note = Text.Of($"The chance of meeting the intruder is proved, but may be as high as {proof.Upper:G3}: ")
            + "finer ticks to narrow that down would take too long.";
        return plan with { Notes = [.. plan.Notes, note] };
    }
}
