using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Where a command's files go.</summary>
internal sealed class OutputFolder
{
    public static readonly string[] Plans = ["plan.json", "plan.stopped.json"],
    Results = ["result.json", "sites.csv", "report.html"], Sweeps = ["sweep.csv", "report.html"];

    private readonly string _path;
    private readonly List<string> _written = [];

    /// <summary>Makes the folder now, so that a bad one is found before the work and not after it. No file to be written may be one that was read.</summary>
    public OutputFolder(Scenario scenario, string[] names)
    {
        _path = scenario.Out ?? Path.Combine("out", scenario.InputName);
        if (names.FirstOrDefault(name =>
            InputFile.Opened.Value?.Contains(Path.GetFullPath(Path.Combine(_path, name)), StringComparer.OrdinalIgnoreCase) == true) is { } input)
            throw new InputException("This input would be replaced by an output of the same name.",
                "Rename it, or use another --out.", Path.Combine(_path, input));
        for (string? part = Path.GetFullPath(_path); part is not null; part = Path.GetDirectoryName(part))
        {
            if (File.Exists(part))
                throw new InputException($"The output folder cannot be made, because {part} is a file.", "Use another --out.", _path);
        }
        try
        {
            Directory.CreateDirectory(_path);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or DirectoryNotFoundException or FileNotFoundException or PathTooLongException)
        {
            throw new InputException($"The output folder cannot be made: {error.Message}", "Use another --out.", _path);
        }
    }

    public string Checkpoint => Path.Combine(_path, "checkpoint.bin");

    /// <summary>Whether the folder holds a plan together with the result of simulating it.</summary>
    public bool HoldsRun => File.Exists(Path.Combine(_path, "plan.json")) && File.Exists(Path.Combine(_path, "result.json"));

    public void Write(string name, Action<string> write)
    {
        write(Path.Combine(_path, name));
        _written.Add(name);
    }

    /// <summary>Writes a plan. One that was cut short never replaces an earlier one.</summary>
    public void Write(Plan plan, bool finished) =>
        Write(finished || !File.Exists(Path.Combine(_path, "plan.json")) ? "plan.json" : "plan.stopped.json", path => PlanFile.Write(plan, path));

    public void Announce(ToolLog log) => log.Info($"Wrote {string.Join(", ", _written)} to {_path}");
}
