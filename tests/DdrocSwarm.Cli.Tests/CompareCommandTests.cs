using System.Globalization;
using System.Text.Json.Nodes;

namespace DdrocSwarm.Cli.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public CompareCommandTests() =>
        File.WriteAllText(_scratch["ring.csv"], "from,to,time\na,b,10\nb,c,20\nc,d,10\nd,a,20\n");

    [Fact]
    public void Compare_says_so_when_a_rule_beats_the_plan()
    {
        Plan("--patrol", "reversible");
        Outcome outcome = OnPlan("compare", "--horizon", "1h");
        Assert.Equal(0, outcome.Code);
        Assert.Matches("Least worst-case delay: conscientious", outcome.Out);

        string[][] rows = [.. File.ReadAllLines(_scratch["compare.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["patrol", "worstCase", "low", "high"], rows[0][..4]);
        Assert.Equal(["plan", "conscientious", "sebs"], rows[1..].Select(row => row[0]));
        Near.Equal(30, double.Parse(rows[2][1], CultureInfo.InvariantCulture), 1e-9);
    }

    [Fact]
    public void Simulate_under_other_conditions_gives_the_change_and_no_verdict()
    {
        Plan("--randomness", "0");
        Outcome slower = OnPlan("simulate", "--dwell", "15", "--horizon", "1h");
        Assert.Equal(0, slower.Code);
        Assert.Contains("60 s, 100% longer", slower.Out);
        JsonNode result = JsonNode.Parse(File.ReadAllText(_scratch["result.json"]));
        Assert.Null(result["agrees"]);
        Near.Equal(30, (double)result["planned"]["worstCase"], 1e-9);

        Assert.Contains("agrees with the theory", OnPlan("simulate", "--dwell", "0", "--horizon", "1h").Out);
    }

    [Theory]
    [InlineData("--battery 1h", "RUN:CHARGE")]
    [InlineData("--battery 1h:10m", "needs a dock")]
    [InlineData("--battery 1h:10m --dock e", "no site 'e'")]
    [InlineData("--battery 50:10 --dock a", "would run flat")]
    [InlineData("--message-loss 2", "a chance from 0 to 1")]
    [InlineData("--silence 1m", "no breakdowns")]
    [InlineData("--jitter 0.1 --listen 127.0.0.1:0 --placement robots", "cannot be spread")]
    public void What_cannot_be_done_is_refused_with_its_reason(string options, string reason)
    {
        Plan("--randomness", "0");
        Outcome outcome = OnPlan("simulate", options.Split(' '));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(reason, outcome.Error);
    }

    // Planning its loop takes seconds.
    [UnixFact]
    [Trait("Category", "Slow")]
    public void The_night_shift_runs_and_no_battery_empties()
    {
        Outcome outcome = Ddroc.Run(
            "run", Ddroc.Shipped("night-shift.json"), "--replications", "4", "--json", "--out", _scratch.Folder);
        Assert.Equal(0, outcome.Code);
        JsonNode measured = JsonNode.Parse(outcome.Out)["patrols"][0];
        Assert.InRange((double)measured["lowestCharge"], 0, 0.2);
        Assert.InRange((double)measured["chargingShare"]["mean"], 0.15, 0.25);
        Assert.True(File.Exists(_scratch["plan.json"]));
    }

    public void Dispose() => _scratch.Dispose();

    private void Plan(params string[] options) => Assert.Equal(
        0, Ddroc.Run(["plan", _scratch["ring.csv"], "--out", _scratch.Folder, .. options]).Code);

    private Outcome OnPlan(string command, params string[] options) =>
        Ddroc.Run([command, _scratch["plan.json"], "--replications", "8", "--out", _scratch.Folder, .. options]);
}
