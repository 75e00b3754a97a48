using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using MQTTnet;

namespace DdrocSwarm.Dispatch.Tests;

/// <summary>A test that needs what <c>.ci/install-peers</c> installs.</summary>
internal sealed class PeerFactAttribute : FactAttribute
{
    public PeerFactAttribute()
    {
        if (Peers.Folder is null)
            Skip = "It needs mosquitto and the virtual vehicle; set DDROC_PEERS=$(.ci/install-peers) to run it.";
    }
}

/// <summary>
/// Mosquitto and virtual vehicles of vda-5050-lib, as processes on 127.0.0.1. The dispatcher talks to them under
/// another topic prefix, through a relay that records its messages and can tamper with those of both sides.
/// </summary>
internal sealed class Peers : IDisposable
{
    public const string Prefix = "relay/v2";

    private const string VehiclePrefix = "uagv/v2";

    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, Process> _processes = [];
    private readonly IMqttClient _relay = new MqttClientFactory().CreateMqttClient();

    public Peers() => _relay.ApplicationMessageReceivedAsync += received => RelayAsync(received.ApplicationMessage);

    public static string Folder => Environment.GetEnvironmentVariable("DDROC_PEERS");

    public int Port { get; } = MockFleet.FreePort();

    /// <summary>Turns a message, given with the end of its topic such as "0/state", into those that arrive.</summary>
    public Func<string, JsonNode, JsonNode[]> Tamper { get; set; }

    public ConcurrentQueue<(string Kind, JsonNode Message)> Seen { get; } = new();

    public IEnumerable<JsonNode> All(string kind) => Seen.Where(each => each.Kind == kind).Select(each => each.Message);

    public static void AssertValid(string version, string schemaName, IEnumerable<JsonNode> messages)
    {
        BuildOptions options = new() { SchemaRegistry = new SchemaRegistry() };
        Load("common");
        JsonSchema schema = Load(schemaName);
        Assert.NotEmpty(messages);
        Assert.All(messages, message => Assert.True(IsValid(message), message.ToJsonString()));

        // The header is in another file of the schema, so this shows that it was read too.
        JsonNode headless = messages.First().DeepClone();
        headless.AsObject().Remove("headerId");
        Assert.False(IsValid(headless));

        JsonSchema Load(string name) =>
            JsonSchema.FromFile(Path.Combine(Folder, "schema", version, $"{name}.schema.json"), options);

        bool IsValid(JsonNode message) => schema
            .Evaluate(JsonSerializer.SerializeToElement(message), new() { RequireFormatValidation = true }).IsValid;
    }

    public async Task StartBrokerAsync(string moreSettings = "")
    {
        // As root, mosquitto would change to a user who cannot read the test's files.
        string settings = $"user {Environment.UserName}\nallow_anonymous true\nset_tcp_nodelay true\n"
            + $"listener {Port} 127.0.0.1\n{moreSettings}";
        Process broker = Start("broker", Path.Combine(Folder, "mosquitto"), "-c", _scratch.Write("conf", settings));
        while (await broker.StandardError.ReadLineAsync().WaitAsync(LiveRun.Deadline) is { } line)
        {
            if (line.EndsWith(" running", StringComparison.Ordinal))
                break;
        }
        _ = broker.StandardError.ReadToEndAsync();
        await _relay.TryDisconnectAsync();
        await _relay.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", Port).Build());
        foreach (string topic in (string[])["order", "instantActions"])
            await _relay.SubscribeAsync($"{Prefix}/test/+/{topic}");
        foreach (string topic in (string[])["state", "connection"])
            await _relay.SubscribeAsync($"{VehiclePrefix}/test/+/{topic}");
    }

    public void StartVehicle(int serial, int site)
    {
        (double x, double y) = Plans.Yard.Positions[site];
        string script = Path.Combine(Folder, "vehicle.js");
        Process vehicle = Start(
            $"{serial}", "node", script, $"{Port}", $"{serial}", Plans.Yard.Sites[site], $"{x}", $"{y}", "1000");
        _ = vehicle.StandardError.ReadToEndAsync();
    }

    /// <summary>Kills "broker", or the vehicle with a serial number.</summary>
    public void Kill(string name)
    {
        _processes.Remove(name, out Process process);
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    /// <summary>Sends a vehicle an instant action behind the dispatcher's back, as an operator's panel would.</summary>
    public Task ActAsync(int serial, string type, params (string Key, object Value)[] parameters)
    {
        var actionParameters = parameters.Select(each => new { key = each.Key, value = each.Value });
        object[] actions =
            [new { actionType = type, actionId = Guid.NewGuid(), blockingType = "HARD", actionParameters }];
        var message = new
        {
            headerId = 0,
            timestamp = DateTime.UtcNow,
            version = "2.0.0",
            manufacturer = "test",
            serialNumber = $"{serial}",
            actions,
            instantActions = actions,
        };
        string topic = $"{VehiclePrefix}/test/{serial}/instantActions";
        return _relay.PublishStringAsync(topic, JsonSerializer.Serialize(message));
    }

    public void Dispose()
    {
        _relay.Dispose();
        foreach (string name in _processes.Keys.ToArray())
            Kill(name);
        _scratch.Dispose();
    }

    private Process Start(string name, string program, params string[] arguments) =>
        _processes[name] = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true });

    private async Task RelayAsync(MqttApplicationMessage received)
    {
        string[] levels = received.Topic.Split('/');
        string ending = $"{levels[^2]}/{levels[^1]}";
        string prefix = received.Topic.StartsWith(Prefix, StringComparison.Ordinal) ? VehiclePrefix : Prefix;
        JsonNode message = JsonNode.Parse(received.ConvertPayloadToString());
        Seen.Enqueue((levels[^1], message.DeepClone()));
        foreach (JsonNode arriving in Tamper?.Invoke(ending, message) ?? [message])
            await _relay.PublishStringAsync($"{prefix}/test/{ending}", arriving.ToJsonString());
    }
}
