using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class ScenarioTests
{
    private const string Ring = """ "map": { "generator": "ring", "sites": 12 } """;

    [Fact]
    public void A_scenario_of_format_1_opens()
    {
        Scenario scenario = ScenarioFile.Open(Shipped("Fixtures/scenario-format-1.json"));
        (SiteMap map, PlanOptions options, _) = Problem.From(scenario);
        Assert.Equal("gate>yard 15; yard>gate 15; yard>dock 20; dock>gate 32.5; dock>yard 20", Links(map));
        Assert.Equal<double>([0.25, 0.25, 0.5], options.Ball.Nominal);
        Assert.Equal([0.5, 0.2, null, 120], [options.Ball.Radius, options.Randomness, options.Stay, options.Attack]);
        Assert.Equal([7200, 0.01, 32, 7], [scenario.Horizon, scenario.Rate, scenario.Replications, options.Seed]);
        Assert.Equal(PatrolKind.Directed, options.Kind);
        Assert.Equal(TeamKind.Shared, options.Team);
        Assert.Equal(2, options.Robots);
        Assert.Same(Visits.Uniform, options.Visits);
        Assert.Equal(new Breakdown(1, 3600, 5400), options.Breakdowns.Single());
        Assert.Equal<string>(["worst", "adaptive"], scenario.Adversary.Value);
    }

    [Fact]
    public void A_map_file_is_a_scenario_with_the_defaults()
    {
        Assert.All([EdgeList, Graph, GraphMl], text => Assert.Equal(3, Load(text).Options.Ball.Radius));
        Scenario scenario = ScenarioFile.Open(Input(GeoJson)).With("two-way", "").With("clock", "steps");
        Assert.Equal("7>2 1; 2>7 1", Links(Problem.From(scenario).Map));

        static Problem Load(string text) => Problem.From(ScenarioFile.Open(Input(text)));
    }

    [Theory]
    [InlineData("""{ "generator": "grid", "rows": 3, "columns": 4 }""", 12, 34)]
    [InlineData("""{ "generator": "complete", "sites": 5 }""", 5, 20)]
    [InlineData("""{ "Generator": "WattsStrogatz", "sites": 20, "neighbors": 3 }""", 20, 120)]
    [InlineData("""{ "generator": "streets", "sites": 2 }""", 2, 2)]
    [InlineData("""{ "sites": ["a", "b"], "links": [["a", "b"]] }""", 2, 2)]
    public void Maps_can_be_generated_or_written_out(string source, int sites, int links)
    {
        SiteMap map = Problem.From(Open($"\"map\": {source}")).Map;
        Assert.Equal((sites, links), (map.Count, map.Links.Length));
    }

    [Fact]
    public void Paths_are_relative_to_the_scenario_and_those_of_the_command_line_are_not()
    {
        using ScratchFolder folder = new();
        folder.Write("data/floor.csv", EdgeList);
        folder.Write("data/log.csv", Log);
        Scenario scenario = ScenarioFile.Open(folder.Write("night.json", """
            { "map": "data\\floor.csv", "history": "data/log.csv", "adversary": ["w.csv"], "out": "o" }
            """));
        Assert.Equal("night", scenario.InputName);
        Assert.Equal(Path.Combine(folder.Root, "o"), scenario.Out);
        Assert.Equal(Path.Combine(folder.Root, "w.csv"), scenario.Adversary.Value[0]);
        Assert.Equal("o", scenario.With("out", "o").Out);
        Assert.Equal(1 - Math.Cbrt(0.05 / 3), Problem.From(scenario).Options.Ball.Cap(2), 1e-9);
    }

    [Fact]
    public void The_command_line_replaces_what_it_excludes_in_the_file_but_not_on_itself()
    {
        Scenario scenario = Open(Ring + """
            , "history": "absent.csv", "confidence": 0.9, "skip-unknown": true, "patrol": "heading", "two-way": true
            """);
        Problem problem = Problem.From(scenario.With("worst", "4").With("patrol", "auto"));
        Assert.Equal(2, problem.Options.Ball.Radius);
        Assert.Null(problem.Options.Kind);
        Assert.Equal("--worst replaces the scenario's 'history'.", problem.Notes.Single());
        Assert.False(scenario.With("two-way", "false").TwoWay);
        InputException conflict = Assert.Throws<InputException>(() => scenario.With("worst", "4").With("radius", "1"));
        Assert.Contains("exclude", conflict.Message);
    }

    [Fact]
    public void The_options_for_reading_reach_the_map_and_the_history()
    {
        using ScratchFolder folder = new();
        folder.Write("floor.csv", EdgeList);
        folder.Write("log.csv", "site,alarms\ngate,70\nCafé,9\nroof,5");
        Problem problem = Problem.From(ScenarioFile.Open(folder.Write("night.json", """
            { "map": "floor.csv", "directed": true, "history": "log.csv", "countColumn": "alarms", "skipUnknown": true }
            """)));
        Assert.Equal(3, problem.Map.Links.Length);
        Noted(problem.Notes, "79 incidents");
    }

    [Theory]
    [InlineData("directed", "true")]
    [InlineData("count-column", "alarms")]
    [InlineData("skip-unknown", "true")]
    [InlineData("match-distance", "20")]
    public void An_option_with_nothing_to_act_on_gets_a_note(string name, string text) =>
        Noted(Problem.From(Open(Ring).With(name, text)).Notes, $"--{name} has no effect");

    [Fact]
    public void Lists_are_kept_for_a_sweep_and_the_first_entry_is_planned()
    {
        Problem problem = Problem.From(Open(Ring + """, "worst": [3, "all"], "randomness": 0.5"""));
        Assert.Equal<double>([3, 12], problem.Worst);
        Assert.Equal((3, SweepAxis.Worst), (problem.Options.Ball.Radius, problem.Several.Single()));
        Assert.Equal<double>([1, 2, 4], Problem.From(Open(Ring).With("robots", "1, 2,4")).Values(SweepAxis.Robots));
    }

    [Fact]
    public void The_largest_component_is_offered_and_then_kept()
    {
        Scenario scenario = Open("""
            "map": { "links": [["a", "b"], { "from": "b", "to": "c", "oneway": true }] },
            "nominal": { "a": 1, "b": 3, "c": 9 }
            """);
        Refused(() => Problem.From(scenario), "'c'", "--largest-component", "--two-way");
        Problem problem = Problem.From(scenario.With("largest-component", "true"));
        Assert.Equal<double>([0.25, 0.75], problem.Options.Ball.Nominal);
        Noted(problem.Notes, "2 of 3 sites");
    }

    [Fact]
    public void A_robot_may_break_down_at_the_instant_of_its_return()
    {
        Problem problem = Problem.From(Open(Ring).With("breakdowns", "0:5:9,0:9:12"));
        Assert.Equal<Breakdown>([new(0, 5, 9), new(0, 9, 12)], problem.Options.Breakdowns);
    }

    [Theory]
    [InlineData("90", 90)]
    [InlineData("1e3", 1000)]
    [InlineData("90s", 90)]
    [InlineData("1.5 min", 90)]
    [InlineData("5m", 300)]
    [InlineData("2H", 7200)]
    public void Times_may_have_units(string text, double seconds) =>
        Assert.Equal(seconds, new Scenario().With("horizon", text).Horizon);

    [Theory]
    [InlineData("radius", "-1")]
    [InlineData("radius", "NaN")]
    [InlineData("worst", "0")]
    [InlineData("worst", "1,,2")]
    [InlineData("gap", "0,5")]
    [InlineData("robots", "1.5")]
    [InlineData("robots", "1000000")]
    [InlineData("horizon", "5 parsecs")]
    [InlineData("stay", "0")]
    [InlineData("patrol", "1")]
    [InlineData("adversary", "worts")]
    [InlineData("listen", "4053")]
    [InlineData("breakdowns", "0:2h:1h")]
    [InlineData("out", "")]
    [InlineData("attack", "0")]
    [InlineData("attack", "1,5")]
    [InlineData("attack", "5 parsecs")]
    [InlineData("catch", "30")]
    [InlineData("catch", "-0.1")]
    [InlineData("catch", "0.1,none")]
    [InlineData("watch", "always")]
    [InlineData("memory", "0")]
    public void A_bad_value_names_its_option(string name, string text) =>
        Refused(() => new Scenario().With(name, text), $"--{name}: ");

    [Theory]
    [InlineData("\n\"raduis\": 1", "line 2: The key 'raduis' is unknown. The nearest is 'radius'")]
    [InlineData("\"two-way\": true,\n\"twoWay\": true", "line 2: The key 'two-way' is given twice")]
    [InlineData("\"radius\": 1, \"worst\": 2", "exclude each other")]
    [InlineData("\"format\": 2, \"novelty\": 1", "format 2")]
    [InlineData("\n\n\"radius\": -1", "line 3, 'radius'")]
    [InlineData("\"radius\": \"2,5\"", "decimal point")]
    [InlineData("\"radius\": []", "at least one")]
    [InlineData("\"gap\": [0.1]", "single value")]
    [InlineData("\"radius\": 1\n\"seed\": 2", "line 2: The file is not valid JSON")]
    [InlineData("\"map\": \"C:\\maps\"", "backslash")]
    [InlineData("\"name\": \"\\ud800\"", "half of a character")]
    [InlineData("\"seed\": 1", "no map")]
    [InlineData("\"type\": \"heading\"", "'type' is unknown")]
    [InlineData("\"map\": { \"generator\": \"ring\", \"rows\": 3 }", "'rows' is unknown")]
    [InlineData("\"map\": { \"generator\": \"complete\", \"sites\": 100000 }", "limit")]
    [InlineData("\"map\": { \"links\": [[\"a\", \"b\", 2], [\"b\", \"c\"]] }", "not measured")]
    [InlineData("\"map\": { \"sites\": [\"a\", \"yard\"], \"links\": [[\"a\", \"yrad\"]] }", "Did you mean 'yard'")]
    [InlineData("\"breakdowns\": [{ \"robot\": 0 }]", "'at' is missing")]
    [InlineData(Ring + ", \"breakdowns\": \"0:5:9,0:7\"", "already down")]
    [InlineData(Ring + ", \"worst\": 13", "from 1 to 12")]
    [InlineData(Ring + ", \"robots\": 2, \"breakdowns\": [{ \"robot\": 2, \"at\": 5 }]", "numbered 0 to 1")]
    public void A_bad_scenario_is_refused(string members, string says) =>
        Refused(() => Problem.From(Open(members)), says);

    private static Scenario Open(string members) => ScenarioFile.Open(Input($"{{{members}}}"));
}
