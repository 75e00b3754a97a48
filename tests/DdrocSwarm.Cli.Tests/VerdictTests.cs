using System.Text.Json.Nodes;

namespace DdrocSwarm.Cli.Tests;

/// <summary>What a user and a script see of a verdict.</summary>
public sealed class VerdictTests : IDisposable
{
    private static readonly string Grid = Path.Combine(AppContext.BaseDirectory, "Fixtures", "grid-3x3.csv");

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_run_that_tests_no_mean_exits_3_and_says_what_to_raise()
    {
        Plan();

        Outcome outcome = Simulate("--replications", "2", "--horizon", "10", "--rate", "0.001");

        Assert.Equal(3, outcome.Code);
        Assert.Contains("inconclusive", outcome.Out);
        Assert.Contains("Raise --rate, --horizon or --replications from 0.001, 10 and 2", outcome.Out);
        Assert.DoesNotContain("agrees", outcome.Out);
        Assert.Equal("inconclusive", (string)Read("result.json")["verdict"]);
        Assert.False((bool)Read("result.json")["agrees"]);
    }

    [Fact]
    public void The_console_the_result_and_the_report_state_the_same_smallest_error()
    {
        Plan();

        Outcome outcome = Simulate("--replications", "32", "--horizon", "20000");

        double error = (double)Read("result.json")["detectableError"];
        string words = FormattableString.Invariant($"could have caught is {100 * error:0.#}%");
        Assert.Equal(0, outcome.Code);
        Assert.InRange(error, 0.01, 0.1);
        Assert.Contains(words, outcome.Out);
        Assert.Contains(words, File.ReadAllText(_scratch["report.html"]));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1.25, 1)]
    public void The_intruder_strikes_and_a_chance_a_quarter_too_high_exits_1(double factor, int code)
    {
        Plan("--watch", "arrival", "--attack", "20");
        JsonNode plan = Read("plan.json");
        double chance = (double)plan["catch"]["chance"];
        plan["catch"]["chance"] = factor * chance;
        _scratch.Write("plan.json", plan.ToJsonString());

        Outcome outcome = Simulate("--replications", "4", "--horizon", "20000");

        JsonNode strikes = Read("result.json")["catch"];
        Assert.Equal(code, outcome.Code);
        Assert.Equal(code == 0, (bool)strikes["agrees"]);
        Assert.Equal(chance, (double)strikes["mean"], 0.04 * chance);
        Assert.Contains("(weakest)", outcome.Out);
    }

    public void Dispose() => _scratch.Dispose();

    private void Plan(params string[] options)
    {
        Outcome outcome = Ddroc.Run(["plan", Grid, .. options, "--out", _scratch.Folder]);
        Assert.True(outcome.Code == 0, outcome.Error);
    }

    private Outcome Simulate(params string[] options) =>
        Ddroc.Run(["simulate", _scratch["plan.json"], .. options, "--out", _scratch.Folder]);

    private JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(_scratch[name]));
}
