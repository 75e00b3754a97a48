using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

internal sealed record OutgoingMessage(string Topic, byte[] Payload);

/// <summary>Writes the orders and instant actions of one vehicle. Nothing unreleased is ever in them.</summary>
internal sealed class MessageWriter(DispatchSetup setup, int robot)
{
    /// <summary>The id of a first node that is not a site, but wherever the vehicle stands.</summary>
    public const string TemporaryNodeId = "ddroc-start";

    private uint _ordersSent;
    private uint _actionsSent;

    /// <summary>The version that the vehicle speaks. Some reject any other, however close.</summary>
    public string Version { get; set; } = "2.0.0";

    /// <summary>The latest update of an order: its first node, and then the steps that it releases.</summary>
    public OutgoingMessage Order(ActiveOrder order)
    {
        long sequenceId = order.UpdateSequenceId;
        VehiclePosition? standing = order.UpdateId == 0 ? order.Start.Standing : null;
        int? from = standing is null ? order.UpdateSite : null;

        // A vehicle already holds the first node's action from the update before. Sent again, it stalls some.
        JsonArray nodes = [standing is null ? SiteNode(order.UpdateSite, sequenceId) : TemporaryNode(standing)];
        JsonArray edges = [];
        foreach (Step step in order.Update)
        {
            edges.Add(Edge(from, step.Site, sequenceId + 1));
            sequenceId += 2;
            JsonObject node = SiteNode(step.Site, sequenceId);
            if (setup.Options.Action is { } type && setup.Plan.Ball.CanOccur(step.Site))
                node["actions"] = new JsonArray(Action(type, Text.Of($"{order.Id}-{sequenceId}"), "HARD"));
            nodes.Add(node);
            from = step.Site;
        }

        JsonObject message = Header(_ordersSent++);
        message["orderId"] = order.Id;
        message["orderUpdateId"] = order.UpdateId;
        message["nodes"] = nodes;
        message["edges"] = edges;
        return new OutgoingMessage(setup.Topic(robot, "order"), JsonSerializer.SerializeToUtf8Bytes(message));
    }

    public OutgoingMessage InstantAction(string type, string blockingType)
    {
        JsonArray actions = [Action(type, Guid.NewGuid().ToString(), blockingType)];
        JsonObject message = Header(_actionsSent++);
        message["actions"] = actions;
        // Some vehicles of version 2.0 still look for the list under its name of version 1.1.
        if (Version.StartsWith("2.0", StringComparison.Ordinal))
            message["instantActions"] = actions.DeepClone();
        return new OutgoingMessage(setup.Topic(robot, "instantActions"), JsonSerializer.SerializeToUtf8Bytes(message));
    }

    private static JsonObject Action(string type, string id, string blockingType) =>
        new() { ["actionType"] = type, ["actionId"] = id, ["blockingType"] = blockingType };

    private static JsonObject Node(string id, long sequenceId) =>
        new() { ["nodeId"] = id, ["sequenceId"] = sequenceId, ["released"] = true, ["actions"] = new JsonArray() };

    private static JsonObject NodePosition(Position point, string mapId) =>
        new() { ["x"] = point.X, ["y"] = point.Y, ["mapId"] = mapId };

    private static JsonObject TemporaryNode(VehiclePosition standing)
    {
        JsonObject node = Node(TemporaryNodeId, sequenceId: 0);
        node["nodePosition"] = NodePosition(standing.Point, standing.MapId);
        return node;
    }

    private JsonObject SiteNode(int site, long sequenceId)
    {
        JsonObject node = Node(setup.Map.Sites[site], sequenceId);
        if (setup.HasPositions)
            node["nodePosition"] = NodePosition(setup.Map.Positions[site], setup.MapIdOf(site));
        return node;
    }

    private JsonObject Edge(int? from, int to, long sequenceId)
    {
        string start = from is null ? TemporaryNodeId : setup.Map.Sites[from.Value];
        string end = setup.Map.Sites[to];
        // Every edge passes here, so no fault elsewhere can send a vehicle across the map.
        if (from is not null && setup.Map.IndexOf(from.Value, to) < 0)
            throw new InvalidOperationException($"The map has no link from '{start}' to '{end}'.");
        return new JsonObject
        {
            ["edgeId"] = $"{start}:{end}",
            ["sequenceId"] = sequenceId,
            ["released"] = true,
            ["startNodeId"] = start,
            ["endNodeId"] = end,
            ["actions"] = new JsonArray(),
        };
    }

    private JsonObject Header(uint headerId)
    {
        string[] name = setup.Options.Vehicles[robot].Split('/');
        return new JsonObject
        {
            ["headerId"] = headerId,
            ["timestamp"] = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.ff'Z'", CultureInfo.InvariantCulture),
            ["version"] = Version,
            ["manufacturer"] = name[0],
            ["serialNumber"] = name[1],
        };
    }
}
