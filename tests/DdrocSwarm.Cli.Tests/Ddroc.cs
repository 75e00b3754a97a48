using System.Diagnostics;
using System.Text;

namespace DdrocSwarm.Cli.Tests;

internal sealed record Outcome(int Code, string Out, string Error);

/// <summary>
/// The tool as a real process. Waits end on what it says or does; the deadline only keeps a fault from hanging the
/// tests.
/// </summary>
internal sealed class Ddroc : IDisposable
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(4);

    private readonly Process _process;
    private readonly Task<string> _out;
    private readonly StringBuilder _error = new();

    /// <summary>Starts the tool in a folder, after any given shell commands.</summary>
    public Ddroc(string folder, string[] args, string shell = null)
    {
        string[] command = ["dotnet", Path.Combine(AppContext.BaseDirectory, "ddroc.dll"), .. args];
        if (shell is not null)
            command = ["bash", "-c", $"{shell}; exec \"$@\"", "bash", .. command];
        _process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        _out = _process.StandardOutput.ReadToEndAsync();
    }

    /// <summary>Runs the tool within this process, which is quicker where the process itself does not matter.</summary>
    public static Outcome Run(params string[] args)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        int code = Tool.Run(args, new Terminal(output, error), default);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public static string Shipped(string name) => Path.Combine(AppContext.BaseDirectory, "sim-configs", name);

    /// <summary>The shell command that holds the tool's heap to a size, as a container's limit does.</summary>
    public static string HeapLimit(int mebibytes) => $"export DOTNET_GCHeapHardLimit=0x{mebibytes << 20:x}";

    public static long LengthOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>
    /// Blocks until a file has reached a length. An await could go on too late, since other tests keep the thread pool
    /// busy.
    /// </summary>
    public static void WaitForLength(string path, long length)
    {
        TaskCompletionSource reached = new();
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(path)).FullName;
        using FileSystemWatcher watcher = new(folder) { NotifyFilter = NotifyFilters.Size | NotifyFilters.LastWrite };
        watcher.Changed += (_, _) => CheckLength();
        watcher.EnableRaisingEvents = true;
        CheckLength();
        Assert.True(reached.Task.Wait(Deadline), $"{path} never reached {length} bytes.");

        void CheckLength()
        {
            if (LengthOf(path) >= length)
                reached.TrySetResult();
        }
    }

    /// <summary>Reads standard error up to the next line with the given words, and returns that line.</summary>
    public async Task<string> Says(string words)
    {
        while (await _process.StandardError.ReadLineAsync().WaitAsync(Deadline) is { } line)
        {
            _error.AppendLine(line);
            if (line.Contains(words, StringComparison.Ordinal))
                return line;
        }
        throw new InvalidOperationException($"The tool ended without saying '{words}':\n{_error}");
    }

    /// <summary>The same, for a line that ends in an address.</summary>
    public async Task<string> SaysAddress(string words) => (await Says(words)).Split(' ')[^1];

    /// <summary>Reads a coordinator's standard error until it has given up this very worker.</summary>
    public async Task GivesUp(Ddroc worker) => await Says($"Gave up worker {await worker.SaysAddress("Joining")}:");

    public async Task<Outcome> Ends(int code)
    {
        _error.Append(await _process.StandardError.ReadToEndAsync().WaitAsync(Deadline));
        await _process.WaitForExitAsync().WaitAsync(Deadline);
        Assert.True(code == _process.ExitCode, $"Expected exit {code}, but got {_process.ExitCode}:\n{_error}");
        return new Outcome(code, await _out, _error.ToString());
    }

    public void Signal(string name)
    {
        using Process kill = Process.Start("bash", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
        Assert.Equal(0, kill.ExitCode);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
