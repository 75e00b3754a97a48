using System.Collections.Immutable;
using DdrocSwarm.Simulation;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that spread planning and simulation over several machines.</summary>
internal static class ClusterOptionTable
{
    /// <summary>Far more than one coordinator can serve, so a larger number is a typing mistake.</summary>
    private const int MaxWorkers = 10_000;

    /// <summary>Under twelve days, which still fits a timer that counts milliseconds in 32 bits.</summary>
    private const double MaxWaitSeconds = 1e6;

    public static ImmutableArray<ScenarioOption> All { get; } =
    [
        new(Cluster, "listen", "HOST:PORT")
        {
            Help = "Coordinate workers from this address. Default: work on this machine alone.",
            Parse = (scenario, text, _) => scenario with { Listen = Address(text) },
        },
        new(Cluster, "workers", "N")
        {
            Help = "Start once this many workers have joined. Default: 1.",
            Parse = (scenario, text, _) => scenario with { Workers = Count(text, MaxWorkers) },
        },
        new(Cluster, "placement", "replications|robots")
        {
            Help = "What is spread over the workers. Default: replications.",
            Parse = (scenario, text, _) => scenario with { Placement = Choice<PlacementChoice>(text) },
        },
        new(Cluster, "worker-timeout", "TIME")
        {
            Help = "How long a coordinator waits for workers, or a worker for its coordinator. Default: 60s.",
            Parse = (scenario, text, _) => scenario with { WorkerTimeout = Duration(text, MaxWaitSeconds) },
        },
        new(Cluster, "give-up-after", "TIME")
        {
            Help = "How long a machine may be silent before it is given up. Default: 15s.",
            Parse = (scenario, text, _) => scenario with { GiveUpAfter = Duration(text, MaxWaitSeconds) },
        },
        new(Cluster, "tls-certificate", "FILE")
        {
            Help = "This machine's certificate, for mutual TLS.",
            Parse = (scenario, text, folder) => scenario with { TlsCertificate = PathIn(folder, text) },
        },
        new(Cluster, "tls-key", "FILE")
        {
            Help = "The private key of that certificate.",
            Parse = (scenario, text, folder) => scenario with { TlsKey = PathIn(folder, text) },
        },
        new(Cluster, "tls-authority", "FILE")
        {
            Help = "The certificate of the authority that signs the cluster's certificates.",
            Parse = (scenario, text, folder) => scenario with { TlsAuthority = PathIn(folder, text) },
        },
    ];
}
