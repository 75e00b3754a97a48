using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Report.Tests;

public sealed class SummaryTests
{
    private static readonly Plan Certified = Planner.Solve(Runs.Grid, new PlanOptions { Compare = false });

    [Theory]
    [InlineData(PlanStatus.Optimal, "Optimal among reversible patrols", "with these visit shares")]
    [InlineData(PlanStatus.Stopped, "Stopped early", "did not reach the gap")]
    [InlineData(PlanStatus.Local, "The delays only", "no certificate")]
    [InlineData(PlanStatus.Evaluated, "The delays only", "given, not designed")]
    public void Only_a_certified_plan_is_called_optimal(PlanStatus status, string answer, string detail)
    {
        Finding proof = Findings(Certified with { Status = status })[1];
        Assert.Equal(answer, proof.Answer);
        Assert.Contains(detail, proof.Detail, StringComparison.Ordinal);
        Assert.DoesNotContain("optimal", proof.Detail, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void A_bound_for_one_cut_says_so()
    {
        Finding proof = Findings(Certified with { Status = PlanStatus.Local, LowerBound = null, CutBound = 1 })[1];
        Assert.Contains("Another cut may beat it", proof.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Approximate_delays_are_not_called_exact()
    {
        IReadOnlyList<Finding> findings = Findings(Certified with { Status = PlanStatus.Local, DelayError = 0.002 });
        Assert.StartsWith("≈", findings[0].Answer, StringComparison.Ordinal);
        Assert.Contains("within 0.2%", findings[0].Detail, StringComparison.Ordinal);
        Assert.DoesNotContain(findings, finding => finding.Detail.Contains("exact", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0.8, "A baseline is quicker", "20% shorter")]
    [InlineData(1, "Level with the best", "the same")]
    [InlineData(2, "50% shorter", "next best")]
    public void The_plan_is_set_against_the_best_baseline(double ratio, string answer, string detail)
    {
        Baseline walk = new("random walk", 4 * Certified.WorstCase, 1, null);
        Baseline tour = new("fixed tour", ratio * Certified.WorstCase, 1, null);
        Finding gain = Findings(Certified with { Baselines = [walk, tour] })[3];
        Assert.Equal(answer, gain.Answer);
        Assert.Matches($"fixed tour.*{detail}|{detail}.*fixed tour", gain.Detail);
        Assert.Contains("75% shorter than with “random walk”", gain.Detail, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("streets", "The delays only", "Agrees")]
    [InlineData("false claims", "In doubt", "Disagrees")]
    [InlineData("no incidents", "Optimal among reversible patrols", "Inconclusive")]
    public async Task The_verdict_claims_no_more_than_was_tested(string name, string proof, string verdict)
    {
        (Plan plan, SimulationResult result) = await Runs.Get(name);
        IReadOnlyList<Finding> findings = RunFindings.Of(plan, result).Findings;
        Assert.Equal((proof, verdict), (findings[1].Answer, findings[2].Answer));
    }

    [Fact]
    public void A_target_that_no_fleet_meets_is_not_hidden()
    {
        Sweep missed = Runs.SweepOver("robots") with { SmallestFleet = null };
        Assert.Equal("None found", SweepFindings.Of(missed).Findings[0].Answer);
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(86.5632, "86.56")]
    [InlineData(2828765.4, "2,828,765")]
    [InlineData(0.00123456, "0.001235")]
    [InlineData(5e11, "5e+11")]
    public void Figures_have_four_digits(double number, string text) =>
        Assert.Equal(text, ReportFormat.Number(number));

    [Theory]
    [InlineData(0.00241, "0.24%")]
    [InlineData(0.834, "83%")]
    [InlineData(0.9971, "99.71%")]
    [InlineData(1, "100%")]
    public void Shares_have_two_digits_unless_they_are_nearly_whole(double share, string text) =>
        Assert.Equal(text, ReportFormat.Percent(share));

    private static IReadOnlyList<Finding> Findings(Plan plan) =>
        RunFindings.Of(plan, new SimulationResult(1, 32, 1, [], [new Check("means", 1, 0, null)])).Findings;
}
