using System.Text.Json;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class ShippedFilesTests
{
    public static TheoryData<string> Scenarios => [.. Directory.GetFiles(Shipped("sim-configs"), "*.json")
        .Select(Path.GetFileName)
        .Where(name => name != "scenario.schema.json")];

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void Each_scenario_gives_a_connected_map_that_can_be_drawn(string name) =>
        Assert.NotEmpty(Problem.From(ScenarioFile.Open(Shipped($"sim-configs/{name}"))).Map.Positions);

    [Fact]
    public void The_embedded_scenarios_need_no_other_file()
    {
        (SiteMap map, PlanOptions options, _) = Problem.From(ScenarioFile.BuiltIn);
        Assert.Equal((32, Clock.Seconds, PatrolKind.Heading), (map.Count, map.Clock, options.Kind.Value));
        Assert.Empty(Problem.From(ScenarioFile.Open(Input(ScenarioFile.Template))).Notes);
    }

    [Fact]
    public void The_built_in_chance_gives_way_to_an_option_that_changes_the_problem()
    {
        Scenario builtIn = ScenarioFile.BuiltIn;
        Assert.NotNull(Problem.From(builtIn.With("seed", "2").With("watch", "arrival")).Options.Catch);
        Assert.NotNull(Problem.From(builtIn.With("patrol", "memory")).Options.Catch);
        Assert.NotNull(Problem.From(builtIn.With("robots", "2").With("catch", "max")).Options.Catch);

        Problem quickIntruder = Problem.From(builtIn.With("attack", "60"));
        Assert.Null(quickIntruder.Options.Catch);
        Assert.Equal(0.1, quickIntruder.Options.Randomness);
        Noted(quickIntruder.Notes, "Add --catch");
    }

    [Fact]
    public void The_schema_has_exactly_the_options_with_their_help()
    {
        using JsonDocument schema = JsonDocument.Parse(ScenarioFile.Schema);
        IEnumerable<JsonProperty> keys = schema.RootElement.GetProperty("properties").EnumerateObject()
            .Where(key => key.Name is not ("$schema" or "format" or "description") && !key.Name.Any(char.IsUpper));
        Assert.Equal(
            ScenarioOptions.All.Select(option => (option.Name, option.Help)),
            keys.Select(key => (key.Name, key.Value.GetProperty("description").GetString())));
    }

    [Fact]
    public void The_manual_has_every_option_with_its_help()
    {
        string[] lines = File.ReadAllText(Shipped("docs/scenarios.md")).Replace("`", "").Split('\n');
        foreach (ScenarioOption option in ScenarioOptions.All)
            Assert.Contains(lines, line => line.Contains($"| {option.Name} |") && line.Contains(option.Help));
    }

    [Fact]
    public void The_scenarios_in_the_manual_are_read()
    {
        IEnumerable<Scenario> scenarios = Examples("scenarios.md", "json").Select(Input).Select(ScenarioFile.Open);
        Assert.Equal([3, 6, 4], scenarios.Select(scenario => Problem.From(scenario).Map.Count));
    }

    [Fact]
    public void The_tables_in_the_manual_are_read()
    {
        SiteMap map = Map(Examples("map-formats.md", "csv")[0]);
        SiteMap withCoordinates = Problem.From(ScenarioFile.Open(Input(Examples("scenarios.md", "json")[0]))).Map;
        InputFile[] tables = Array.ConvertAll(Examples("site-files.md", "csv"), Input);
        Assert.Equal([2.5, 1, 5], WeightsFile.Read(tables[0], map, []));
        Assert.Equal([2, 0, 1], HistoryFile.Read(tables[1], map, []));
        Assert.Equal([2, 0, 1], HistoryFile.Read(tables[2], withCoordinates, []));
        Assert.Equal([90, null, 200], SiteTimesFile.Attack.Read(tables[3], map, []));
        Assert.Equal([20, null, 90], SiteTimesFile.Dwell.Read(tables[4], map, []));
        Assert.Equal([0.95, null, 0.7], DetectionFile.Read(tables[4], new SiteNames(map, null), []));
        Assert.Equal(6, ChainFile.Read(tables[5], map, 1, []).Moves.Length);
    }

    private static string[] Examples(string page, string language)
    {
        string[] fromEachFence = File.ReadAllText(Shipped($"docs/{page}")).Split($"```{language}\n")[1..];
        return Array.ConvertAll(fromEachFence, rest => rest.Split("```")[0]);
    }
}
