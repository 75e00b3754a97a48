using System.Text.Json.Nodes;

namespace DdrocSwarm.Cli.Tests;

public sealed class ConditionCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_run_on_a_loop_states_saves_and_confirms_its_closed_form()
    {
        File.WriteAllText(_scratch["map.csv"], "from,to,time\na,b,10\nb,c,10\nc,a,10\n");
        string[] conditions = ["--dwell", "10", "--detection", "80%", "--jitter", "0.2"];
        string[] brief = ["--replications", "8", "--horizon", "20000", "--out", _scratch.Folder];

        Outcome outcome = Ddroc.Run(["run", _scratch["map.csv"], "--directed", .. conditions, .. brief]);

        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
        const string Stated = "dwell 10 s, detection 80%, jitter 20%";
        Assert.Contains(Stated, outcome.Out);
        Assert.Contains(Stated, File.ReadAllText(_scratch["report.html"]));
        JsonNode plan = JsonNode.Parse(File.ReadAllText(_scratch["plan.json"]));
        Assert.Equal(2, (int)plan["format"]);
        Assert.Equal(30 + 3 * 4.0 / (2 * 60) + 60 / 4.0, (double)plan["worstCase"], 1e-9);
        Assert.Equal([10, 10, 10], plan["dwell"].AsArray().Select(time => (double)time));
        Assert.Equal([0.8, 0.8, 0.8], plan["detection"].AsArray().Select(chance => (double)chance));
    }

    public void Dispose() => _scratch.Dispose();
}
