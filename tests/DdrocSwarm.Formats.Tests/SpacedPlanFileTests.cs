using System.Text;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Formats.Tests;

public class SpacedPlanFileTests
{
    private const string Spaced = """
        {
          "format": 2, "clock": "steps", "status": "local", "team": "spaced",
          "sites": ["gate", "yard", "shed"], "nominal": [0.5, 0.5, 0], "radius": 1,
          "patrols": [{ "robots": 2, "offsets": [0, 1], "states": [0, 1], "moves": [[0, 1, 1, 1], [1, 0, 1, 1]] }],
          "delays": [0, 0, null], "adversary": [0.5, 0.5, 0], "worstCase": 0
        }
        """;

    private const string Guard = """{ "robots": 1, "states": [0], "moves": [[0, 0, 1, 1]]""";

    [Fact]
    public void Offsets_and_null_delays_read_back_as_written()
    {
        Plan plan = Read(Write(Read(Spaced)));

        Assert.Equal(TeamKind.Spaced, plan.Team);
        Assert.Equal<double>([0, 1], plan.Patrols[0].Offsets);
        Assert.Equal<double>([0, 0, double.PositiveInfinity], plan.Delays);
        Assert.Contains("\"delays\": [0, 0, null]", Write(plan));
    }

    [Theory]
    [InlineData(TeamKind.Spaced, 1, 1, 1)]
    [InlineData(TeamKind.Spaced, 1, 0, 2)]
    [InlineData(TeamKind.Spaced, 2, 1, 2)]
    [InlineData(TeamKind.Zones, 2, 0, 1)]
    public void Only_a_plan_that_format_1_would_misread_is_format_2(TeamKind team, int robots, int weight, int format)
    {
        SiteMap path = SiteMap.FromLinks(["a", "b", "c"], [new(0, 1, 5), new(1, 2, 5)], Clock.Seconds).TwoWay();
        PlanOptions options = new() { Team = team, Robots = robots, Ball = Ball.FromWeights([1, 1, weight], 1) };

        Assert.Contains($"\"format\": {format},", Write(Planner.Solve(path, options with { Compare = false })));
    }

    [Theory]
    [InlineData("\"offsets\": [0, 1]", "\"offsets\": [0]", "one offset for each")]
    [InlineData("\"offsets\": [0, 1]", "\"offsets\": [0, -1]", "offsets")]
    [InlineData("\"offsets\": [0, 1]", "\"offsets\": [0, 0.5]", "not whole")]
    [InlineData("[0, 1, 1, 1]", "[0, 1, 0.5, 1], [0, 0, 0.5, 1]", "only on a loop")]
    [InlineData("\"nominal\": [0.5, 0.5, 0]", "\"nominal\": [0.5, 0.25, 0.25]", "Incidents can fall on 'shed'")]
    [InlineData("[0, 0, null]", "[0, 0, 3]", "No robot visits 'shed'")]
    [InlineData("\"patrols\": [", "\"patrols\": [" + Guard + "},", "others do not")]
    [InlineData("\"patrols\": [", "\"patrols\": [" + Guard + ", \"offsets\": [0]},", "share 'gate'")]
    public void A_team_that_cannot_keep_in_step_or_neglects_a_site_is_refused(string part, string damage, string says)
    {
        InputException error = Assert.Throws<InputException>(() => Read(Spaced.Replace(part, damage)));

        Assert.Contains(says, error.Message);
    }

    private static Plan Read(string json) => PlanFile.FromBytes(Encoding.UTF8.GetBytes(json), "plan.json");

    private static string Write(Plan plan) => Encoding.UTF8.GetString(PlanFile.ToBytes(plan));
}
