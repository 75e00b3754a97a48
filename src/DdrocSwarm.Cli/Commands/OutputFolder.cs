using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Where a command's files go.</summary>
internal sealed class OutputFolder
{
    private readonly string _path;
    private readonly List<string> _written = [];

    /// <summary>Makes the folder now, so that a bad one is found before the work and not after it.</summary>
    public OutputFolder(Scenario scenario)
    {
        _path = scenario.Out ?? Path.Combine("out", scenario.InputName);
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

    public void Write(string name, Action<string> write)
    {
        write(Path.Combine(_path, name));
        _written.Add(name);
    }

    /// <summary>Writes a plan. One that was cut short never replaces an earlier one.</summary>
    public void Write(Plan plan, bool finished) =>
        Write(finished || !File.Exists(Path.Combine(_path, "plan.json")) ? "plan.json" : "plan.stopped.json", path => PlanFile.Write(plan, path));

    public void Announce(Journal journal) => journal.Say($"Wrote {string.Join(", ", _written)} to {_path}");
}
