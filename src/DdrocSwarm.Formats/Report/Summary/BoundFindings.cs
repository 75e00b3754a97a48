using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Adds the bound on all patrols of one robot to the report's findings.</summary>
internal static class BoundFindings
{
    public static Finding WithBound(this Finding proof, Plan plan)
    {
        if (BoundClaims.For(plan, time => ReportFormat.Time(time, plan.Map.Clock)) is not { } claim)
            return proof;
        if (plan.MeetsAnyPatrolBound())
            return new Finding(proof.Topic, "No patrol is better", $"The delays are exact, and {claim}.", Tone.Good);
        return proof with { Detail = $"{proof.Detail} With any memory and any randomness, {claim}." };
    }

    public static IEnumerable<Finding> Of(Sweep sweep)
    {
        Clock clock = sweep.Points[0].Plan.Map.Clock;
        if (BoundClaims.For(sweep, time => ReportFormat.Time(time, clock)) is { } claim)
            yield return new Finding("One robot", sweep.RulesOutOneRobot() ? "Not enough" : "Not ruled out", claim);
    }
}
