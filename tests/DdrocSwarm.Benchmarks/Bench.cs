using System.Diagnostics;

namespace DdrocSwarm.Benchmarks;

/// <summary>Repeated measurements, shown as their median and range.</summary>
internal sealed class Sample(IEnumerable<double> values)
{
    private readonly double[] _sorted = [.. values.Order()];

    public double Median => _sorted[_sorted.Length / 2];

    /// <summary>The seconds that some work takes, after it has run to warm up.</summary>
    public static Sample Timing(Action work, int runs, int warmUps = 1) =>
        new([.. Enumerable.Range(0, warmUps + runs).Select(_ => Seconds(work)).ToArray().Skip(warmUps)]);

    /// <summary>The time on one thread over the time on two, from runs side by side, so that a drifting machine cancels out.</summary>
    public static Sample SpeedUp(Action<int> work, int pairs)
    {
        work(2);
        return new([.. Enumerable.Range(0, pairs).Select(_ => Seconds(() => work(1)) / Seconds(() => work(2)))]);
    }

    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public Sample Map(Func<double, double> map) => new(_sorted.Select(map));

    public override string ToString() => _sorted.Length == 1 ? $"{Median:G4}" : $"{Median:G4} ({_sorted[0]:G4} to {_sorted[^1]:G4})";
}

internal sealed record Ran(string Out, double Seconds, double Megabytes)
{
    public string Line(string start) => Out.Split('\n').First(line => line.StartsWith(start, StringComparison.Ordinal));
}

/// <summary>Where the benchmarks find their maps, their peers and the tool.</summary>
internal sealed class Bench(string reference, string tool) : IDisposable
{
    private readonly string _scratch = Directory.CreateTempSubdirectory("ddroc-").FullName;

    public string Map(string name) => Path.GetFullPath(Path.Combine(reference, "maps", name));

    public string Peer(string name) => Path.GetFullPath(Path.Combine(reference, "peers", name));

    public string Scratch(string name) => Path.Combine(_scratch, name);

    public string Streets(int sites)
    {
        File.WriteAllText(Scratch("streets.json"), $$"""{ "map": { "generator": "streets", "sites": {{sites}} } }""");
        return Scratch("streets.json");
    }

    public Ran Ddroc(string command, string input, string options = "") => Run(
        [.. tool is null ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "ddroc.dll")] : new[] { tool }, command, .. input is null ? [] : new[] { input },
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    /// <summary>Runs a whole process, which must succeed, and watches its peak memory.</summary>
    public Ran Run(params string[] command)
    {
        long start = Stopwatch.GetTimestamp(), peak = 0;
        using Process process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = _scratch, RedirectStandardOutput = true, RedirectStandardError = true });
        (Task<string> output, Task<string> error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (!process.WaitForExit(100))
            peak = Math.Max(peak, Peak(process));
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return process.ExitCode == 0 ? new Ran(output.Result, seconds, peak / 1e6)
            : throw new InvalidOperationException($"{string.Join(' ', command)}: {output.Result}{error.Result}");
    }

    public void Dispose() => Directory.Delete(_scratch, recursive: true);

    private static long Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
