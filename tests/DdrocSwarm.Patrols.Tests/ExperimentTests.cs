using MathNet.Numerics.Statistics;

namespace DdrocSwarm.Patrols.Tests;

public class ExperimentTests
{
    [Fact]
    public void The_papers_tables_are_reproduced_within_the_spread_between_graphs()
    {
        IEnumerable<Reproduction> tables = Enumerable.Range(1, 6)
            .SelectMany(seed => Reproduction.OfPaper(new PlanOptions { Seed = seed }, null, default));
        foreach (IGrouping<int, Reproduction> size in tables.GroupBy(table => table.Sites))
        {
            Assert.All(size, table => Assert.True(table.EachDesignWinsItsRow));
            // Five graphs say little of their own spread, so thirty are pooled.
            // The paper's mean of five is then the more uncertain one.
            Sweep[] graphs = [.. size.SelectMany(table => table.Graphs)];
            for (int row = 0; row < 4; row++)
            {
                for (int design = 0; design < 4; design++)
                {
                    double[] values = [.. graphs.Select(graph => graph.Cell(row, design))];
                    double error = values.StandardDeviation() * Math.Sqrt(1.0 / 5 + 1.0 / 30);
                    Assert.Equal(size.First().Published[row][design], values.Average(), 3 * error);
                }
            }
        }
    }

    [Fact]
    public void Randomness_costs_delay_and_buys_a_chance_against_the_intruder()
    {
        Sweeper sweeper = new(MapGenerators.Grid(4, 4), new PlanOptions { Attack = 12 }, null, default);

        Plan[] plans = [.. sweeper.OverRandomness([0, 0.1, 0.4]).Points.Select(point => point.Plan)];

        Assert.Equal(7.5, plans[0].WorstCase, precision: 9);
        Assert.Equal(0, plans[0].Intruder.Chance);
        Assert.True(plans[0].WorstCase < plans[1].WorstCase && plans[1].WorstCase < plans[2].WorstCase);
        Assert.True(plans[1].Intruder.Chance > 0 && plans[2].Intruder.Chance > plans[1].Intruder.Chance);
    }

    // On a one-way ring of 60 s, independent robots wait 60/(N + 1) and spaced ones 30/N.
    [Theory]
    [InlineData(TeamKind.Shared, 6)]
    [InlineData(TeamKind.Spaced, 4)]
    public void The_smallest_fleet_meets_the_target_and_one_fewer_does_not(TeamKind team, int smallest)
    {
        SiteMap ring = Maps.OneWayRing(team == TeamKind.Shared ? 60 : 10).WithClock(Clock.Seconds);
        ring = ring.WithLinks(ring.Links.Select(link => link with { Time = 60 / ring.Count }));

        Sweep sweep = new Sweeper(ring, new PlanOptions { Team = team }, null, default).OverRobots([], target: 9);

        Assert.Equal(smallest, sweep.SmallestFleet);
        Assert.Contains(sweep.Points, point => point.Value == smallest - 1 && point.Plan.WorstCase > 9);
    }
}
