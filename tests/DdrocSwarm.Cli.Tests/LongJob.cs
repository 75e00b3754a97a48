namespace DdrocSwarm.Cli.Tests;

/// <summary>A plan and a simulation of a few seconds, with the result of an undisturbed local run.</summary>
public sealed class LongJob : IDisposable
{
    public const int UsualHorizon = 500_000;

    /// <summary>For a run that sends every move between machines, or that need not last.</summary>
    public const int ShortHorizon = 100_000;

    private const string Scenario = """
        { "map": { "generator": "grid", "rows": 5, "columns": 6 }, "robots": 3, "team": "shared" }
        """;

    private readonly Scratch _scratch = new();

    public LongJob() =>
        Assert.Equal(0, Ddroc.Run("plan", _scratch.Write("grid.json", Scenario), "--out", _scratch.Folder).Code);

    public string Plan => _scratch["plan.json"];

    public string[] Args(int horizon = UsualHorizon) =>
        ["simulate", Plan, "--replications", "200", "--horizon", $"{horizon}", "--rate", "0.01"];

    /// <summary>The folder of the undisturbed run.</summary>
    public string Local(int horizon = UsualHorizon)
    {
        string folder = _scratch[$"{horizon}"];
        if (!Directory.Exists(folder))
            Assert.Equal(0, Ddroc.Run([.. Args(horizon), "--out", folder]).Code);
        return folder;
    }

    public void AssertResult(string path, int horizon = UsualHorizon) =>
        Assert.Equal(File.ReadAllText(Path.Combine(Local(horizon), "result.json")), File.ReadAllText(path));

    public void Dispose() => _scratch.Dispose();
}

[CollectionDefinition("in process")]
public sealed class InProcess : ICollectionFixture<LongJob>;
