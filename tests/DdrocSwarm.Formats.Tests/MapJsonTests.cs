using System.Text;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class MapJsonTests
{
    public const string Building = $$"""
        { "sites": {
            "gate \"A\"": { "x": 0, "y": 0, "weight": 2, "level": "ground", "label": "東門" },
            "lift": { "x": 3, "y": 4, "weight": 0, "level": "ground" },
            "roof": { "x": 3, "y": 4.5, "weight": 6, "level": 1 } },
          "links": [["gate \"A\"", "lift"], { "from": "lift", "to": "roof", "length": 20 },
            { "from": "roof", "to": "gate \"A\"", "length": 9, "oneway": true }],
          "background": { "resolution": 5, "origin": [-1, -1, 0.1],
            "image": "data:image/png;base64,{{Pixel}}" } }
        """;

    private const string Pixel =
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGNgAAIAAAUAAXpeqz8AAAAASUVORK5CYII=";

    [Theory]
    [InlineData(Building, 1)]
    [InlineData(Building, 0.7)]
    [InlineData(EdgeList, 1)]
    [InlineData(Graph, 1)]
    [InlineData(GraphMl, 1)]
    [InlineData(GeoJson, 3)]
    [InlineData("from,to,oneway,from_x,from_y,to_x,to_y\n10,2,yes,0,0,3,4", 1)]
    [InlineData("from,to,time,oneway\nb,a,1e-7,yes\na,b,2,yes", 1)]
    public void A_written_map_reads_back_the_same(string text, double speed)
    {
        SiteMap map = Map(text, speed: speed);
        SiteMap read = Map(Json(map));
        Assert.Equal<string>(map.Sites, read.Sites);
        Assert.Equal<Link>(map.Links, read.Links);
        Assert.Equal<Position>(map.Positions, read.Positions);
        Assert.Equal<double>(map.Weights, read.Weights);
        Assert.Equal<string>(map.Levels, read.Levels);
        Assert.Equal<string?>(map.Labels, read.Labels);
        Assert.Equal((map.Clock, map.Geographic), (read.Clock, read.Geographic));
        Assert.Equal(map.Background?.Frame, read.Background?.Frame);
        Assert.Equal(map.Background?.Png.ToArray(), read.Background?.Png.ToArray());
    }

    [Fact]
    public void Lengths_stay_lengths_and_a_straight_link_follows_its_sites()
    {
        string edited = Json(Map(Building)).Replace("\"x\": 3, \"y\": 4,", "\"x\": 6, \"y\": 8,");
        Assert.Equal([5, 5, 10, 4.5, 10], Map(edited, speed: 2).Links.Select(link => link.Time));
    }

    [Fact]
    public void A_plan_keeps_the_levels_and_the_picture_in_format_1()
    {
        SiteMap map = Map(Building);
        Plan plan = Planner.Evaluate(map, Walks.Random(map), new PlanOptions { Compare = false });
        SiteMap read = PlanFile.FromBytes(PlanFile.ToBytes(plan), "plan").Map;
        Assert.Equal<double>([0.25, 0, 0.75], plan.Ball.Nominal);
        Assert.Equal<string>(["ground", "ground", "1"], read.Levels);
        Assert.Equal(map.Background!.Corners, read.Background!.Corners);
        Assert.Equal(1, PlanFile.FormatOf(plan));
    }

    [Fact]
    public void Uniform_weights_and_the_count_of_worst_sites_leave_out_waypoints()
    {
        Scenario scenario = ScenarioFile.Open(Input(Building)).With("nominal", "uniform").With("worst", "1");
        Robust.Ball ball = Problem.From(scenario).Options.Ball!;
        Assert.Equal<double>([0.5, 0, 0.5], ball.Nominal);
        Assert.Equal(1, ball.Radius);
    }

    [Theory]
    [InlineData("\"weight\": 0, ", "", "line 3", "'lift' has no 'weight'")]
    [InlineData(", \"level\": 1", "", "line 4", "'roof' has no 'level'")]
    [InlineData("\"weight\": 6", "\"weight\": -6", "line 4", "0 or more")]
    [InlineData("data:image/png;base64,", "https://example.org/", "line 8", "not a PNG")]
    [InlineData("EUgAAAAEAAAAB", "EUgAAAAEBAAAB", "line 8", "the limit is 25,000,000")]
    public void A_faulty_edit_is_refused_with_its_line(string text, string replacement, string place, string cause) =>
        Refused(() => Map(Building.Replace(text, replacement)), place, cause);

    private static string Json(SiteMap map) => Encoding.UTF8.GetString(InlineMapWriter.ToBytes(map));
}
