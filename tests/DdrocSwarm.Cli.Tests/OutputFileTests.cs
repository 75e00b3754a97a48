using System.Diagnostics;
using System.Runtime.Versioning;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli.Tests;

/// <summary>What becomes of what is already in the output folder.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class OutputFileTests : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private string Map => _scratch.Write("map.csv", "from,to\na,b\nb,c\n");

    [UnixFact]
    public void A_secret_plan_behind_a_link_stays_secret_and_linked()
    {
        string secret = _scratch.Write("secret.json", "earlier");
        File.SetUnixFileMode(secret, OwnerOnly);
        Directory.CreateDirectory(_scratch["out"]);
        File.CreateSymbolicLink(_scratch["out/plan.json"], "../secret.json");

        Assert.Equal(0, Ddroc.Run("plan", Map, "--out", _scratch["out"]).Code);
        Assert.Equal("../secret.json", new FileInfo(_scratch["out/plan.json"]).LinkTarget);
        Assert.Equal(3, PlanFile.Read(secret).Map.Count);
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(secret));
    }

    [UnixFact]
    public void Any_mode_is_kept_and_nobody_else_can_open_the_file_while_it_is_written()
    {
        foreach (string octal in new[] { "444", "640", "666" })
        {
            UnixFileMode mode = (UnixFileMode)Convert.ToInt32(octal, 8);
            string path = _scratch.Write(octal, "earlier");
            File.SetUnixFileMode(path, mode);
            AtomicFile.Write(path, stream => Assert.Equal(OwnerOnly, File.GetUnixFileMode(((FileStream)stream).Name)));
            Assert.Equal(mode, File.GetUnixFileMode(path));
        }
    }

    [UnixFact]
    public void A_link_is_followed_as_the_system_does_even_from_a_linked_folder_to_a_file_that_is_not_there_yet()
    {
        Directory.CreateDirectory(_scratch["deep/real"]);
        Directory.CreateSymbolicLink(_scratch["out"], "deep/real");
        File.CreateSymbolicLink(_scratch["out/plan.json"], "../new.json");
        AtomicFile.Write(_scratch["out/plan.json"], stream => stream.Write("new"u8));
        Assert.Equal("new", File.ReadAllText(_scratch["deep/new.json"]));

        File.CreateSymbolicLink(_scratch["loop"], "loop");
        Assert.Contains("loop", Assert.Throws<IOException>(() => AtomicFile.Write(_scratch["loop"], _ => { })).Message);
    }

    [UnixFact]
    public void A_pipe_is_written_to_and_not_replaced()
    {
        if (!OperatingSystem.IsLinux())
            return;
        using Process mkfifo = Process.Start("mkfifo", [_scratch["pipe"]]);
        mkfifo.WaitForExit();
        using FileStream reader = new(_scratch["pipe"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        AtomicFile.Write(_scratch["pipe"], stream => stream.WriteByte(7));
        Assert.Equal(0, new FileInfo(_scratch["pipe"]).Length);
        Assert.Equal(7, reader.ReadByte());
    }

    [UnixFact]
    public void An_output_that_is_a_link_to_an_input_is_refused()
    {
        File.CreateSymbolicLink(_scratch["plan.json"], Map);
        Outcome outcome = Ddroc.Run("plan", Map, "--out", _scratch.Folder);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("would be replaced", outcome.Error);
    }

    [Fact]
    public void A_second_run_into_a_folder_in_use_is_told_so_before_it_plans()
    {
        using RecordLog firstRun = RecordLog.Open(_scratch["out/checkpoint.bin"]);
        Outcome outcome = Ddroc.Run("run", Map, "--out", _scratch["out"]);
        Assert.Equal(3, outcome.Code);
        Assert.Matches("Another run is using .*checkpoint.bin. Wait until it ends, or use another", outcome.Error);
        Assert.DoesNotContain("The patrol is", outcome.Error);
    }

    [UnixFact]
    public void Only_a_full_disk_is_told_to_free_some_space()
    {
        Directory.CreateDirectory(_scratch["out/plan.json"]);
        Outcome ontoFolder = Ddroc.Run("plan", Map, "--out", _scratch["out"]);
        Assert.Equal(3, ontoFolder.Code);
        Assert.DoesNotContain("free some space", ontoFolder.Error);

        IOException noSpace = new("No space left on device", hresult: 28);
        Assert.Contains("free some space", Failure.Of(noSpace, interrupted: false).Message);
    }
}
