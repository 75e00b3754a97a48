using System.Net;
using DdrocSwarm.Dispatch;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The command that drives real vehicles.</summary>
internal static class DispatchCommand
{
    private const string PasswordVariable = "DDROC_MQTT_PASSWORD";
    private const string VisitsName = "visits.csv";
    private const string ReportName = "report.html";
    private const string MapName = "measured-map.json";

    public static IEnumerable<ScenarioOption> Options() =>
    [
        .. DriveOptionTable.Dispatch,
        Reworded("dock", "The sites at which vehicles charge. Default: none."),
        Reworded("moves", "How many moves each vehicle makes. Default: until stopped."),
        Reworded("seed", "Fixes the routes, for tests. Default: the system's cryptographic generator."),
        Reworded("tls-authority", "The authority that signs the broker's certificate. Default: the system's."),
        .. CommandCatalog.Only("tls-certificate", "tls-key", "name", "out", "log-file"),
    ];

    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions();
        Plan plan = context.ReadPlan();
        DispatchOptions options = OptionsOf(scenario);
        // Bad options are found before any folder is made.
        DispatchSetup setup = new(plan, options);
        if (scenario.DryRun == true)
            return DryRun(context, setup);
        BrokerSettings.Check(options);

        OutputFolder folder = new(scenario, context.Log, [VisitsName, ReportName, MapName]);
        folder.Write(VisitsName, path => options = options with { VisitsFile = path });
        using ActorHost host = new(context.Log, node: null);
        DispatchResult result = context.Log.WithProgress(tracker => new Dispatcher(host.System)
            .DispatchAsync(plan, options, new DispatchDisplay(tracker, context.Log), context.Cancellation)
            .GetAwaiter()
            .GetResult());

        DispatchDisplay.Print(context.Terminal, result);
        folder.Write(ReportName, path => result.WriteReport(scenario.Name ?? scenario.InputName, path));
        if (result.MeasuredMap is { } map)
            folder.Write(MapName, path => MapFile.Write(map, path));
        folder.Announce();

        context.Cancellation.ThrowIfCancellationRequested();
        string[] behind = [.. result.Vehicles.Where(each => each.Moves < options.Moves).Select(each => each.Name)];
        if (behind.Length == 0)
            return ExitCode.Done;
        context.Log.Error($"The run ended without all the moves of {Text.Some(behind)}. The notes above say why.");
        return ExitCode.Unfinished;
    }

    private static ScenarioOption Reworded(string name, string help) =>
        ScenarioOptions.Named(name) with { Help = help };

    private static ExitCode DryRun(CommandContext context, DispatchSetup setup)
    {
        if (setup.Options.Broker is not null)
            BrokerSettings.For(setup.Options);
        context.Log.Notes(setup.OpeningNotes());
        context.Log.Notes(["Nothing is sent or written. Each vehicle is taken to stand on its patrol."]);
        foreach ((string topic, string json) in Dispatcher.DryRun(setup.Plan, setup.Options))
        {
            context.Log.Info($"On {topic}:");
            context.Terminal.WriteLine(json);
            context.Terminal.Out.Flush();
        }
        return ExitCode.Done;
    }

    private static DispatchOptions OptionsOf(Scenario scenario)
    {
        if (scenario is { LowBattery: not null, Dock: null })
            throw new InputException("There is no dock to go to on a low battery.", "Add --dock SITE.");
        DispatchOptions usual = new();
        return new DispatchOptions
        {
            Broker = scenario.Broker,
            Vehicles = scenario.Vehicle ?? [],
            TopicPrefix = scenario.TopicPrefix ?? usual.TopicPrefix,
            MapId = scenario.MapId,
            Action = scenario.Action,
            Release = scenario.Release ?? usual.Release,
            Moves = scenario.Moves,
            Seed = scenario.Seed,
            Docks = scenario.Dock ?? [],
            LowBattery = scenario.LowBattery ?? usual.LowBattery,
            LostAfter = scenario.LostAfter is { } seconds ? TimeSpan.FromSeconds(seconds) : usual.LostAfter,
            Credential = CredentialOf(scenario),
            TlsAuthority = scenario.TlsAuthority,
            TlsCertificate = scenario.TlsCertificate,
            TlsKey = scenario.TlsKey,
            AllowPlainMqtt = scenario.AllowPlainMqtt == true,
        };
    }

    private static NetworkCredential? CredentialOf(Scenario scenario)
    {
        string? password = scenario.PasswordFile is { } path
            ? InputFile.Open(path, stream => new StreamReader(stream).ReadLine() ?? "")
            : Environment.GetEnvironmentVariable(PasswordVariable);
        if (scenario.BrokerUser is { } user)
            return new NetworkCredential(user, password);
        if (scenario.PasswordFile is not null || !string.IsNullOrEmpty(password))
            throw new InputException("There is a password, but no user.", "Add --broker-user NAME.");
        return null;
    }
}
