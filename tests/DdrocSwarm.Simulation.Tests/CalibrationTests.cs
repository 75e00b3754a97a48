using DdrocSwarm.Patrols;
using MathNet.Numerics.Distributions;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>A quick version of the benchmark's calibration experiment.</summary>
public class CalibrationTests : ActorTests
{
    private static readonly SimulationOptions Measuring = new() { Adversaries = [Adversary.Worst], MeasureOnly = true };

    private readonly Plan _plan = Plans.Reversible(8);

    [Theory]
    [InlineData(10, 0.5, 100)]
    [InlineData(1000, 3, 40)]
    [Trait("Category", "Slow")]
    public async Task Intervals_cover_with_a_short_horizon_and_with_thousands_of_incidents_on_one_trajectory(
        double horizon, double rate, int replications)
    {
        SimulationOptions options = Measuring with { Horizon = horizon, Rate = rate, Replications = replications };

        SimulationResult[] results = await SimulateSeeds(_plan, options, 400);

        IEnumerable<Estimate> intervals = results.Select(result => result.Adversaries[0].Measured.Value);
        int covering = intervals.Count(mean => mean.Low <= _plan.WorstCase && _plan.WorstCase <= mean.High);
        // Three standard errors of a share of 400 about 95%.
        Assert.InRange(covering / 400.0, 0.917, 0.983);
        Assert.InRange(results.Count(result => !result.Agrees), 0, 2);
    }

    [Theory]
    [InlineData(1.03)]
    [InlineData(0.97)]
    [Trait("Category", "Slow")]
    public async Task An_error_of_3_percent_is_caught_nine_times_in_ten_at_the_default_precision(double factor)
    {
        // So short a horizon makes the run stop right at 1%, where the test is weakest.
        SimulationOptions options = Measuring with { Horizon = 3000 };

        SimulationResult[] results = await SimulateSeeds(Plans.Claiming(_plan, _ => factor), options, 40);

        Assert.InRange(results.Count(result => !result.Agrees), 36, 40);
        foreach (SimulationResult result in results)
        {
            Estimate mean = result.Adversaries[0].Measured.Value;
            double halfWidth = mean.High / mean.Mean - 1;
            // A second look, which only a failed first one brings, halves the interval.
            if (result.Notes.IsEmpty)
                Assert.InRange(halfWidth, 0.008, 0.01);
            else
                Assert.InRange(2 * halfWidth, 0.008, 0.012);
        }
    }

    // 81 is three standard errors below 90 of 100. Claims that are too low are the easier to catch.
    [Theory]
    [InlineData(1, 81, 99)]
    [InlineData(-1, 81, 100)]
    [InlineData(0.33, 0, 15)]
    public async Task The_error_that_a_run_says_it_could_catch_is_caught_nine_times_in_ten_and_a_third_of_it_seldom(
        double share, int fewest, int most)
    {
        SimulationOptions options = Measuring with { Horizon = 1500, Rate = 0.2, Replications = 64 };
        double stated = (await SimulateSeeds(_plan, options, 50)).Average(result => result.DetectableError.Value);

        Plan lying = Plans.Claiming(_plan, _ => 1 + share * stated);
        SimulationResult[] results = await SimulateSeeds(lying, options, 100);

        Assert.InRange(results.Count(result => CheckOf(result, CheckNames.Means).Failed > 0), fewest, most);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(29)]
    [InlineData(30)]
    [InlineData(500)]
    public void The_interval_is_Students(int freedom) =>
        Assert.Equal(0.975, StudentT.CDF(0, 1, freedom, StudentsT.HalfWidth(freedom)), 1e-6);

    [Fact]
    public void With_one_degree_of_freedom_the_critical_value_is_Cauchys() =>
        Near.Equal(1 / Math.Tan(Math.PI * 1e-5), StudentsT.Critical(1, 1e-5), 1e-6);

    [Fact]
    public void With_one_incident_a_replication_the_ratio_is_the_usual_mean_and_error()
    {
        RatioEstimator ratio = default;
        foreach (double delay in new[] { 2.0, 4, 9 })
            ratio.Add(delay, 1);

        Near.Equal([5, Math.Sqrt(13 / 3.0)], [ratio.Mean, ratio.StandardError], 1e-12);
    }
}
