using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Where a command's files go.</summary>
internal sealed class OutputFolder
{
    private const string PlanName = "plan.json";
    private const string StoppedPlanName = "plan.stopped.json";
    private const string ResultName = "result.json";
    private const string UseAnother = "Use another --out.";

    public static readonly string[] Plans = [PlanName, StoppedPlanName];
    public static readonly string[] Results = [ResultName, "sites.csv", "report.html"];
    public static readonly string[] Comparisons = ["compare.csv", "report.html"];
    public static readonly string[] Sweeps = ["sweep.csv", "report.html"];

    private readonly string _path;
    private readonly ToolLog _log;
    private readonly List<string> _written = [];

    /// <summary>Makes the folder now, so that a bad one is found before the work and not after it.</summary>
    /// <param name="scenario">It names the folder.</param>
    /// <param name="log">Is told what is written.</param>
    /// <param name="names">The files that the command may write. None may be one that was read.</param>
    public OutputFolder(Scenario scenario, ToolLog log, string[] names)
    {
        _log = log;
        _path = scenario.Out ?? Path.Combine("out", scenario.InputName);
        foreach (string name in names)
            RequireNotAnInput(PathOf(name));
        Create();
        // A run opens its checkpoint only after planning, which is late to hear that the folder is taken.
        if (names.Contains(ResultName) && File.Exists(Checkpoint))
            RecordLog.Open(Checkpoint).Dispose();
    }

    public string Checkpoint => PathOf("checkpoint.bin");

    /// <summary>A comparison's has another name, so that it can share a folder with a simulation.</summary>
    public string CompareCheckpoint => PathOf("compare-checkpoint.bin");

    /// <summary>Whether the folder holds a plan together with the result of simulating it.</summary>
    public bool HoldsRun => File.Exists(PathOf(PlanName)) && File.Exists(PathOf(ResultName));

    public IEnumerable<string> StoredPlans => Plans.Select(PathOf).Where(File.Exists);

    public void Write(string name, Action<string> write)
    {
        _log.WithStage($"writing {name}", () => write(PathOf(name)));
        _written.Add(name);
    }

    /// <summary>Writes a plan. One that was cut short never replaces an earlier one.</summary>
    public void Write(Plan plan, bool finished)
    {
        string name = finished || !File.Exists(PathOf(PlanName)) ? PlanName : StoppedPlanName;
        Write(name, path => PlanFile.Write(plan, path));
    }

    public void Announce() => _log.Info($"Wrote {string.Join(", ", _written)} to {_path}");

    private static void RequireNotAnInput(string output)
    {
        // An output is written through its symbolic links, so it is the files behind them that must differ.
        IEnumerable<string> inputs = (InputFile.Opened.Value ?? []).Select(SymbolicLinks.Resolve);
        if (inputs.Contains(SymbolicLinks.Resolve(output), StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException(
                "This input would be replaced by an output of the same name.",
                "Rename it, or use another --out.",
                output);
        }
    }

    private string PathOf(string name) => Path.Combine(_path, name);

    private void Create()
    {
        const string CannotBeMade = "The output folder cannot be made";
        for (string? part = Path.GetFullPath(_path); part is not null; part = Path.GetDirectoryName(part))
        {
            if (File.Exists(part))
                throw new InputException($"{CannotBeMade}, because {part} is a file.", UseAnother, _path);
        }
        try
        {
            Directory.CreateDirectory(_path);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or PathTooLongException
            or DirectoryNotFoundException or FileNotFoundException)
        {
            throw new InputException($"{CannotBeMade}: {error.Message}", UseAnother, _path);
        }
    }
}
