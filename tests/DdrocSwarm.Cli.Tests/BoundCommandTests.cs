using System.Text.Json.Nodes;

namespace DdrocSwarm.Cli.Tests;

public sealed class BoundCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void The_bound_reaches_the_console_the_plan_and_the_report_and_a_false_one_is_caught()
    {
        File.WriteAllText(_scratch["ring.csv"], "from,to,time\na,b,10\nb,c,20\nc,d,10\nd,a,20\n");
        Outcome planned = Ddroc.Run("plan", _scratch["ring.csv"], "--randomness", "0", "--out", _scratch.Folder);
        Assert.Contains("no patrol at all is better", planned.Out);
        JsonNode plan = JsonNode.Parse(File.ReadAllText(_scratch["plan.json"]));
        Assert.InRange((double)plan["anyPatrolBound"], 30 - 3e-5, 30);

        Assert.Equal(0, Simulate().Code);
        Assert.Contains("No patrol is better", File.ReadAllText(_scratch["report.html"]));

        plan["anyPatrolBound"] = 30.1;
        File.WriteAllText(_scratch["plan.json"], plan.ToJsonString());
        Assert.Equal(1, Simulate().Code);

        Outcome Simulate() =>
            Ddroc.Run("simulate", _scratch["plan.json"], "--replications", "16", "--out", _scratch.Folder);
    }

    public void Dispose() => _scratch.Dispose();
}
