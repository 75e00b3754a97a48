using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using DdrocSwarm.Simulation;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The one table of options. The command line, scenario files, the schema and the manual all follow it.</summary>
internal static class ScenarioOptions
{
    private static readonly string[][] Exclusive = [["radius", "worst", "history"], ["nominal", "history"], ["precision", "replications"]];

    /// <summary>The adversaries that have names. Any other word is the path of a weights file.</summary>
    public static ImmutableArray<string> Adversaries { get; } = ["worst", "saddle", "nominal", "random", "switching", "adaptive"];

    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Planning, "map", "FILE", "The map, in place of the scenario's.", (s, text, folder) => s with { Map = MapSources.File(PathIn(folder, text)) })
        {
            ParseJson = (s, value, _) => value.Kind == JsonValueKind.Object ? s with { Map = MapSources.FromJson(value) } : null,
        },
        Several(Planning, "radius", "D", "Size of the ball: a site may get 1 + D times its nominal share of incidents. Default: 3.",
            (text, _) => Number(text, radius => radius >= 0, "a finite radius of 0 or more"), (s, radii) => s with { Radius = radii }),
        Several(Planning, "worst", "C", "Guard the mean of the worst C sites, or all; the radius is then sites/C - 1.",
            (text, _) => Is(text, "all") ? Scenario.AllSites : Number(text, worst => worst >= 1, "a number of sites from 1 up, or all"),
            (s, worst) => s with { Worst = worst }),
        new(Planning, "nominal", "FILE", "Site weights for the nominal distribution of incidents. Default: uniform.",
            (s, text, folder) => s with { Nominal = Is(text, "uniform") ? null : WeightsIn(PathIn(folder, text)) })
        {
            ParseJson = (s, value, _) => InlineWeights(value) is { } weights ? s with { Nominal = weights } : null,
        },
        new(Planning, "history", "FILE", "Past incidents, as a log or as counts, which set the nominal distribution and the radius.",
            (s, text, folder) => s with { History = PathIn(folder, text) }),
        new(Planning, "confidence", "P", "The chance that the ball from a history holds the true distribution. Default: 0.95.",
            (s, text, _) => s with { Confidence = Share(text, "0.95") }),
        new(Planning, "patrol", "auto|reversible|directed|heading",
            "The family of chains. Default: auto, which is reversible on a two-way map in steps, else heading.",
            (s, text, _) => s with { Patrol = ChoiceOrAuto<PatrolKind>(text) }),
        new(Planning, "visits", "uniform|free|FILE", "The share of moves that end at each site. Default: uniform if reversible, else free.",
            (s, text, folder) => s with
            {
                Visits = Is(text, "uniform")
                    ? new(Visits.Uniform, null)
                    : Is(text, "free") ? new(Visits.Free, null) : new(null, WeightsIn(PathIn(folder, text))),
            })
        {
            ParseJson = (s, value, _) => InlineWeights(value) is { } weights ? s with { Visits = new(null, weights) } : null,
        },
        Several(Planning, "randomness", "E", "For directed and heading patrols: each of k ways on has probability at least E/k. Default: 0.1.",
            (text, _) => Fraction(text), (s, floors) => s with { Randomness = floors }),
        new(Planning, "stay", "TIME|none", "How long a stay at a site takes, or none for no stays. Default: 1.",
            (s, text, _) => s with { Stay = new(Is(text, "none") ? null : Duration(text, Limits.Time)) }),
        new(Planning, "method", "newton|dual", "Solve the value-at-risk form, or the smooth dual form. Default: newton.",
            (s, text, _) => s with { Method = Choice<SolveMethod>(text) }),
        new(Planning, "gap", "G", "The relative gap to certify. Default: 1e-6.", (s, text, _) => s with { Gap = Share(text, "1e-6") }),
        new(Planning, "clock", "steps|seconds", "Steps ignore the map's times. Default: seconds if the map has times or lengths.",
            (s, text, _) => s with { Clock = ChoiceOrAuto<Clock>(text) }),
        new(Planning, "speed", "M_PER_S", "Metres a second, which turns the map's lengths into times. Default: 1.",
            (s, text, _) => s with { Speed = Number(text, speed => speed > 0, "a number of metres a second above 0") }),
        new(Planning, "two-way", "", "Use every link both ways, at the shorter time.", (s, text, _) => s with { TwoWay = Flag(text) }),
        new(Planning, "largest-component", "", "Keep the largest part of the map in which every site reaches every other.",
            (s, text, _) => s with { LargestComponent = Flag(text) }),
        Several(Planning, "robots", "N", "The size of the team. Default: 1.",
            (text, _) => Count(text, Limits.Robots), (s, fleets) => s with { Robots = fleets }),
        new(Planning, "team", "auto|shared|zones", "One chain for all robots, or a zone each. Default: auto, which takes the better.",
            (s, text, _) => s with { Team = ChoiceOrAuto<TeamKind>(text) }),
        new(Planning, "attack", "TIME", "How long a watching intruder needs. Default: the worst-case delay.",
            (s, text, _) => s with { Attack = Duration(text) }),
        new(Planning, "breakdowns", "ROBOT:AT[:BACK],...", "Robots, counted from 0, that drop out at a virtual time and may come back. Default: none.",
            (s, text, _) => s with { Breakdowns = Is(text, "none") ? [] : List(text, Breakdown) })
        {
            ParseJson = (s, value, _) => s with { Breakdowns = [.. value.List(BreakdownFrom)] },
        },
        new(Planning, "chain", "FILE", "For evaluate and run: a transition matrix from elsewhere, in place of a design.",
            (s, text, folder) => s with { Chain = PathIn(folder, text) }),
        new(Planning, "target-delay", "TIME", "For sweep: find the smallest fleet whose worst-case delay is at most this.",
            (s, text, _) => s with { TargetDelay = Duration(text) }),

        new(Simulating, "seed", "N", "Fixes every random draw. Default: 1.", (s, text, _) => s with { Seed = Whole(text, long.MinValue, long.MaxValue) }),
        Several(Simulating, "adversary", "LIST", "Any of worst, saddle, nominal, random, switching, adaptive and weights files. Default: worst,nominal.",
            Adversary, (s, adversaries) => s with { Adversary = adversaries }),
        new(Simulating, "precision", "P", "Replicate until each 95% interval is within this share of its mean. Default: 0.01.",
            (s, text, _) => s with { Precision = Share(text, "0.01") }),
        new(Simulating, "replications", "N", "Run this many replications instead of aiming at a precision.",
            (s, text, _) => s with { Replications = Count(text) }),
        new(Simulating, "horizon", "TIME", "The virtual time of one replication. Default: chosen from the plan.",
            (s, text, _) => s with { Horizon = Duration(text) }),
        new(Simulating, "rate", "PER_TIME", "Each adversary's incidents a step or second, or such as 3/h. Default: chosen from the plan.",
            (s, text, _) => s with { Rate = Rate(text) }),
        new(Simulating, "threads", "N", "The most threads to use; it never changes a result. Default: all cores.",
            (s, text, _) => s with { Threads = Count(text, 4_096) }),
        new(Simulating, "resume", "", "Go on from the last checkpoint in the output folder.", (s, text, _) => s with { Resume = Flag(text) }),

        new(Cluster, "listen", "HOST:PORT", "Coordinate workers from this address. Default: simulate on this machine.",
            (s, text, _) => s with { Listen = Address(text) }),
        new(Cluster, "workers", "N", "Start once this many workers have joined. Default: 1.", (s, text, _) => s with { Workers = Count(text, 10_000) }),
        new(Cluster, "placement", "replications|robots", "What is spread over the workers. Default: replications.",
            (s, text, _) => s with { Placement = Choice<PlacementChoice>(text) }),
        new(Cluster, "worker-timeout", "TIME", "How long a coordinator waits for workers, or a worker for its coordinator. Default: 60s.",
            (s, text, _) => s with { WorkerTimeout = Duration(text, 1e6) }),
        new(Cluster, "give-up-after", "TIME", "How long a machine may be silent before it is given up. Default: 15s.",
            (s, text, _) => s with { GiveUpAfter = Duration(text, 1e6) }),
        new(Cluster, "tls-certificate", "FILE", "This machine's certificate, for mutual TLS.",
            (s, text, folder) => s with { TlsCertificate = PathIn(folder, text) }),
        new(Cluster, "tls-key", "FILE", "The private key of that certificate.", (s, text, folder) => s with { TlsKey = PathIn(folder, text) }),
        new(Cluster, "tls-authority", "FILE", "The certificate of the authority that signs the cluster's certificates.",
            (s, text, folder) => s with { TlsAuthority = PathIn(folder, text) }),

        new(Output, "name", "TEXT", "The title of the report. Default: the input's name.", (s, text, _) => s with { Name = Filled(text) }),
        new(Output, "out", "DIR", "The folder for the files. Default: out/<input name>.", (s, text, folder) => s with { Out = PathIn(folder, text) }),
        new(Output, "log-file", "FILE", "Also write the log to this file.", (s, text, folder) => s with { LogFile = PathIn(folder, text) }),
        new(Output, "json", "", "Print the results as JSON.", (s, text, _) => s with { Json = Flag(text) }),
        new(Output, "moves", "N", "For route: how many moves to sample for each robot. Default: 100.",
            (s, text, _) => s with { Moves = Whole(text, 1, 1_000_000_000_000) }),
    ];

    public static ScenarioOption Named(string name) =>
        All.FirstOrDefault(option => option.Name == name.TrimStart('-'))
            ?? throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such option.");

    /// <summary>The options that cannot be set together with this one.</summary>
    public static IEnumerable<string> RivalsOf(string name) => Exclusive.Where(set => set.Contains(name)).SelectMany(set => set).Where(rival => rival != name);

    public static InputException Conflict(string first, string second) =>
        new($"{first} and {second} decide the same thing, so they exclude each other.", "Give only one of them.");

    // An option that takes a list: parted by commas in text, or as a JSON list.
    private static ScenarioOption Several<T>(
        OptionGroup group, string name, string placeholder, string help, Func<string, string, T> item, Func<Scenario, ImmutableArray<T>, Scenario> set) =>
        new(group, name, placeholder, help, (s, text, folder) => set(s, List(text, part => item(part, folder))))
        {
            ParseJson = (s, list, folder) => list.Length > 0
                ? set(s, [.. list.List(part => item(part.Word(), folder))])
                : throw list.Expected("a list of at least one value"),
        };

    // A scenario written on Windows should run elsewhere too. The command line has no folder, and its paths stay as they are.
    private static string PathIn(string folder, string path) => folder.Length == 0 ? Filled(path) : Path.Combine(folder, Filled(path).Replace('\\', '/'));

    private static string Adversary(string text, string folder)
    {
        if (Adversaries.FirstOrDefault(name => Is(text, name)) is { } named)
            return named;
        string path = PathIn(folder, text);
        return text.AsSpan().ContainsAny("./\\") || File.Exists(path) ? path : throw new InputException(
            $"{Spelling.Quote(text)} is neither an adversary nor a file; the nearest is '{Spelling.Nearest(text, Adversaries)}'.",
            $"Use {string.Join(", ", Adversaries)} or the path of a weights file.");
    }

    private static WeightsSource WeightsIn(string path) => (map, notes, removed) => WeightsFile.Read(path, map, notes, removed);

    private static WeightsSource? InlineWeights(JsonField value)
    {
        if (value.Kind != JsonValueKind.Object)
            return null;
        (NamedWeight[] weights, string place, string key) = (WeightsFile.FromJson(value), value.Place, value.Key);
        return (map, notes, removed) => WeightsFile.Arrange(weights, new SiteNames(map, removed), place, $"the scenario's '{key}'", notes);
    }

    private static Breakdown BreakdownFrom(JsonField value)
    {
        JsonMembers members = value.Members().Only("robot", "at", "back");
        return value.Locate(() => Breakdown(members["robot"].Word(), members["at"].Word(), members.Optional("back")?.Word()));
    }
}
