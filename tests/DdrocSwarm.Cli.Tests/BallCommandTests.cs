using System.Text.Json.Nodes;

namespace DdrocSwarm.Cli.Tests;

public sealed class BallCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public BallCommandTests()
    {
        File.WriteAllText(_scratch["map.csv"], "from,to,time\na,b,10\nb,c,20\nc,d,10\nd,b,20\n");
        File.WriteAllText(_scratch["log.csv"], "site,count\nb,30\nc,10\nd,10\n");
    }

    [Theory]
    [InlineData("variation", "0.2")]
    [InlineData("transport", "4")]
    [InlineData("chi-square", "0.5")]
    public void A_plan_for_another_ball_is_saved_as_format_2_and_confirmed_against_all_its_adversaries(
        string ball, string radius)
    {
        Outcome planned = Plan("--history", _scratch["log.csv"], "--radius", radius, "--ball", ball);
        Assert.Contains("gives only the nominal weights", planned.Error);
        JsonNode plan = ReadPlan();
        Assert.Equal(2, (int)plan["format"]);
        Assert.Equal(ball, (string)plan["ball"]);
        Assert.Equal(ball != "chi-square", (double)plan["adversary"][0] > 0);

        Outcome confirmed = Simulate("--adversary", "worst,saddle,random,switching,adaptive");
        Assert.True(confirmed.Code == 0, confirmed.Out + confirmed.Error);
        Assert.Contains($"{ball} radius {radius}", File.ReadAllText(_scratch["report.html"]));

        plan["ball"] = "ratio";
        File.WriteAllText(_scratch["plan.json"], plan.ToJsonString());
        Assert.Equal(1, Simulate().Code);
    }

    [Fact]
    public void A_history_sizes_a_variation_ball()
    {
        Assert.Equal(0, Plan("--ball", "variation", "--history", _scratch["log.csv"], "--confidence", "0.9").Code);
        Assert.Equal(Math.Sqrt(Math.Log(16 / 0.1) / 100), (double)ReadPlan()["radius"], 1e-12);
    }

    [Theory]
    [InlineData("--ball transport", "no default size")]
    [InlineData("--ball variation --worst 2", "only a ratio ball")]
    [InlineData("--ball chi-square --history log.csv", "cannot size")]
    [InlineData("--ball ratio --history log.csv --radius 1", "exclude each other")]
    [InlineData("--ball cube", "chi-square")]
    [InlineData("--limits 5 --patrol reversible", "It is proved")]
    public void What_does_not_fit_is_refused(string options, string words)
    {
        Outcome outcome = Plan([.. options.Split(' ').Select(word => word == "log.csv" ? _scratch[word] : word)]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(words, outcome.Error);
    }

    [Fact]
    public void Limits_from_a_file_are_kept_printed_saved_and_checked()
    {
        File.WriteAllText(_scratch["limits.csv"], "site,limit\na,0.4min\n");
        Outcome planned = Plan("--limits", _scratch["limits.csv"]);
        Assert.Contains("Without any limits", planned.Out);
        JsonNode plan = ReadPlan();
        Assert.InRange((double)plan["delays"][0], 23, 24);
        Assert.True((double)plan["limits"][0]["cost"] > 0);
        Assert.Equal(0, Simulate().Code);

        plan["limits"][0]["limit"] = 22;
        File.WriteAllText(_scratch["plan.json"], plan.ToJsonString());
        Assert.Equal(1, Simulate().Code);
    }

    public void Dispose() => _scratch.Dispose();

    private Outcome Plan(params string[] options) =>
        Ddroc.Run(["plan", _scratch["map.csv"], .. options, "--out", _scratch.Folder]);

    private Outcome Simulate(params string[] options) =>
        Ddroc.Run(["simulate", _scratch["plan.json"], .. options, "--replications", "16", "--out", _scratch.Folder]);

    private JsonNode ReadPlan() => JsonNode.Parse(File.ReadAllText(_scratch["plan.json"]));
}
