namespace DdrocSwarm.Cli.Tests;

public sealed class ResumedPlanTests : IDisposable
{
    private static readonly string Map = Path.Combine(AppContext.BaseDirectory, "Fixtures", "campus.csv");

    private readonly Scratch _scratch = new();

    [Fact]
    [Trait("Category", "Slow")]
    public void A_run_goes_on_with_the_plan_of_its_checkpoint_only_if_the_problem_is_the_same()
    {
        // Another seed stands in for a release whose search ends elsewhere.
        string[] job = ["--replications", "8", "--out", _scratch.Folder];
        Assert.Equal(0, Ddroc.Run(["plan", Map, "--seed", "5", "--out", _scratch.Folder]).Code);
        Outcome first = Ddroc.Run(["simulate", _scratch["plan.json"], .. job]);
        string result = File.ReadAllText(_scratch["result.json"]);
        File.Delete(_scratch["result.json"]);

        Outcome refused = Ddroc.Run(["run", Map, "--randomness", "0.2", "--resume", .. job]);
        Assert.Equal(2, refused.Code);
        Assert.Contains("another plan", refused.Error);

        Outcome resumed = Ddroc.Run(["run", Map, "--resume", .. job]);
        Assert.Equal(first.Code, resumed.Code);
        Assert.Contains("The checkpoint belongs to", resumed.Error);
        Assert.Equal(result, File.ReadAllText(_scratch["result.json"]));
    }

    public void Dispose() => _scratch.Dispose();
}
