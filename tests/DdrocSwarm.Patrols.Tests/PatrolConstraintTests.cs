namespace DdrocSwarm.Patrols.Tests;

public class PatrolConstraintTests
{
    [Theory]
    [InlineData(PatrolKind.Reversible, 1)]
    [InlineData(PatrolKind.Reversible, 3)]
    [InlineData(PatrolKind.Directed, 1)]
    [InlineData(PatrolKind.Directed, 3)]
    public void A_design_keeps_its_own_shares_and_stays_and_no_others(PatrolKind kind, int robots)
    {
        // Only stays can give one site more visits than all the others.
        SiteMap map = Maps.Random(9, 4, Clock.Seconds, seed: 1);
        PlanOptions options = new()
        {
            Kind = kind,
            Robots = robots,
            Team = TeamKind.Zones,
            Visits = Visits.FromWeights([20, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7]),
            Stay = 4,
            Conditions = new() { Dwell = [2] },
            Compare = false,
        };
        Plan plan = Planner.Solve(map, options);

        Assert.True(PatrolConstraints.AreKeptBy(plan, options));
        Assert.True(PatrolConstraints.AreKeptBy(plan, options with { Visits = Visits.Free }));
        Assert.False(PatrolConstraints.AreKeptBy(plan, options with { Visits = Visits.Uniform }));
        Assert.False(PatrolConstraints.AreKeptBy(plan, options with { Stay = 6 }));
        Assert.False(PatrolConstraints.AreKeptBy(plan, options with { Stay = null }));
    }
}
