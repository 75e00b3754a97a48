using System.Net;
using System.Security.Cryptography.X509Certificates;
using DdrocSwarm.Cli.Tests;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;
using MQTTnet.Server;

namespace DdrocSwarm.Dispatch.Tests;

/// <summary>The actors and the MQTT client, against MQTTnet's own broker.</summary>
public sealed class BrokerTests
{
    private const double TimeLapse = 1_000;

    [Fact]
    public async Task A_broker_restart_and_bad_messages_are_survived()
    {
        await using MockFleet fleet = new(Plans.Yard, [0, 2, 4], TimeLapse);
        await fleet.StartBrokerAsync();
        await using LiveRun run = new(Plans.Shared(3), OptionsFor(fleet));
        await run.Says("no traffic control");
        await run.Patrol(10);

        await fleet.StopBrokerAsync();
        await run.Says("broker is lost");
        await fleet.StartBrokerAsync();
        await run.Says("broker is back");
        fleet.Publish("uagv/v2/test/0/state", "{\"headerId\":");
        await run.Says("not JSON");
        fleet.Publish("uagv/v2/test/1/state", new string(' ', BrokerConnection.MaxPayloadBytes + 1));
        await run.Says("is over 1,048,576 bytes");
        await run.Patrol(10);

        DispatchResult result = await run.Stop();
        Assert.Equal(fleet.Vehicles.Select(each => each.Node), result.Vehicles.Select(each => each.Site));
        IEnumerable<long> moves = fleet.Vehicles.Select(each => (long)each.Driven.Count);
        Assert.Equal(moves, result.Vehicles.Select(each => each.Moves));
        Plans.AssertOnLinks(fleet.Vehicles.SelectMany(vehicle => vehicle.Driven));
    }

    [Fact]
    public async Task A_vehicles_actor_that_crashes_is_restarted_and_its_team_goes_on()
    {
        await using MockFleet fleet = new(Plans.Yard, [0, 5], TimeLapse);
        await fleet.StartBrokerAsync();
        await using LiveRun run = new(Plans.Spaced(2), OptionsFor(fleet));
        await run.Patrol(5);
        run.Crash(robot: 1);
        await run.Says("starts afresh");
        await run.Patrol(20);
        await run.Stop();
        Plans.AssertOnLinks(fleet.Vehicles.SelectMany(vehicle => vehicle.Driven));
    }

    [Theory]
    [InlineData(TeamKind.Zones)]
    [InlineData(TeamKind.Spaced)]
    public async Task A_lost_vehicles_sites_go_to_the_others_and_come_back(TeamKind team)
    {
        Plan plan = team == TeamKind.Spaced ? Plans.Spaced(3) : Plans.Team(3, team);
        await using MockFleet fleet = new(Plans.Yard, [0, 2, 4], TimeLapse);
        await fleet.StartBrokerAsync();
        await using LiveRun run = new(plan, OptionsFor(fleet));
        await run.Patrol(5);

        fleet.Offline = 2;
        fleet.Publish("uagv/v2/test/2/connection", """{"version":"2.1.0","connectionState":"CONNECTIONBROKEN"}""");
        await run.Says("a plan for 2 vehicles");
        await run.Patrol(60, 0, 1);
        Assert.Equal(Plans.Yard.Sites, LatestSites(0, 50).Union(LatestSites(1, 50)).Order());

        fleet.Offline = null;
        await run.Says("follow the plan again");
        await run.Patrol(30);
        await run.Stop();
        foreach ((int robot, Assignment part) in Assignment.AllOf(plan.Patrols, plan.Map).Index())
            Assert.Equal(part.Sites.Select(site => Plans.Yard.Sites[site]).Order(), LatestSites(robot, 20).Order());
        Plans.AssertOnLinks(fleet.Vehicles.SelectMany(vehicle => vehicle.Driven));

        HashSet<string> LatestSites(int robot, int moves)
        {
            HashSet<string> sites = [];
            fleet.Change(robot, vehicle => sites.UnionWith(vehicle.Driven.TakeLast(moves).Select(move => move.To)));
            return sites;
        }
    }

