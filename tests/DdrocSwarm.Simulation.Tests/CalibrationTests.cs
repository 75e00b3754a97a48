using DdrocSwarm.Patrols;
using MathNet.Numerics.Distributions;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>A quick version of the benchmark's calibration experiment.</summary>
public class CalibrationTests : ActorTests
{
    private async Task<SimulationResult[]> Runs(Plan plan, SimulationOptions options, int runs)
    {
        List<SimulationResult> results = [];
        for (int seed = 1; seed <= runs; seed++)
            results.Add(await new Simulator(Sys).SimulateAsync(plan, options with { Seed = seed, Adversaries = [Adversary.Worst] }));
        return [.. results];
    }

    [Theory]
    [InlineData(10, 0.5, 100)]
    [InlineData(1000, 3, 40)]
    public async Task Intervals_cover_with_a_short_horizon_and_with_thousands_of_incidents_on_one_trajectory(double horizon, double rate, int replications)
    {
        Plan plan = Plans.Reversible(8);
        SimulationResult[] results = await Runs(plan, new SimulationOptions { Horizon = horizon, Rate = rate, Replications = replications }, 400);
        // Three standard errors of a share of 400 about 95%.
        Assert.InRange(results.Average(result => result.Adversaries[0].Measured is { } e && e.Low <= plan.WorstCase && plan.WorstCase <= e.High ? 1.0 : 0),
            0.917, 0.983);
        Assert.InRange(results.Count(result => !result.Agrees), 0, 2);
    }

    [Theory]
    [InlineData(1.03)]
    [InlineData(0.97)]
    public async Task An_error_of_3_percent_is_caught_nine_times_in_ten_when_the_run_stops_at_the_default_precision(double factor)
    {
        // So short a horizon makes the run stop right at 1%, where the test is weakest.
        SimulationResult[] results = await Runs(Plans.Claiming(Plans.Reversible(8), _ => factor), new SimulationOptions { Horizon = 3000 }, 40);
        Assert.InRange(results.Count(result => !result.Agrees), 36, 40);
        // A second look, which only a failed first one brings, halves the interval.
        Assert.All(results, result => Assert.InRange(
            (result.Notes.IsEmpty ? 1 : 2) * (result.Adversaries[0].Measured.Value.High / result.Adversaries[0].Measured.Value.Mean - 1),
            0.008, result.Notes.IsEmpty ? 0.01 : 0.012));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(29)]
    [InlineData(30)]
    [InlineData(500)]
    public void The_interval_is_Students(int freedom) => Assert.Equal(0.975, StudentT.CDF(0, 1, freedom, Student.Interval(freedom)), 1e-6);

    [Fact]
    public void With_one_incident_a_replication_the_ratio_is_the_usual_mean_and_error()
    {
        RatioEstimator ratio = default;
        foreach (double delay in new[] { 2.0, 4, 9 })
            ratio.Add(delay, 1);
        Near.Equal([5, Math.Sqrt(13 / 3.0)], [ratio.Mean, ratio.Error], 1e-12);
    }
}
