using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Cli.Tests;

/// <summary>What the tool prints of the watching intruder, and the commands that it suggests.</summary>
[Collection("in process")]
public sealed class IntruderCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    /// <summary>A lap takes 8 steps.</summary>
    private string Star => _scratch.Write("star.csv", "from,to\nhub,a\nhub,b\nhub,c\nhub,d\n");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_design_states_its_chance_its_weakest_point_and_its_memory()
    {
        string summary = Run(0, "plan", Star, "--attack", "6", "--catch", "0.2").Out;
        Assert.Contains("needs 6.000 steps and sees which link a robot takes", summary);
        Assert.Matches("Weakest point +he strikes '[a-d]' as a robot (leaves|begins a stay)", summary);
        Assert.Matches(@"Memory +\d+ states, at most \d+ at one site", summary);
        Assert.Matches(@"fixed tour .* 0%", summary);
        string printed = Regex.Match(summary, @"Proved chance +he is met at least ([\d.]+)%").Groups[1].Value;
        double chance = (double)Written("plan.json")["catch"]["chance"];
        Assert.InRange((double)JsonNode.Parse(printed) / 100, 0.2, chance + 1e-9);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("run")]
    public void A_chance_out_of_reach_exits_3_and_keeps_the_best_plan_beside_an_earlier_one(string command)
    {
        string[] args = [command, Star, "--attack", "6", "--catch", "0.99"];
        Assert.Matches("error: .*The best plan found is kept", Run(3, args).Error);
        Assert.InRange((double)Written("plan.json")["catch"]["chance"], 0.2, 0.99);
        _scratch.Write("out/plan.json", "earlier");
        Run(3, args);
        Assert.Equal("earlier", File.ReadAllText(_scratch["out/plan.json"]));
        Assert.NotNull(Written("plan.stopped.json")["catch"]);
    }

    [Theory]
    [InlineData("", "--catch 1")]
    [InlineData("--attack 2", "--randomness 0")]
    [InlineData("--patrol heading --randomness 0.5 --robots 3", "--team spaced")]
    public void The_command_printed_for_a_beaten_plan_does_as_well_as_the_tour(string options, string advice)
    {
        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string summary = Run(0, ["plan", Ring(7), .. words]).Out;
        JsonNode beaten = Written("plan.json");
        JsonNode tour = beaten["baselines"].AsArray().Single(each => ((string)each["name"]).StartsWith('f'));
        Assert.True((double)tour["worstCase"] < (double)beaten["worstCase"]);

        string command = Regex.Match(summary, "(?m)^  ddroc (.*?)\r?$").Groups[1].Value;
        Assert.Contains(advice, command);
        Outcome outcome = Ddroc.Run([.. command.Split(' ').Select(word => word.Trim('\'', '"'))]);
        Assert.Equal(0, outcome.Code);
        Assert.DoesNotContain("  ddroc ", outcome.Out);
        Assert.InRange((double)Written("plan.json")["worstCase"], 0, 1.001 * (double)tour["worstCase"]);
    }

    [Fact]
    public void A_suggested_command_overrides_the_scenario_and_quotes_its_words()
    {
        Scenario scenario = new() { FromFile = ["patrol", "watch"] };
        CommandRequest request = new("run", "my floor.json", [("two-way", ""), ("resume", ""), ("memory", "2")]);
        SuggestedCommand command = new(request, scenario);
        command.Unset("patrol", "auto");
        command.Unset("visits", "free");
        command.Unset("memory");
        command.Unset("watch");
        Assert.Matches("""^ddroc run ['"]my floor.json['"] --two-way --patrol auto$""", command.ToString());
        Assert.Equal(["watch"], command.KeysToRemove);
    }

    [Fact]
    public void The_progress_of_a_design_gives_its_share_done_and_its_best_so_far()
    {
        ProgressTracker tracker = new();
        tracker.Report(new PlanProgress("designing", 7, new Bounds(250, 0)) { Status = new DesignStatus(0.409, 0.25) });
        const string Line = "designing: 40% done; the best so far has worst case 250.00 and chance about 25%";
        Assert.Equal([Line], tracker.Lines());
    }

    [Fact]
    public void A_sweep_along_the_chance_prints_its_designs_and_the_other_patrols()
    {
        string table = Run(0, "sweep", Star, "--attack", "6", "--catch", "0.2,0.99,max").Out;
        Assert.Matches(@"(?s)\n0\.2 [^\n]*% +\d+\r?\n0\.99 [^\n]*not reached.*\nmax .*heading plan.*fixed tour", table);
    }

    // One robot's lap takes 6 steps. Two that each keep to three sites are back within 4.
    [Fact]
    public void A_sweep_over_fleets_says_how_many_robots_a_chance_takes()
    {
        string table = Run(0, "sweep", Ring(6), "--attack", "4", "--catch", "1", "--robots", "1").Out;
        Assert.Contains("The smallest fleet found that meets a chance of 100% is 2 robots.", table);
    }

    [Fact]
    public void A_spaced_team_is_called_predictable_and_its_route_keeps_it_in_step()
    {
        string summary = Run(0, "plan", Ring(12), "--robots", "3", "--team", "spaced").Out;
        Assert.Matches("(?s)3 robots in step on 1 fixed loop.*0, 4, 8.*predictable.*keep time", summary);

        string route = Ddroc.Run("route", _scratch["out/plan.json"], "--moves", "24").Out;
        string[][] stops = [.. route.TrimEnd().Split('\n').Skip(1).Select(row => row.Split(','))];
        foreach (IGrouping<string, string[]> site in stops.GroupBy(stop => stop[2]))
        {
            int[] times = [.. site.Select(stop => (int)JsonNode.Parse(stop[1])).Order()];
            Assert.All(times.Zip(times.Skip(1)), pair => Assert.Equal(4, pair.Second - pair.First));
        }
    }

    // No zone of a one-way ring has a lap under 6 steps, but two robots half a lap apart are 3 apart.
    [Theory]
    [InlineData("plan", 3)]
    [InlineData("sweep", 0)]
    public void Counting_robots_names_a_smaller_team_in_step(string command, int code)
    {
        string ring = _scratch.Write("ring.csv", "from,to\na,b\nb,c\nc,d\nd,e\ne,f\nf,a\n");
        string[] problem = [ring, "--directed", "--attack", "3.5"];
        string advice = Run(code, [command, .. problem, "--catch", "1", "--robots", "1"]).Error;
        Assert.Contains("see --robots 2 --team spaced", advice);

        Run(0, ["plan", .. problem, "--robots", "2", "--team", "spaced"]);
        Assert.Equal(1, (double)Written("plan.json")["intruder"]["chance"]);
    }

    [Fact]
    public void A_sweep_along_another_axis_says_where_the_chance_is_not_reached()
    {
        Outcome outcome = Run(0, "sweep", Star, "--attack", "2", "--catch", "0.5", "--randomness", "0,0.5");
        Assert.Contains("The chance of 0.5 is not reached at --randomness 0, 0.5.", outcome.Error);
    }

    [Fact]
    public void A_spaced_team_on_the_command_line_replaces_the_chance_of_a_scenario()
    {
        string scenario = _scratch.Write(
            "guarded.json", """{ "map": { "generator": "ring", "sites": 6 }, "attack": 4, "catch": 0.2 }""");
        Outcome outcome = Run(0, "plan", scenario, "--robots", "2", "--team", "spaced");
        Assert.Contains("--team replaces the scenario's 'catch'", outcome.Error);
        Assert.Null(Written("plan.json")["catch"]);
    }

    [Fact]
    public void An_attack_in_minutes_on_a_map_in_steps_gets_a_note()
    {
        Assert.Contains("taken as 120 steps", Run(0, "plan", Star, "--attack", "2m").Error);
        Assert.DoesNotContain("taken as", Run(0, "plan", Star, "--attack", "120").Error);
    }

    // The link and the stay share only a tiny tick, and a trip between the sites outlasts the attack.
    [Fact]
    public void An_attack_far_shorter_than_the_links_is_still_worked_out()
    {
        string map = _scratch.Write("far.csv", "from,to,seconds\na,b,1414.2135623730951\n");
        Run(0, "plan", map, "--attack", "30", "--patrol", "reversible");
        Assert.Equal(0, (double)Written("plan.json")["intruder"]["chance"]);
    }

    [Fact]
    public void A_run_whose_simulation_is_refused_keeps_its_design()
    {
        Outcome outcome = Run(2, "run", Ring(4), "--robots", "2", "--breakdowns", "0:500", "--horizon", "100");
        Assert.Contains("The horizon ends before", outcome.Error);
        Assert.Single(Written("plan.json")["phases"].AsArray());
    }

    private string Ring(int sites) =>
        _scratch.Write("ring.json", $$"""{ "map": { "generator": "ring", "sites": {{sites}} } }""");

    private Outcome Run(int code, params string[] args)
    {
        Outcome outcome = Ddroc.Run([.. args, "--out", _scratch["out"]]);
        Assert.True(code == outcome.Code, $"Exit {outcome.Code}:\n{outcome.Out}\n{outcome.Error}");
        return outcome;
    }

    private JsonNode Written(string name) => JsonNode.Parse(File.ReadAllText(_scratch[$"out/{name}"]));
}
