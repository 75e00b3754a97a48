using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class IntruderOptionTests
{
    private const string Ring = """ "map": { "generator": "ring", "sites": 3 } """;

    private readonly List<string> _notes = [];

    [Theory]
    [InlineData("site,attack\nnorth hall,120\ngate,90")]
    [InlineData("site,time\ngate,1.5m\nCafé,\nnorth hall,0:02:00")]
    [InlineData("Location;Attack time (min)\ngate;1,5\nnorth hall;2")]
    [InlineData("site,attack_min\ngate,90 s\nnorth hall,2")]
    [InlineData("site,attackMinutes\ngate,1.5\nnorth hall,2")]
    [InlineData("site,travel time,attack\ngate,7,90\nnorth hall,7,120")]
    [InlineData("id,site,minutes\n1,gate,1.5\n2,north hall,2")]
    [InlineData("Ort;Dauer [min]\ngate;1,5\nnorth hall;2")]
    [InlineData("site,break_in_minutes\ngate,1.5\nnorth hall,2")]
    [InlineData("Attack times in minutes\nsite,time\ngate,1.5\nnorth hall,2")]
    [InlineData(",site,needs\n0,gate,90\n1,north hall,120")]
    [InlineData("gate,90\nnorth hall,2 min")]
    [InlineData("""{ "gate": 90, "Café": null, "north hall": "2m" }""")]
    public void Attack_times_are_read_in_seconds(string text) => Assert.Equal([90, null, 120], Read(text));

    [Theory]
    [InlineData("site,time\ngate,0", "line 2: The attack time of 'gate' is 0")]
    [InlineData("site,time\ngate,-5", "negative")]
    [InlineData("site,time\ngate,1:30", "line 2: The time '1:30' is ambiguous")]
    [InlineData("site,time\ngate,soon", "'soon'")]
    [InlineData("site,time\ngate,5\ngate,6", "has a time already")]
    [InlineData("site,time\ngaet,5", "nearest 'gate'")]
    [InlineData("site,time (fortnights)\ngate,5", "unit")]
    [InlineData("site,distance\ngate,5", "lengths")]
    [InlineData("site,attack by day,attack by night\ngate,5,6", "which column")]
    [InlineData("gate,1,5\nCafé,2", "decimal point")]
    [InlineData("{}", "No site")]
    public void Bad_attack_times_are_refused(string text, string says) => Refused(() => Read(text), says);

    [Fact]
    public void A_heading_that_is_not_understood_gets_a_note()
    {
        Assert.Equal([2, null, null], Read("site,Minuten\ngate,2"));
        Noted(_notes, "'Minuten' in input were taken as seconds");
    }

    [Fact]
    public void An_attack_is_one_time_or_a_file_or_written_out()
    {
        using ScratchFolder folder = new();
        folder.Write("5m.csv", "site,time\n2,5m");
        string path = folder.Write("night.json", $$"""{ {{Ring}}, "attack": "5m.csv" }""");
        Problem fromFile = Problem.From(ScenarioFile.Open(path));
        Assert.Equal([null, null, 300], fromFile.Options.AttackTimes);
        Noted(fromFile.Notes, "no attack time is given: '0', '1'");

        Scenario inline = Open(""" "attack": { "1": "5m", "0": 4 } """);
        Assert.Equal([4, 300, null], Problem.From(inline).Options.AttackTimes);
        PlanOptions replaced = Problem.From(inline.With("attack", "5m")).Options;
        Assert.Equal(300, replaced.Attack);
        Assert.Null(replaced.AttackTimes);
    }

    [Fact]
    public void The_options_reach_the_planner_and_a_chance_sets_the_randomness_to_0_unless_given()
    {
        Scenario scenario = Open(""" "attack": 9, "catch": "30%", "watch": "arrival", "memory": 4 """);
        PlanOptions options = Problem.From(scenario).Options;
        Assert.Equal(CatchTarget.AtLeast(0.3), options.Catch);
        Assert.Equal(WatchKind.Arrival, options.Watch);
        Assert.Equal(4, options.Memory);
        Assert.Equal(0, options.Randomness);
        Assert.Equal(0.2, Problem.From(scenario.With("randomness", "0.2")).Options.Randomness);
        Assert.Equal(0.1, Problem.From(scenario.With("catch", "none")).Options.Randomness);
    }

    [Fact]
    public void A_list_of_chances_is_an_axis()
    {
        Problem problem = Problem.From(Open(""" "attack": 9, "catch": [0, 0.2, "max"] """));
        Assert.Equal<CatchTarget>([CatchTarget.AtLeast(0), CatchTarget.AtLeast(0.2), CatchTarget.Max], problem.Catch);
        Assert.Equal(SweepAxis.Catch, problem.Several.Single());
    }

    [Fact]
    public void A_reversible_patrol_on_the_command_line_replaces_only_the_files_chance()
    {
        Scenario scenario = Open(""" "attack": 9, "catch": 0.3 """).With("patrol", "reversible");
        Problem problem = Problem.From(scenario);
        Assert.Null(problem.Options.Catch);
        Noted(problem.Notes, "replaces the scenario's 'catch'");
        Assert.NotNull(Problem.From(scenario.With("catch", "0.3")).Options.Catch);
    }

    private static Scenario Open(string members) => ScenarioFile.Open(Input($"{{{Ring}, {members}}}"));

    private double?[] Read(string text) => SiteTimesFile.Attack.Read(Input(text), Triangle, _notes);
}
