using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>
/// The options of a run, from a file and the command line. Null is an option that is not set.
/// <see cref="ScenarioOptions"/> describes each.
/// </summary>
internal sealed record Scenario
{
    /// <summary>Stands for <c>all</c> in <see cref="Worst"/>, as the number of sites is not known yet.</summary>
    public const double AllSites = double.PositiveInfinity;

    /// <summary>The scenario or map file that this came from, as the user named it.</summary>
    public string? Source { get; init; }

    /// <summary>That file, whose encoding may be to blame for an error that shows only later.</summary>
    public InputFile? File { get; init; }

    /// <summary>That file's name without folder and extension, which names the default output folder.</summary>
    public string InputName =>
        Path.GetFileNameWithoutExtension(Source)?.Trim('.') is { Length: > 0 } name ? name : "scenario";

    /// <summary>Whether this is the scenario that runs when no input is given.</summary>
    public bool IsBuiltIn { get; init; }

    public string? Name { get; init; }
    public string? Description { get; init; }

    public MapSource? Map { get; init; }
    public Clock? Clock { get; init; }
    public double? Speed { get; init; }
    public bool? Directed { get; init; }
    public string? Sheet { get; init; }
    public CoordinateUnit? Coordinates { get; init; }
    public StreetNetwork? Network { get; init; }
    public int? Graph { get; init; }
    public string? VehicleType { get; init; }
    public double? LiftTime { get; init; }
    public bool? TwoWay { get; init; }
    public bool? LargestComponent { get; init; }

    public double? RobotRadius { get; init; }
    public double? Range { get; init; }
    public Position? Start { get; init; }
    public string? KeepOut { get; init; }

    public BallKind? Ball { get; init; }
    public ImmutableArray<double>? Radius { get; init; }
    public ImmutableArray<double>? Worst { get; init; }
    public WeightsSource? Nominal { get; init; }
    public string? History { get; init; }
    public double? Confidence { get; init; }
    public string? CountColumn { get; init; }
    public bool? SkipUnknown { get; init; }
    public double? MatchDistance { get; init; }

    public SiteTimes? Attack { get; init; }
    public ImmutableArray<CatchTarget>? Catch { get; init; }
    public WatchKind? Watch { get; init; }

    public SiteTimes? Dwell { get; init; }

    public SiteChances? Detection { get; init; }

    public double? Jitter { get; init; }

    public PatrolKind? Patrol { get; init; }
    public int? Memory { get; init; }
    public VisitsChoice? Visits { get; init; }
    public ImmutableArray<double>? Randomness { get; init; }
    public StayChoice? Stay { get; init; }
    public SolveMethod? Method { get; init; }
    public double? Gap { get; init; }
    public SiteTimes? Limits { get; init; }
    public bool? Bound { get; init; }

    public ImmutableArray<int>? Robots { get; init; }
    public TeamKind? Team { get; init; }
    public string? Chain { get; init; }
    public double? TargetDelay { get; init; }
    public ImmutableArray<Breakdown>? Breakdowns { get; init; }

    public long? Seed { get; init; }

    /// <summary>Each is one of <see cref="SimulationOptionTable.Adversaries"/>, or a weights file's path.</summary>
    public ImmutableArray<string>? Adversary { get; init; }
    public double? Precision { get; init; }
    public int? Replications { get; init; }
    public double? Horizon { get; init; }
    public double? Rate { get; init; }
    public int? Threads { get; init; }
    public bool? Resume { get; init; }

    public Battery? Battery { get; init; }
    public ImmutableArray<string>? Dock { get; init; }
    public double? MessageDelay { get; init; }
    public double? MessageLoss { get; init; }
    public double? Silence { get; init; }

    public string? Listen { get; init; }
    public int? Workers { get; init; }
    public PlacementChoice? Placement { get; init; }
    public string? TlsCertificate { get; init; }
    public string? TlsKey { get; init; }
    public string? TlsAuthority { get; init; }
    public double? WorkerTimeout { get; init; }
    public double? GiveUpAfter { get; init; }

    public Uri? Broker { get; init; }
    public ImmutableArray<string>? Vehicle { get; init; }
    public string? MapId { get; init; }
    public string? Action { get; init; }
    public int? Release { get; init; }
    public double? LowBattery { get; init; }
    public double? LostAfter { get; init; }
    public string? TopicPrefix { get; init; }
    public string? BrokerUser { get; init; }
    public string? PasswordFile { get; init; }
    public bool? AllowPlainMqtt { get; init; }
    public bool? DryRun { get; init; }
    public RouteFormat? RouteFormat { get; init; }
    public int? Robot { get; init; }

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

    /// <summary>
    /// Sets an option from the command line. It replaces the file's options that it excludes, but not those of the
    /// command line.
    /// </summary>
    /// <param name="name">The option's name, without dashes in front.</param>
    /// <param name="text">Its value as typed; for a flag "true", "false" or nothing.</param>
    public Scenario With(string name, string text)
    {
        ScenarioOption option = ScenarioOptions.Named(name);
        Scenario scenario = this;
        foreach (string excluded in ScenarioOptions.ExcludedBy(option.Name, Ball))
        {
            if (FromCommandLine.Contains(excluded))
                throw ScenarioOptions.Conflict($"--{excluded}", $"--{option.Name}");
            if (!FromFile.Contains(excluded))
                continue;
            scenario = scenario.Without(excluded) with
            {
                FromFile = scenario.FromFile.Remove(excluded),
                Notes = scenario.Notes.Add($"--{option.Name} replaces the scenario's '{excluded}'."),
            };
        }
        scenario = scenario with
        {
            FromFile = scenario.FromFile.Remove(option.Name),
            FromCommandLine = FromCommandLine.Add(option.Name),
        };
        return Errors.At(() => $"--{option.Name}", () => option.Parse(scenario, text, folder: ""));
    }

    /// <summary>Where an option was set, for an error that shows only once the map is known.</summary>
    public string? PlaceOf(string name)
    {
        if (FromCommandLine.Contains(name))
            return $"--{name}";
        return Source is null ? null : $"{Source}, '{name}'";
    }

    /// <summary>An error that concerns the scenario as a whole.</summary>
    public InputException Error(string cause, string remedy) => new(cause, remedy, Source);

    private Scenario Without(string name) => name switch
    {
        "radius" => this with { Radius = null },
        "worst" => this with { Worst = null },
        "nominal" => this with { Nominal = null },
        "history" => WithoutHistory(),
        "precision" => this with { Precision = null },
        "replications" => this with { Replications = null },
        _ => throw new ArgumentOutOfRangeException(nameof(name), name, "No option excludes this one."),
    };

    // The file's settings for a history go with it. Those of the command line stay, to be noted as having no effect.
    private Scenario WithoutHistory() => this with
    {
        History = null,
        Confidence = FromCommandLine.Contains("confidence") ? Confidence : null,
        CountColumn = FromCommandLine.Contains("count-column") ? CountColumn : null,
        SkipUnknown = FromCommandLine.Contains("skip-unknown") ? SkipUnknown : null,
        MatchDistance = FromCommandLine.Contains("match-distance") ? MatchDistance : null,
    };
}
