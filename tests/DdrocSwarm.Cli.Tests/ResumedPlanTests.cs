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

    [Theory]
    [InlineData("--patrol reversible --visits", "free", "uniform")]
    [InlineData("--patrol reversible --visits free --stay", "1", "2")]
    [InlineData("--patrol reversible --visits free --stay", "1", "none")]
    [InlineData("--chain", "even.csv", "lazy.csv")]
    public void A_stored_plan_that_breaks_the_new_options_is_refused_and_left_alone(
        string option, string before, string after)
    {
        // The busy site gets extra visits, and stays where they are allowed.
        string map = _scratch.Write("triangle.csv", "from,to,time\na,b,5\nb,c,5\nc,a,5\n");
        _scratch.Write("busy.csv", "site,weight\na,50\nb,1\nc,1\n");
        _scratch.Write("even.csv", "0,0.5,0.5\n0.5,0,0.5\n0.5,0.5,0\n");
        _scratch.Write("lazy.csv", "0.5,0.25,0.25\n0.5,0,0.5\n0.5,0.5,0\n");
        Assert.Equal(0, Run($"{option} {before}").Code);
        string plan = File.ReadAllText(_scratch["out/plan.json"]);

        Outcome refused = Run($"{option} {after} --resume");
        Assert.Equal(2, refused.Code);
        Assert.Contains("another plan", refused.Error);
        Assert.Equal(plan, File.ReadAllText(_scratch["out/plan.json"]));

        Outcome Run(string options)
        {
            string[] words = $"{options} --nominal busy.csv --radius 0 --replications 8".Split(' ');
            IEnumerable<string> withPaths = words.Select(word => word.Contains(".csv") ? _scratch[word] : word);
            return Ddroc.Run(["run", map, .. withPaths, "--out", _scratch["out"]]);
        }
    }

    public void Dispose() => _scratch.Dispose();
}
