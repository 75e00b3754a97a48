using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>The options of a run, from a file and the command line. Null is an option that is not set; <see cref="ScenarioOptions"/> describes each.</summary>
internal sealed record Scenario
{
    /// <summary>Stands for <c>all</c> in <see cref="Worst"/>, as the number of sites is not known yet.</summary>
    public const double AllSites = double.PositiveInfinity;

    /// <summary>The scenario or map file that this came from, as the user named it.</summary>
    public string? Source { get; init; }

    /// <summary>The name of that file without its folder and extension, which names the default output folder.</summary>
    public string InputName => Path.GetFileNameWithoutExtension(Source)?.Trim('.') is { Length: > 0 } name ? name : "scenario";

    public string? Name { get; init; }
    public string? Description { get; init; }
    public MapSource? Map { get; init; }

    public ImmutableArray<double>? Radius { get; init; }
    public ImmutableArray<double>? Worst { get; init; }
    public WeightsSource? Nominal { get; init; }
    public string? History { get; init; }
    public double? Confidence { get; init; }
    public PatrolKind? Patrol { get; init; }
    public VisitsChoice? Visits { get; init; }
    public ImmutableArray<double>? Randomness { get; init; }
    public StayChoice? Stay { get; init; }
    public SolveMethod? Method { get; init; }
    public double? Gap { get; init; }
    public Clock? Clock { get; init; }
    public double? Speed { get; init; }
    public bool? TwoWay { get; init; }
    public bool? LargestComponent { get; init; }
    public ImmutableArray<int>? Robots { get; init; }
    public TeamKind? Team { get; init; }
    public double? Attack { get; init; }
    public string? Chain { get; init; }
    public double? TargetDelay { get; init; }
    public ImmutableArray<Breakdown>? Breakdowns { get; init; }

    public long? Seed { get; init; }

    /// <summary>Each is one of <see cref="ScenarioOptions.Adversaries"/>, in lower case, or else the path of a weights file.</summary>
    public ImmutableArray<string>? Adversary { get; init; }
    public double? Precision { get; init; }
    public int? Replications { get; init; }
    public double? Horizon { get; init; }
    public double? Rate { get; init; }
    public int? Threads { get; init; }
    public bool? Resume { get; init; }

    public string? Listen { get; init; }
    public int? Workers { get; init; }
    public PlacementChoice? Placement { get; init; }
    public string? TlsCertificate { get; init; }
    public string? TlsKey { get; init; }
    public string? TlsAuthority { get; init; }
    public double? WorkerTimeout { get; init; }
    public double? GiveUpAfter { get; init; }

    public string? Out { get; init; }
    public string? LogFile { get; init; }
    public bool? Json { get; init; }
    public long? Moves { get; init; }

    /// <summary>What the user should hear about how the options were read.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>The names of the options that the file set, and that still stand.</summary>
    public ImmutableArray<string> FromFile { get; init; } = [];

    /// <summary>The names of the options set by <see cref="With"/>.</summary>
    public ImmutableArray<string> FromCommandLine { get; private init; } = [];

    /// <summary>Sets an option from the command line. It replaces those of the file that it excludes, but not others of the command line.</summary>
    /// <param name="name">The option's name, without dashes in front.</param>
    /// <param name="text">Its value as typed; for a flag "true", "false" or nothing.</param>
    public Scenario With(string name, string text)
    {
        ScenarioOption option = ScenarioOptions.Named(name);
        Scenario scenario = this;
        foreach (string rival in ScenarioOptions.RivalsOf(option.Name))
        {
            if (FromCommandLine.Contains(rival))
                throw ScenarioOptions.Conflict($"--{rival}", $"--{option.Name}");
            if (FromFile.Contains(rival))
            {
                string note = $"--{option.Name} replaces the scenario's '{rival}'.";
                scenario = scenario.Without(rival) with { FromFile = scenario.FromFile.Remove(rival), Notes = scenario.Notes.Add(note) };
            }
        }
        scenario = scenario with { FromFile = scenario.FromFile.Remove(option.Name), FromCommandLine = FromCommandLine.Add(option.Name) };
        return Errors.At(() => $"--{option.Name}", () => option.Parse(scenario, text, ""));
    }

    /// <summary>Where an option was set, for an error that shows only once the map is known.</summary>
    public string? PlaceOf(string name) => FromCommandLine.Contains(name) ? $"--{name}" : Source is null ? null : $"{Source}, '{name}'";

    private Scenario Without(string name) => name switch
    {
        "radius" => this with { Radius = null },
        "worst" => this with { Worst = null },
        "nominal" => this with { Nominal = null },
        "history" => this with { History = null, Confidence = FromCommandLine.Contains("confidence") ? Confidence : null },
        "precision" => this with { Precision = null },
        "replications" => this with { Replications = null },
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "No option excludes this one."),
    };
}
