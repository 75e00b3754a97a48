namespace DdrocSwarm.Cli.Tests;

/// <summary>A plan and a simulation of a few seconds, with the result of an undisturbed local run.</summary>
public sealed class LongJob : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Dictionary<int, string> _expected = [];

    public LongJob() => Assert.Equal(0, Ddroc.Run(
        "plan", _scratch.Write("grid.json", """{ "map": { "generator": "grid", "rows": 5, "columns": 6 }, "robots": 3, "team": "shared" }"""), "--out", _scratch.Folder).Code);

    /// <summary>The command line. A run that sends every move between machines gets a shorter horizon.</summary>
    public string[] Args(int horizon = 500_000) => ["simulate", _scratch["plan.json"], "--replications", "200", "--horizon", $"{horizon}", "--rate", "0.01"];

    public void AssertResult(string path, int horizon = 500_000)
    {
        if (!_expected.TryGetValue(horizon, out string expected))
            _expected[horizon] = expected = Ddroc.Run([.. Args(horizon), "--json", "--out", _scratch["local"]]).Out;
        Assert.Equal(expected, File.ReadAllText(path));
    }

    public void Dispose() => _scratch.Dispose();
}

[CollectionDefinition("in process")]
public sealed class InProcess : ICollectionFixture<LongJob>;
