using System.Diagnostics;
using System.Globalization;

namespace DdrocSwarm.Benchmarks;

/// <summary>A finished process's standard output, its time from start to exit, and its peak memory.</summary>
internal sealed record ProcessResult(string Out, double Seconds, double Megabytes)
{
    private const int PollMilliseconds = 100;

    /// <summary>Runs a whole process, which must succeed.</summary>
    public static ProcessResult Run(string folder, string[] command)
    {
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(PollMilliseconds))
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{string.Join(' ', command)}: {output.Result}{error.Result}");
        return new ProcessResult(output.Result, seconds, peakBytes / 1e6);
    }

    /// <summary>The first line of the output that starts with some words.</summary>
    public string Line(string start) => Out.Split('\n').First(line => line.StartsWith(start, StringComparison.Ordinal));

    /// <summary>One of the numbers of an output that holds nothing else.</summary>
    public double Number(int index) => double.Parse(Out.Split(' ')[index], CultureInfo.InvariantCulture);

    private static long PeakBytes(Process process)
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
