using System.Text.Json.Nodes;

namespace DdrocSwarm.Cli.Tests;

public sealed class FloorCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_floor_plan_and_its_map_json_give_one_plan_whose_report_has_the_picture()
    {
        string[] floor =
        [
            Ddroc.Shipped("maps/workshop.yaml"), "--range", "9", "--robot-radius", "0.35", "--start", "2,7",
            "--keep-out", Ddroc.Shipped("maps/workshop-keep-out.yaml"),
        ];
        Outcome mapped = Succeeds("map", ["map", .. floor]);
        Assert.Contains("radius 0.35 m can reach, within 9 m", mapped.Error);
        Assert.Contains("The opening at 28.53,1.48 is too narrow", mapped.Error);

        Succeeds("direct", ["plan", .. floor, "--patrol", "reversible", "--speed", "2"]);
        Succeeds("edited", ["plan", _scratch["map/map.json"], "--patrol", "reversible", "--speed", "2"]);
        JsonNode direct = Json("direct/plan.json");
        JsonNode edited = Json("edited/plan.json");
        string[] fields = ["sites", "links", "nominal", "delays", "background"];
        Assert.All(fields, field => Assert.Equal(direct[field]!.ToJsonString(), edited[field]!.ToJsonString()));
        Assert.Equal(0, (double)direct["nominal"]!.AsArray()[^1]!);

        Succeeds("simulated", ["simulate", _scratch["edited/plan.json"], "--precision", "0.05"]);
        string report = File.ReadAllText(_scratch["simulated/report.html"]);
        JsonNode data = JsonNode.Parse(report.Split("id=\"data\">")[1].Split("</script>")[0])!;
        Assert.Equal((string?)direct["background"]!["image"], (string?)data["map"]!["background"]!["image"]);
    }

    [Fact]
    public void A_map_that_is_not_connected_is_still_shown()
    {
        string map = _scratch.Write("parts.csv", "from,to\na,b\nb,c\nd,e");
        Assert.Contains("'d', 'e' cannot reach the rest", Succeeds("parts", ["map", map]).Out);
        Outcome kept = Succeeds("kept", ["map", map, "--largest-component", "--json"]);
        Assert.Equal(File.ReadAllText(_scratch["kept/map.json"]), kept.Out);
        Assert.Equal(3, Json("kept/map.json")["sites"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("paper.json", "--range", "3", "--range is for a floor plan")]
    [InlineData("maps/port.csv", "--start", "-1,-2", "--start is for a floor plan")]
    [InlineData("maps/workshop.yaml", "--start", "3", "X,Y in metres")]
    public void Options_that_cannot_apply_are_refused(string input, string option, string value, string says)
    {
        Outcome outcome = Ddroc.Run("map", Ddroc.Shipped(input), option, value, "--out", _scratch["out"]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(says, outcome.Error);
    }

    private Outcome Succeeds(string folder, string[] args)
    {
        Outcome outcome = Ddroc.Run([.. args, "--out", _scratch[folder]]);
        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
        return outcome;
    }

    private JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(_scratch[name]))!;
}
