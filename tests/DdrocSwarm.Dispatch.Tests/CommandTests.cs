using System.Text.Json.Nodes;
using DdrocSwarm.Cli.Tests;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using YamlDotNet.Serialization;

namespace DdrocSwarm.Dispatch.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [UnixFact]
    [Trait("Category", "Slow")]
    public async Task A_kill_loses_no_row_and_an_interrupt_says_where_the_vehicles_are()
    {
        await using MockFleet fleet = new(Plans.Yard, [0, 5], timeLapse: 500) { Password = "open sesame" };
        await fleet.StartBrokerAsync();
        string visits = _scratch["out/visits.csv"];
        string[] command =
        [
            "dispatch", Saved(Plans.Shared(2)), "--broker", $"mqtt://127.0.0.1:{fleet.Port}", "--vehicle", "test/0",
            "--vehicle", "test/1", "--out", "out", "--broker-user", "guard", "--log-file", "log.json",
        ];
        using (new Ddroc(_scratch.Folder, command, shell: "export DDROC_MQTT_PASSWORD='open sesame'"))
            Ddroc.WaitForLength(visits, 1_000);
        string beforeKill = File.ReadAllText(visits);
        Assert.EndsWith("\n", beforeKill);

        string passwordFile = _scratch.Write("password", "open sesame\n");
        using Ddroc second = new(_scratch.Folder, [.. command, "--password-file", passwordFile]);
        Ddroc.WaitForLength(visits, beforeKill.Length + 1_000);
        await second.Says("waited longest");
        second.Signal("TERM");
        Outcome outcome = await second.Ends(130);

        Assert.StartsWith(beforeKill, File.ReadAllText(visits));
        Assert.Single(File.ReadLines(visits), "robot,time,site");
        Assert.Contains("no safety system", outcome.Error);
        Assert.DoesNotContain("sesame", outcome.Out + outcome.Error + File.ReadAllText(_scratch["log.json"]));
        foreach ((int serial, MockVehicle vehicle) in fleet.Vehicles.Index())
            Assert.Contains($"test/{serial}: stopped at {vehicle.Node},", outcome.Out);
        Plans.AssertOnLinks(fleet.Vehicles.SelectMany(vehicle => vehicle.Driven));
        Assert.Contains("Worst-case delay", File.ReadAllText(_scratch["out/report.html"]));
        Assert.Equal(Plans.Yard.Links.Length, MapFile.Read(_scratch["out/measured-map.json"]).Links.Length);
    }

    [Fact]
    public async Task A_vehicle_that_never_answers_is_named_at_the_end()
    {
        await using MockFleet fleet = new(Plans.Yard, [0, 5], timeLapse: 1_000) { Offline = 1 };
        await fleet.StartBrokerAsync();
        Outcome outcome = await Task.Run(() => Ddroc.Run(
            "dispatch", Saved(Plans.Shared(2)), "--broker", $"mqtt://127.0.0.1:{fleet.Port}", "--vehicle",
            "test/0,test/1", "--moves", "10", "--lost-after", "2s", "--out", _scratch["out"]));
        Assert.Equal(3, outcome.Code);
        Assert.Contains("without all the moves of 'test/1'", outcome.Error);
        Assert.Equal(12, File.ReadAllLines(_scratch["out/visits.csv"]).Length);
    }

    [Fact]
    public void A_dry_run_prints_orders_and_needs_no_broker()
    {
        Outcome outcome = Ddroc.Run(
            "dispatch", Saved(Plans.Spaced(2)), "--vehicle", "test/0,test/1", "--dry-run", "--map-id", "yard");
        JsonNode[] orders = [.. outcome.Out.Trim().Split('\n').Select(line => JsonNode.Parse(line))];
        Assert.Equal(["abcf", "feda"], orders.Select(order => string.Concat(NodeIds(order))));
        Assert.Equal("yard", (string)orders[0]["nodes"][0]["nodePosition"]["mapId"]);

        static IEnumerable<string> NodeIds(JsonNode order) =>
            order["nodes"].AsArray().Select(node => (string)node["nodeId"]);
    }

    [Theory]
    [InlineData("dispatch --dry-run --vehicle test/0", "for 2 robots")]
    [InlineData("dispatch --dry-run --vehicle test/0,test/0", "named twice")]
    [InlineData("dispatch --dry-run --vehicle test/0,test/#", "MAKER/SERIAL")]
    [InlineData("dispatch --dry-run --vehicle test/0,test/1 --dock g", "not a site")]
    [InlineData("dispatch --dry-run --vehicle test/0,test/1 --low-battery 30", "--dock")]
    [InlineData("dispatch --vehicle test/0,test/1", "--broker")]
    [InlineData("route --format nav2", "--robot 0")]
    [InlineData("route --format gpx", "nav2")]
    [InlineData("route --robot 2", "no robot 2")]
    [InlineData("simulate --dry-run", "no option")]
    public void Bad_options_are_refused_with_a_remedy(string line, string words)
    {
        string[] parts = line.Split(' ');
        Outcome outcome = Ddroc.Run([parts[0], Saved(Plans.Shared(2)), .. parts[1..]]);
        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(words, outcome.Error);
    }

    [Fact]
    public void Nav2_waypoints_face_the_way_they_came_with_w_first()
    {
        string plan = Saved(Plans.Spaced(2));
        Outcome outcome = Ddroc.Run("route", plan, "--format", "nav2", "--robot", "1", "--moves", "3");
        var file = new Deserializer()
            .Deserialize<Dictionary<string, Dictionary<string, Dictionary<string, double[]>>>>(outcome.Out);
        Assert.Equal(["waypoint0", "waypoint1", "waypoint2", "waypoint3"], file["waypoints"].Keys);
        Assert.Equal([10, -10, 0], file["waypoints"]["waypoint1"]["pose"]);
        Assert.Equal([0, 0, 0, 1], file["waypoints"]["waypoint1"]["orientation"]);
        Assert.Equal([0.707106781, 0, 0, 0.707106781], file["waypoints"]["waypoint3"]["orientation"]);
    }

    [Fact]
    public void Each_robot_gets_an_open_rmf_task_with_its_route()
    {
        string plan = Saved(Plans.Shared(2));
        string[][] rows = [.. Ddroc.Run("route", plan).Out.Trim().Split('\n').Select(row => row.Split(','))];
        string[] tasks = Ddroc.Run("route", plan, "--format", "rmf").Out.Trim().Split('\n');
        Assert.Equal(2, tasks.Length);
        foreach ((int robot, string task) in tasks.Index())
        {
            JsonNode request = JsonNode.Parse(task)["request"];
            Assert.Equal("patrol", (string)request["category"]);
            Assert.Equal(
                rows.Where(row => row[0] == $"{robot}").Select(row => row[2]),
                request["description"]["places"].AsArray().Select(place => (string)place));
        }
    }

    [Fact]
    public void An_open_rmf_task_leaves_out_waypoints_that_had_no_name()
    {
        SiteMap map = SiteMap.Create(
            ["L1_0", "L1_1", "L1_door"], [], Clock.Steps, null, false, [null, "L1_1", null], ["L1", "L1", "L1"]);
        using StringWriter task = new();
        RouteFile.WriteOpenRmf(map, map.Sites.Select((name, site) => new Waypoint(site, name, 0, null)), task);
        Assert.Contains("""["L1_1","L1_door"]""", task.ToString());
    }

    private string Saved(Plan plan)
    {
        PlanFile.Write(plan, _scratch["plan.json"]);
        return _scratch["plan.json"];
    }
}
