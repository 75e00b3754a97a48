namespace DdrocSwarm.Cli.Tests;

[Collection("in process")]
[Trait("Category", "Cluster")]
public sealed class ProcessTests(LongJob job) : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task After_Ctrl_C_and_then_a_kill_resuming_gives_the_uninterrupted_bytes()
    {
        // A shell without job control starts its children with SIGINT ignored; the tool treats SIGTERM alike.
        string interrupt = IgnoresInterrupts() ? "TERM" : "INT";
        string checkpoint = _scratch["out/checkpoint.bin"];
        foreach ((string signal, int code) in new[] { (interrupt, 130), ("KILL", 137) })
        {
            long lengthBefore = Ddroc.LengthOf(checkpoint);
            using Ddroc run = Start(null, "--resume", "--threads", "1");
            Ddroc.WaitForLength(checkpoint, lengthBefore + 20_000);
            run.Signal(signal);
            Outcome outcome = await run.Ends(code);
            Assert.True(code == 137 || outcome.Error.Contains("--resume"));
            Assert.False(File.Exists(_scratch["out/result.json"]));
        }
        using Ddroc other = Start(null, "--resume", "--seed", "2");
        Assert.Contains("seed 1", (await other.Ends(2)).Error);
        using Ddroc last = Start(null, "--resume");
        Assert.Contains("Going on from", (await last.Ends(0)).Error);
        job.AssertResult(_scratch["out/result.json"]);
    }

    [UnixFact]
    public async Task A_disk_that_fills_exits_3_harms_nothing_and_can_be_resumed()
    {
        Directory.CreateDirectory(_scratch["out"]);
        _scratch.Write("out/result.json", "earlier");
        // A limit on the size of files fails a write part-way, as a full disk does.
        // The runtime's own code mapping is a file too.
        using Ddroc full = Start("trap '' XFSZ; ulimit -f 40; export DOTNET_EnableWriteXorExecute=0");
        Assert.Contains("Earlier files are unharmed", (await full.Ends(3)).Error);
        Assert.Equal("earlier", File.ReadAllText(_scratch["out/result.json"]));
        using Ddroc again = Start(null, "--resume");
        await again.Ends(0);
        job.AssertResult(_scratch["out/result.json"]);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task The_built_in_scenario_runs_from_an_empty_folder_alike_in_any_locale_without_escape_codes()
    {
        using Ddroc german = new(_scratch.Folder, ["run"], "export LC_ALL=de_DE.UTF-8");
        Outcome outcome = await german.Ends(0);
        Assert.Equal(Ddroc.Run("run", "--out", _scratch["here"]).Out.ReplaceLineEndings("\n"), outcome.Out);
        string expected = File.ReadAllText(_scratch["here/result.json"]);
        Assert.Equal(expected, File.ReadAllText(_scratch["out/built-in/result.json"]));
        Assert.DoesNotContain('\u001b', outcome.Out + outcome.Error);
    }

    [UnixFact]
    public async Task Without_wide_vectors_a_simulation_gives_the_same_bytes()
    {
        using Ddroc narrow = Start("export DOTNET_EnableAVX=0");
        await narrow.Ends(0);
        job.AssertResult(_scratch["out/result.json"]);
    }

    private static bool IgnoresInterrupts()
    {
        const string Status = "/proc/self/status";
        const string Label = "SigIgn:";
        const long InterruptBit = 2;
        if (!File.Exists(Status))
            return false;
        string line = File.ReadLines(Status).Single(each => each.StartsWith(Label, StringComparison.Ordinal));
        long ignored = Convert.ToInt64(line[Label.Length..].Trim(), 16);
        return (ignored & InterruptBit) != 0;
    }

    private Ddroc Start(string shell, params string[] more) =>
        new(_scratch.Folder, [.. job.Args(), "--out", "out", .. more], shell);
}
