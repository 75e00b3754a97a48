using System.Collections.Immutable;
using DdrocSwarm.Dispatch;
using DdrocSwarm.Formats;
using static DdrocSwarm.Cli.OptionGroup;
using static DdrocSwarm.Cli.OptionText;

namespace DdrocSwarm.Cli;

/// <summary>The options that put a plan on real robots: those of dispatch and of route.</summary>
internal static class DriveOptionTable
{
    /// <summary>Under twelve days: a longer wait for a vehicle is a typing mistake.</summary>
    private const double MaxLostAfterSeconds = 1e6;

    public static ImmutableArray<ScenarioOption> Dispatch { get; } =
    [
        new(Driving, "broker", "URL")
        {
            Help = "The MQTT broker, as mqtts://HOST:PORT or mqtt://HOST:PORT.",
            Parse = (scenario, text, _) => scenario with { Broker = BrokerAddress(text) },
        },
        ScenarioOption.ForList(
            Driving, "vehicle", "MAKER/SERIAL,...",
            help: "The vehicles, one for each robot of the plan and in its order.",
            parseItem: (text, _) => NonEmpty(text),
            set: (scenario, vehicles) => scenario with { Vehicle = vehicles }),
        new(Driving, "map-id", "ID")
        {
            Help = "The vehicles' name for the map. Default: each site's level, else map.",
            Parse = (scenario, text, _) => scenario with { MapId = NonEmpty(text) },
        },
        new(Driving, "action", "TYPE")
        {
            Help = "An action for the vehicle to run at every guarded site. Default: none.",
            Parse = (scenario, text, _) => scenario with { Action = NonEmpty(text) },
        },
        new(Driving, "release", "N")
        {
            Help = "How many nodes ahead of a vehicle are released. Default: 3.",
            Parse = (scenario, text, _) => scenario with { Release = Count(text, DispatchSetup.MaxRelease) },
        },
        new(Driving, "low-battery", "PERCENT")
        {
            Help = "The charge below which a vehicle goes to a dock. Default: 20.",
            Parse = (scenario, text, _) => scenario with
            {
                LowBattery = Number(text.TrimEnd('%'), charge => charge is >= 0 and <= 100, "a percentage, such as 20"),
            },
        },
        new(Driving, "lost-after", "TIME")
        {
            Help = "How long a vehicle may be silent or held up before the others take its sites. Default: 45s.",
            Parse = (scenario, text, _) => scenario with { LostAfter = Duration(text, MaxLostAfterSeconds) },
        },
        new(Driving, "topic-prefix", "TEXT")
        {
            Help = "The levels of a topic before the maker. Default: uagv/v2.",
            Parse = (scenario, text, _) => scenario with { TopicPrefix = NonEmpty(text) },
        },
        new(Driving, "broker-user", "NAME")
        {
            Help = "The user name for the broker.",
            Parse = (scenario, text, _) => scenario with { BrokerUser = NonEmpty(text) },
        },
        new(Driving, "password-file", "FILE")
        {
            Help = "A file whose first line is that user's password. Default: the variable DDROC_MQTT_PASSWORD.",
            Parse = (scenario, text, folder) => scenario with { PasswordFile = PathIn(folder, text) },
        },
        new(Driving, "allow-plain-mqtt")
        {
            Help = "Allow mqtt:// beyond this machine, where others can read the routes.",
            Parse = (scenario, text, _) => scenario with { AllowPlainMqtt = Flag(text) },
        },
        new(Driving, "dry-run")
        {
            Help = "Print each vehicle's first order, and send nothing.",
            Parse = (scenario, text, _) => scenario with { DryRun = Flag(text) },
        },
    ];

    public static ImmutableArray<ScenarioOption> Route { get; } =
    [
        new(Driving, "route-format", "csv|nav2|rmf")
        {
            Help = "What route prints: CSV, Nav2's waypoint YAML, or Open-RMF patrol tasks. Default: csv.",
            Parse = (scenario, text, _) => scenario with { RouteFormat = Choice<RouteFormat>(text) },
        },
        new(Driving, "robot", "N")
        {
            Help = "The one robot, counted from 0, whose route to print. Default: all.",
            Parse = (scenario, text, _) => scenario with { Robot = (int)Integer(text, 0, int.MaxValue) },
        },
    ];

    // The error does not repeat the text, which may hold a password.
    private static Uri BrokerAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? address) && address.Scheme is "mqtt" or "mqtts"
            ? address
            : throw new InputException("This is not a broker's address.", "Use mqtts://HOST:PORT or mqtt://HOST:PORT.");
}
