using System.Text.Json.Nodes;
using DdrocSwarm.Cli.Tests;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Dispatch.VehicleCondition;

namespace DdrocSwarm.Dispatch.Tests;

/// <summary>Against a broker and a vehicle that others wrote. They run in real time, so only order is tested.</summary>
public sealed class PeerTests : IDisposable
{
    private readonly Peers _peers = new();
    private readonly Scratch _scratch = new();

    public void Dispose()
    {
        _peers.Dispose();
        _scratch.Dispose();
    }

    [PeerFact]
    public async Task Three_vehicles_make_hundreds_of_moves_by_the_plan_without_an_error()
    {
        DispatchOptions options = await StartAsync(vehicles: 3);
        string visits = _scratch["visits.csv"];
        await using LiveRun run = new(Plans.Shared(3), options with { Moves = 200, VisitsFile = visits });
        await run.Result;

        IEnumerable<string[]> rows = File.ReadLines(visits).Skip(1).Select(row => row.Split(','));
        (string, string)[] moves = [.. rows.GroupBy(row => row[0], row => row[2]).SelectMany(Plans.MovesOf)];
        Assert.Equal(600, moves.Length);
        Plans.AssertFit(moves, Plans.Chain);
        AssertNoErrors();
        AssertSoundMessages();
    }

    [PeerFact]
    public async Task Actions_at_every_site_do_not_stall_a_vehicle_over_tls()
    {
        using TestAuthority authority = new(_scratch.Folder, "site");
        MachineFiles server = authority.Issue("127.0.0.1");
        MachineFiles client = authority.Issue("dispatcher");
        int port = MockFleet.FreePort();
        string listener = $"listener {port} 127.0.0.1\nrequire_certificate true\ncafile {authority.Pem}\n"
            + $"certfile {server.Certificate}\nkeyfile {server.Key}\n";
        DispatchOptions options = await StartAsync(vehicles: 1, listener) with
        {
            Broker = new Uri($"mqtts://127.0.0.1:{port}"),
            TlsAuthority = authority.Pem,
            TlsCertificate = client.Certificate,
            TlsKey = client.Key,
            Action = "noop",
            Moves = 40,
        };
        await using LiveRun run = new(Plans.Shared(1), options);
        await run.Result;

        IEnumerable<string> finished = _peers.All("state")
            .SelectMany(state => state["actionStates"].AsArray())
            .Where(action => (string)action["actionType"] == "noop" && (string)action["actionStatus"] == "FINISHED")
            .Select(action => (string)action["actionId"]);
        Assert.Equal(40, finished.Distinct().Count());
        AssertNoErrors();
        AssertSoundMessages();
    }

    [PeerFact]
    public async Task Faults_of_the_network_and_of_the_dispatcher_are_healed()
    {
        Plan plan = Plans.Team(2, TeamKind.Zones);
        DispatchOptions options = await StartAsync(vehicles: 2);
        await using (LiveRun killed = new(plan, options))
            await killed.Patrol(5);
        await using LiveRun run = new(plan, options);
        await run.Patrol(10);

        Random random = new(1);
        _peers.Tamper = (_, message) => random.Next(5) switch { 0 => [], 1 => [message, message], _ => [message] };
        await run.Patrol(25);
        _peers.Tamper = null;

        _peers.Kill("broker");
        await run.Says("broker is lost");
        await _peers.StartBrokerAsync();
        await run.Patrol(10);

        _peers.Kill("1");
        await run.Says("a plan for 1 vehicle");
        int seen = _peers.All("state").Count();
        await run.Patrol(60, 0);
        Assert.Equal(6, _peers.All("state").Skip(seen).Select(state => (string)state["lastNodeId"]).Distinct().Count());
        _peers.StartVehicle(1, site: 3);
        await run.Says("follow the plan again");
        await run.Patrol(10);

        Assert.All((await run.Stop()).Vehicles, vehicle => Assert.Equal(Stopped, vehicle.Condition));
        AssertSoundMessages();
    }