    [Fact]
    public async Task Tls_needs_the_right_authority_certificate_and_password()
    {
        using Scratch scratch = new();
        using TestAuthority authority = new(scratch.Folder, "site");
        using TestAuthority stranger = new(scratch.Folder, "stranger");
        MachineFiles client = authority.Issue("dispatcher");
        MachineFiles server = authority.Issue("127.0.0.1");
        MutualTls tls = MutualTls.FromFiles(server.Certificate, server.Key, authority.Pem);
        await using MockFleet fleet = new(Plans.Yard, [0], TimeLapse, Secure) { Password = "open sesame" };
        await fleet.StartBrokerAsync();
        DispatchOptions options = OptionsFor(fleet) with
        {
            Broker = new Uri($"mqtts://127.0.0.1:{fleet.Port}"),
            TlsAuthority = authority.Pem,
            TlsCertificate = client.Certificate,
            TlsKey = client.Key,
            Credential = new NetworkCredential("guard", "open sesame"),
            Moves = 5,
        };

        await Assert.ThrowsAsync<DispatchException>(() => Drive(options with { TlsAuthority = stranger.Pem }));
        await Assert.ThrowsAsync<DispatchException>(() => Drive(options with { TlsCertificate = null, TlsKey = null }));
        await Assert.ThrowsAsync<InputException>(() => Drive(options with { Credential = new("guard", "wrong") }));
        Assert.Empty(fleet.Vehicles[0].Driven);
        await Drive(options);
        Assert.Equal(5, fleet.Vehicles[0].Driven.Count);
        Assert.DoesNotContain("sesame", options.ToString());

        void Secure(MqttServerOptionsBuilder builder) => builder
            .WithEncryptionCertificate(tls.Certificate)
            .WithClientCertificate((_, sent, _, _) => sent is X509Certificate2 own && tls.Check(own, []) is null);

        static async Task Drive(DispatchOptions options)
        {
            await using LiveRun run = new(Plans.Shared(1), options);
            await run.Result;
        }
    }

    // These only parse the address. Nothing is looked up or contacted.
    [Theory]
    [InlineData("mqtt://broker.invalid", "--allow-plain-mqtt")]
    [InlineData("mqtts://guard:sesame@127.0.0.1", "--password-file")]
    [InlineData("http://127.0.0.1", "--broker")]
    public void An_unsafe_address_is_refused_without_being_repeated(string address, string remedy)
    {
        DispatchOptions options = new() { Broker = new Uri(address) };
        InputException error = Assert.Throws<InputException>(() => BrokerSettings.Check(options));
        Assert.Contains(remedy, error.Remedy);
        Assert.DoesNotContain("sesame", error.Message);
    }

    [Fact]
    public void The_flag_allows_plain_mqtt_elsewhere()
    {
        DispatchOptions options = new() { Broker = new Uri("mqtt://broker.invalid"), AllowPlainMqtt = true };
        Assert.Equal(options.Broker, BrokerSettings.Check(options));
    }

    [Fact]
    public void Any_damage_to_a_state_gives_a_state_or_a_format_error()
    {
        byte[] whole = null;
        new MockVehicle("0", "a", 0, 0, (_, json) => whole = System.Text.Encoding.UTF8.GetBytes(json)).PublishState();
        Assert.Equal("a", MessageReader.State(whole).LastNodeId);
        for (int place = 0; place < whole.Length; place++)
        {
            foreach (byte damage in new byte[] { (byte)'-', (byte)'9', 0xff })
            {
                byte[] damaged = [.. whole[..place], damage, .. whole[(place + 1)..]];
                Exception error = Record.Exception(() => MessageReader.State(damaged));
                Assert.True(error is null or FormatException, error?.ToString());
            }
        }
    }

    private static DispatchOptions OptionsFor(MockFleet fleet) =>
        new() { Broker = new Uri($"mqtt://127.0.0.1:{fleet.Port}"), Vehicles = fleet.Names, Seed = 1 };
}
