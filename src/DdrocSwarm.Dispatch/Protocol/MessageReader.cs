using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>Reads what vehicles publish. Whatever is wrong with a message is a <see cref="FormatException"/>.</summary>
internal static class MessageReader
{
    public static VehicleState State(ReadOnlyMemory<byte> payload) => Read(payload, StateOf);

    public static ConnectionState Connection(ReadOnlyMemory<byte> payload) => Read(payload, ConnectionOf);

    private static T Read<T>(ReadOnlyMemory<byte> payload, Func<JsonElement, T> read)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(payload);
            return read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new FormatException("It is not JSON.", error);
        }
        catch (InvalidOperationException error)
        {
            throw new FormatException("One of its fields has the wrong type.", error);
        }
    }

    private static ConnectionState ConnectionOf(JsonElement message)
    {
        string state = message.String("connectionState");
        if (state is not ("ONLINE" or "OFFLINE" or "CONNECTIONBROKEN"))
            throw new FormatException($"{Spelling.Quote(state)} is no state of a connection.");
        return new ConnectionState(state == "ONLINE", VersionOf(message));
    }

    private static VehicleState StateOf(JsonElement message)
    {
        JsonElement battery = message.Required("batteryState");
        JsonElement safety = message.Required("safetyState");
        JsonElement[] errors = message.List("errors");
        string[] actions = [.. message.List("actionStates").Select(action => action.String("actionStatus"))];
        return new VehicleState
        {
            HeaderId = message.Required("headerId").GetInt64(),
            Timestamp = message.Required("timestamp").GetDateTimeOffset(),
            Version = VersionOf(message),
            OrderId = message.String("orderId"),
            OrderUpdateId = message.Required("orderUpdateId").GetUInt32(),
            LastNodeId = message.String("lastNodeId"),
            LastNodeSequenceId = message.Required("lastNodeSequenceId").GetUInt32(),
            NextSequenceId = message.List("nodeStates").Min(node => (long?)node.Required("sequenceId").GetUInt32()),
            Driving = message.Required("driving").GetBoolean(),
            Paused = message.Optional("paused")?.GetBoolean() ?? false,
            FieldViolation = safety.Required("fieldViolation").GetBoolean(),
            OperatingMode = message.String("operatingMode"),
            HasOpenAction = actions.Any(status => status is not ("FINISHED" or "FAILED")),
            HasRunningAction = actions.Any(status => status is "INITIALIZING" or "RUNNING"),
            Charge = battery.Required("batteryCharge").GetDouble(),
            Charging = battery.Required("charging").GetBoolean(),
            Position = message.Optional("agvPosition") is { } position ? PositionOf(position) : null,
            Fault = safety.String("eStop") == "NONE" ? FatalError(errors) : "an emergency stop",
            Rejections = [.. errors.Where(IsRejection).Select(Describe)],
        };
    }

    private static string VersionOf(JsonElement message)
    {
        string version = message.String("version");
        return Version.TryParse(version, out Version? parsed) && parsed.Major == 2
            ? version
            : throw new FormatException($"It is of version {Spelling.Quote(version)}, and not of 2.0 or 2.1.");
    }

    private static VehiclePosition PositionOf(JsonElement position) => new(
        new Position(position.Required("x").GetDouble(), position.Required("y").GetDouble()),
        position.String("mapId"),
        position.Required("positionInitialized").GetBoolean());

    private static string? FatalError(JsonElement[] errors) =>
        errors.Where(error => error.String("errorLevel") == "FATAL").Select(Describe).FirstOrDefault();

    private static bool IsRejection(JsonElement error) =>
        error.String("errorType") is "validationError" or "orderError" or "orderUpdateError" or "noRouteError";

    private static string Describe(JsonElement error)
    {
        string type = Spelling.Quote(error.String("errorType"));
        string? description = error.Optional("errorDescription")?.GetString();
        return description is null ? type : $"{type}, {Spelling.Quote(description)}";
    }

    private static JsonElement? Optional(this JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static JsonElement Required(this JsonElement parent, string name) =>
        parent.Optional(name) ?? throw new FormatException($"It has no '{name}'.");

    private static string String(this JsonElement parent, string name) => parent.Required(name).GetString()!;

    private static JsonElement[] List(this JsonElement parent, string name) =>
        [.. parent.Required(name).EnumerateArray()];
}