    [PeerFact]
    public async Task Faults_of_a_vehicle_are_healed()
    {
        DispatchOptions options = await StartAsync(vehicles: 1);
        await using LiveRun run = new(Plans.Shared(1), options with { Docks = ["f"] });
        await run.Patrol(5);

        await _peers.ActAsync(0, "startPause");
        await run.Is(0, Paused);
        await _peers.ActAsync(0, "stopPause");
        await run.Patrol(10);

        // This vehicle has no manual mode, so the relay reports one while it is carried onto a link.
        Rewrite("state", state => state["operatingMode"] = "MANUAL");
        await run.Is(0, Manual);
        await _peers.ActAsync(0, "cancelOrder");
        await _peers.ActAsync(
            0, "initPosition", ("x", 4.0), ("y", -10.0), ("theta", 0.0), ("mapId", "map"), ("lastNodeId", "d"));
        _peers.Tamper = (topic, message) =>
        {
            bool isPutDown = topic == "0/state" && (double)message["agvPosition"]["x"] == 4;
            if (isPutDown)
                _peers.Tamper = null;
            return isPutDown || topic != "0/state" ? [message] : [];
        };
        await run.Patrol(10);
        Assert.Contains(_peers.All("order"), order => order.ToJsonString().Contains("\"ddroc-start:e\""));

        Rewrite("order", order => order["nodes"][0]["sequenceId"] = 1);
        await run.Says("rejected an order with 'validationError'");
        _peers.Tamper = null;
        await run.Patrol(10);

        // Its battery would last 29 km, so the relay reports a low one until the charging begins.
        Rewrite("state", state => state["batteryState"]["batteryCharge"] = 10);
        await run.Says("goes to a dock");
        await run.Until(_ => _peers.All("state").Any(IsCharging));
        Assert.Equal("f", (string)_peers.All("state").First(IsCharging)["lastNodeId"]);
        _peers.Tamper = null;
        await run.Patrol(10);
        await run.Stop();
        AssertSoundMessages();

        static bool IsCharging(JsonNode state) => (bool)state["batteryState"]["charging"];
    }

    [PeerFact]
    public void Orders_of_version_2_1_pass_their_schema()
    {
        VirtualRun run = new(Plans.Shared(1), new DispatchOptions { Action = "look" }, ("a", 4, 0));
        run.For(100);
        Peers.AssertValid("v2.1", "order", run.Orders.Select(order => JsonNode.Parse(order)));
    }

    private async Task<DispatchOptions> StartAsync(int vehicles, string brokerSettings = "")
    {
        await _peers.StartBrokerAsync(brokerSettings);
        for (int serial = 0; serial < vehicles; serial++)
            _peers.StartVehicle(serial, site: 2 * serial);
        return new DispatchOptions
        {
            Broker = new Uri($"mqtt://127.0.0.1:{_peers.Port}"),
            TopicPrefix = Peers.Prefix,
            Vehicles = [.. Enumerable.Range(0, vehicles).Select(serial => $"test/{serial}")],
            Seed = 1,
        };
    }

    private void Rewrite(string kind, Action<JsonNode> change) => _peers.Tamper = (topic, message) =>
    {
        if (topic == $"0/{kind}")
            change(message);
        return [message];
    };

    private void AssertNoErrors() => Assert.All(_peers.All("state"), state => Assert.Empty(state["errors"].AsArray()));

    private void AssertSoundMessages()
    {
        Peers.AssertValid("v2.0", "order", _peers.All("order"));
        Peers.AssertValid("v2.0", "instant-actions", _peers.All("instantActions"));
        JsonNode[] edges = [.. _peers.All("order").SelectMany(order => order["edges"].AsArray())];
        Assert.All(edges, edge => Assert.True((bool)edge["released"]));
        Plans.AssertOnLinks(edges.Select(edge => ((string)edge["startNodeId"], (string)edge["endNodeId"])));
    }
}
