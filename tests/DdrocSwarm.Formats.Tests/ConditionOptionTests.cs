using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class ConditionOptionTests
{
    private const string Ring = """ "map": { "generator": "ring", "sites": 3 }, "clock": "seconds" """;

    [Theory]
    [InlineData("site,detection\nnorth hall,0.5\ngate,0.9")]
    [InlineData("site,dwell,detection\ngate,5,90%\nCafé,5,\nnorth hall,5,50 %")]
    [InlineData("Location;Detection (%)\ngate;90\nnorth hall;50")]
    [InlineData("gate;0,9\nnorth hall;0,5")]
    [InlineData("""{ "gate": 0.9, "Café": null, "north hall": "50%" }""")]
    public void Chances_are_read_by_site(string text) => Assert.Equal([0.9, null, 0.5], Read(text));

    [Theory]
    [InlineData("site,detection\ngate,0", "line 2: The chance of detection at 'gate' is 0")]
    [InlineData("site,detection\ngate,90", "percentage")]
    [InlineData("site,detection\ngate,often", "'often'")]
    [InlineData("site,detection\ngate,0.5\ngate,0.6", "has a chance already")]
    [InlineData("site,day,night\ngate,0.5,0.6", "which column")]
    [InlineData("{}", "No site")]
    public void Bad_chances_are_refused(string text, string says) => Refused(() => Read(text), says);

    [Fact]
    public void One_table_can_give_both_dwell_and_detection_and_a_site_left_out_is_ideal()
    {
        using ScratchFolder folder = new();
        folder.Write("sites.csv", "site,dwell (min),detection\n0,0.5,0.8\n2,0,0.9");
        string members = """ "dwell": "sites.csv", "detection": "sites.csv", "jitter": "20%" """;

        Problem problem = Problem.From(ScenarioFile.Open(folder.Write("night.json", $"{{{Ring}, {members}}}")));

        RobotConditions conditions = problem.Options.Conditions;
        Assert.Equal<double>([30, 0, 0], conditions.Dwell);
        Assert.Equal<double>([0.8, 1, 0.9], conditions.Detection);
        Assert.Equal(0.2, conditions.Jitter);
        Noted(problem.Notes, "No detection is given for '1'");
    }

    [Fact]
    public void Conditions_can_be_written_out_and_the_command_line_replaces_them()
    {
        Scenario scenario = Open(""" "dwell": { "1": "1m" }, "detection": { "2": 0.5 } """);
        RobotConditions inline = Problem.From(scenario).Options.Conditions;
        Assert.Equal<double>([0, 60, 0, 1, 1, 0.5], [.. inline.Dwell, .. inline.Detection]);
        Assert.True(Problem.From(scenario.With("dwell", "0").With("detection", "100%")).Options.Conditions.IsIdeal);
    }

    [Theory]
    [InlineData("detection", "0", "a chance from 0.001 to 1")]
    [InlineData("detection", "80", "percentage")]
    [InlineData("detection", "often", "path of a file")]
    [InlineData("jitter", "-0.1", "from 0 to 2")]
    [InlineData("jitter", "20", "20%")]
    [InlineData("clock", "steps", "--clock seconds")]
    public void Values_that_make_no_sense_are_refused(string option, string value, string says) =>
        Refused(() => Problem.From(Open(""" "dwell": 5 """).With(option, value)), says);

    private static Scenario Open(string members) => ScenarioFile.Open(Input($"{{{Ring}, {members}}}"));

    private static double?[] Read(string text) => DetectionFile.Read(Input(text), new SiteNames(Triangle, null), []);
}
