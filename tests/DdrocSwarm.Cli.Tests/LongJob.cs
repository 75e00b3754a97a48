namespace DdrocSwarm.Cli.Tests;

/// <summary>A plan and a simulation of a few seconds, with the result of an undisturbed local run.</summary>
public sealed class LongJob : IDisposable
{
    private readonly Scratch _scratch = new();

    public LongJob() => Assert.Equal(0, Ddroc.Run(
        "plan", _scratch.Write("grid.json", """{ "map": { "generator": "grid", "rows": 5, "columns": 6 }, "robots": 3, "team": "shared" }"""), "--out", _scratch.Folder).Code);

    /// <summary>The command line. A run that sends every move between machines gets a shorter horizon.</summary>
    public string[] Args(int horizon = 500_000) => ["simulate", _scratch["plan.json"], "--replications", "200", "--horizon", $"{horizon}", "--rate", "0.01"];

    /// <summary>The folder of the undisturbed run.</summary>
    public string Local(int horizon = 500_000)
    {
        if (!Directory.Exists(_scratch[$"{horizon}"]))
            Assert.Equal(0, Ddroc.Run([.. Args(horizon), "--out", _scratch[$"{horizon}"]]).Code);
        return _scratch[$"{horizon}"];
    }

    public void AssertResult(string path, int horizon = 500_000) =>
        Assert.Equal(File.ReadAllText(Path.Combine(Local(horizon), "result.json")), File.ReadAllText(path));

    public void Dispose() => _scratch.Dispose();
}

[CollectionDefinition("in process")]
public sealed class InProcess : ICollectionFixture<LongJob>;
