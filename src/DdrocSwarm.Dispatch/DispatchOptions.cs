using System.Net;

namespace DdrocSwarm.Dispatch;

/// <summary>Which vehicles to drive, and how. The defaults are those of the command line.</summary>
public sealed record DispatchOptions
{
    /// <summary>The broker, as <c>mqtt://HOST:PORT</c> or <c>mqtts://HOST:PORT</c>. A dry run needs none.</summary>
    public Uri? Broker { get; init; }

    /// <summary>Each vehicle as <c>MAKER/SERIAL</c>, one for each robot of the plan and in its order.</summary>
    public IReadOnlyList<string> Vehicles { get; init; } = [];

    /// <summary>The levels of a topic that come before the maker.</summary>
    public string TopicPrefix { get; init; } = "uagv/v2";

    /// <summary>The vehicles' name for the map; null for each site's level, or <c>map</c> if there are none.</summary>
    public string? MapId { get; init; }

    /// <summary>The type of an action to run at every site on which an incident can fall; null for none.</summary>
    public string? Action { get; init; }

    /// <summary>How many nodes ahead of a vehicle are released. Whoever reads the broker sees that far.</summary>
    public int Release { get; init; } = 3;

    /// <summary>How many moves each vehicle makes; null to go on until cancelled.</summary>
    public long? Moves { get; init; }

    /// <summary>Fixes the routes, for tests; null draws them from the system's cryptographic generator.</summary>
    public long? Seed { get; init; }

    /// <summary>The names of the sites at which vehicles charge.</summary>
    public IReadOnlyList<string> Docks { get; init; } = [];

    /// <summary>The charge, in percent, below which a vehicle goes to the nearest dock.</summary>
    public double LowBattery { get; init; } = 20;

    /// <summary>
    /// How long a vehicle may be silent or held up before the others take its sites. The default allows for the 30
    /// seconds that the standard lets pass between two states.
    /// </summary>
    public TimeSpan LostAfter { get; init; } = TimeSpan.FromSeconds(45);

    /// <summary>The user name and password for the broker. Printing the options shows neither.</summary>
    public NetworkCredential? Credential { get; init; }

    /// <summary>The PEM file of the authority that signs the broker's certificate; null for the system's.</summary>
    public string? TlsAuthority { get; init; }

    /// <summary>The PEM file of the client certificate, if the broker asks for one.</summary>
    public string? TlsCertificate { get; init; }

    /// <summary>The PEM file of that certificate's key; null if it is in the same file.</summary>
    public string? TlsKey { get; init; }

    /// <summary>Whether <c>mqtt://</c> may be used beyond this machine, where others can read the routes.</summary>
    public bool AllowPlainMqtt { get; init; }

    /// <summary>The CSV file to which each visit is appended; null for none.</summary>
    public string? VisitsFile { get; init; }

    /// <summary>How long to wait for an answer before trying again. Other short waits are multiples of it.</summary>
    internal TimeSpan RetryInterval { get; init; } = TimeSpan.FromSeconds(1);
}
