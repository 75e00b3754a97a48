using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace DdrocSwarm.Benchmarks;

/// <summary>A finished process's standard output, its time from start to exit, and its peak memory.</summary>
internal sealed record ProcessResult(string Out, double Seconds, double Megabytes)
{
    private const int PollMilliseconds = 100;

    /// <summary>What it wrote to standard error.</summary>
    public string Error { get; private init; }

    /// <summary>The processor time that it had used when last looked at, shortly before its end.</summary>
    public double CpuSeconds { get; private init; }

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
        double cpuSeconds = 0;
        while (!process.WaitForExit(PollMilliseconds))
        {
            (long bytes, double cpu) = UsageOf(process);
            peakBytes = Math.Max(peakBytes, bytes);
            cpuSeconds = Math.Max(cpuSeconds, cpu);
        }
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{string.Join(' ', command)}: {output.Result}{error.Result}");
        return new ProcessResult(output.Result, seconds, peakBytes / 1e6)
        {
            Error = error.Result,
            CpuSeconds = cpuSeconds,
        };
    }

    /// <summary>The first line of the output that starts with some words.</summary>
    public string Line(string start) => Out.Split('\n').First(line => line.StartsWith(start, StringComparison.Ordinal));

    /// <summary>One of the numbers of an output that holds nothing else.</summary>
    public double Number(int index) => double.Parse(Out.Split(' ')[index], CultureInfo.InvariantCulture);

    private static (long PeakBytes, double CpuSeconds) UsageOf(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return (0, 0);
        }
    }
}
