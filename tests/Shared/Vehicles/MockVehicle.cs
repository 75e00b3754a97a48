using System.Text.Json;
using System.Text.Json.Nodes;

namespace DdrocSwarm.Testing;

/// <summary>
/// A VDA 5050 vehicle with no clock or network of its own. It takes orders by the standard's flow chart, drives
/// straight at 1 m/s, and lists whatever a master control does wrong.
/// </summary>
internal sealed class MockVehicle(string serial, string node, double x, double y, Action<string, string> publish)
{
    private readonly List<JsonNode> _ahead = [];
    private readonly List<string> _errors = [];
    private string _orderId = "";
    private long _updateId;
    private long _sequenceId;
    private long _headerId;
    private double _clock;
    private bool _driving;

    public string Version { get; init; } = "2.1.0";
    public string MapId { get; set; } = "map";
    public string Node { get; private set; } = node;
    public (double X, double Y) Position { get; private set; } = (x, y);
    public double Speed { get; set; } = 1;
    public double Tolerance { get; set; } = 0.5;
    public double Charge { get; set; } = 100;
    public bool Charging { get; private set; }
    public bool Paused { get; set; }
    public bool Manual { get; private set; }
    public int OrdersToReject { get; set; }
    public int Ahead => _ahead.Count;
    public int MostAhead { get; private set; }

    /// <summary>How often it has come to the end of what was released.</summary>
    public int Stops { get; private set; }

    public List<(string From, string To)> Driven { get; } = [];
    public List<string> ActionsAt { get; } = [];
    public List<string> Violations { get; } = [];

    public void Receive(string topic, string payload)
    {
        JsonNode message = JsonNode.Parse(payload);
        if (topic.EndsWith("/order", StringComparison.Ordinal))
            TakeOrder(message);
        else
            Act((string)message["actions"][0]["actionType"]);
        PublishState();
    }

    public void Advance(double seconds)
    {
        _clock += seconds;
        if (Charging)
            Charge = Math.Min(100, Charge + seconds);
        for (double reach = seconds * Speed; _ahead.Count > 0 && !Paused && reach > 0;)
        {
            SetDriving(true);
            (double X, double Y) goal = PositionOf(_ahead[0]);
            double distance = DistanceTo(goal);
            double share = distance > reach ? reach / distance : 1;
            Position = (Position.X + share * (goal.X - Position.X), Position.Y + share * (goal.Y - Position.Y));
            reach -= distance;
            if (reach >= 0)
                Arrive();
        }
        SetDriving(_ahead.Count > 0 && !Paused && Speed > 0);
    }

    /// <summary>Entering or leaving the manual mode clears the order.</summary>
    public void SetManual(bool isManual, (double X, double Y) position)
    {
        Manual = isManual;
        Position = position;
        _ahead.Clear();
        _driving = false;
        PublishState();
    }

    public void Reboot()
    {
        _orderId = "";
        _updateId = _sequenceId = _headerId = 0;
        SetManual(false, Position);
    }

    public void PublishState()
    {
        var state = new
        {
            headerId = _headerId++,
            timestamp = DateTime.UnixEpoch.AddSeconds(_clock).ToString("O"),
            version = Version,
            manufacturer = "test",
            serialNumber = serial,
            orderId = _orderId,
            orderUpdateId = _updateId,
            lastNodeId = Node,
            lastNodeSequenceId = _sequenceId,
            nodeStates = _ahead.Select(each => new { sequenceId = (long)each["sequenceId"] }),
            actionStates = Array.Empty<object>(),
            driving = _driving,
            paused = Paused,
            operatingMode = Manual ? "MANUAL" : "AUTOMATIC",
            agvPosition = new { x = Position.X, y = Position.Y, mapId = MapId, positionInitialized = true },
            batteryState = new { batteryCharge = Charge, charging = Charging },
            safetyState = new { eStop = "NONE", fieldViolation = false },
            errors = _errors.Select(type => new { errorType = type, errorLevel = "WARNING" }),
        };
        publish($"uagv/v2/test/{serial}/state", JsonSerializer.Serialize(state));
    }

    private static (double X, double Y) PositionOf(JsonNode node) =>
        ((double)node["nodePosition"]["x"], (double)node["nodePosition"]["y"]);

    private double DistanceTo((double X, double Y) point) => double.Hypot(point.X - Position.X, point.Y - Position.Y);

    private void Act(string type) => Charging = type == "startCharging" || Charging && type != "stopCharging";

    private void TakeOrder(JsonNode order)
    {
        JsonNode[] nodes = [.. order["nodes"].AsArray()];
        CheckShape(order, nodes);
        bool isUpdate = (string)order["orderId"] == _orderId;
        long updateId = (long)order["orderUpdateId"];
        if (isUpdate && updateId == _updateId)
            return;
        if (Refusal(isUpdate, updateId, nodes[0]) is { } error)
        {
            _errors.Add(error);
            return;
        }

        _errors.Clear();
        _orderId = (string)order["orderId"];
        _updateId = updateId;
        if (!isUpdate)
        {
            Node = (string)nodes[0]["nodeId"];
            _sequenceId = 0;
        }
        _ahead.AddRange(nodes.Skip(1));
        MostAhead = Math.Max(MostAhead, Ahead);
    }

    private string Refusal(bool isUpdate, long updateId, JsonNode first)
    {
        if (Manual || Charging || OrdersToReject-- > 0)
            return "orderError";
        OrdersToReject = 0;
        if (!isUpdate)
            return Ahead > 0 ? "orderError" : DistanceTo(PositionOf(first)) > Tolerance ? "noRouteError" : null;
        (string, long) end = Ahead > 0 ? IdOf(_ahead[^1]) : (Node, _sequenceId);
        return updateId < _updateId || IdOf(first) != end ? "orderUpdateError" : null;

        static (string, long) IdOf(JsonNode each) => ((string)each["nodeId"], (long)each["sequenceId"]);
    }

    private void CheckShape(JsonNode order, JsonNode[] nodes)
    {
        JsonNode[] edges = [.. order["edges"].AsArray()];
        long first = (long)nodes[0]["sequenceId"];
        bool isSound = (string)order["version"] == Version
            && edges.Length == nodes.Length - 1
            && first % 2 == 0
            && ((long)order["orderUpdateId"] > 0 || first == 0)
            && nodes.Concat(edges).All(each => (bool)each["released"])
            && Enumerable.Range(0, edges.Length).All(JoinsItsNodes);
        if (!isSound)
            Violations.Add(order.ToJsonString());

        bool JoinsItsNodes(int index) =>
            (long)edges[index]["sequenceId"] == first + 2 * index + 1
            && (long)nodes[index + 1]["sequenceId"] == first + 2 * index + 2
            && (string)edges[index]["startNodeId"] == (string)nodes[index]["nodeId"]
            && (string)edges[index]["endNodeId"] == (string)nodes[index + 1]["nodeId"];
    }

    private void Arrive()
    {
        JsonNode reached = _ahead[0];
        _ahead.RemoveAt(0);
        Driven.Add((Node, (string)reached["nodeId"]));
        Node = (string)reached["nodeId"];
        _sequenceId = (long)reached["sequenceId"];
        ActionsAt.AddRange(reached["actions"].AsArray().Select(_ => Node));
        _driving = Ahead > 0;
        if (!_driving)
            Stops++;
        PublishState();
    }

    private void SetDriving(bool isDriving)
    {
        if (isDriving == _driving)
            return;
        _driving = isDriving;
        PublishState();
    }
}
