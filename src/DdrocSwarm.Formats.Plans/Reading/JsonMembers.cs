using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>The members of a JSON object. One whose value is null counts as absent.</summary>
internal sealed class JsonMembers(JsonField owner, OrderedDictionary<string, JsonField> members)
{
    /// <summary>An error lists the keys that are allowed only if they fit on a line.</summary>
    private const int MaxKeysListed = 8;

    public IEnumerable<JsonField> All => members.Values;

    public JsonField this[string key] =>
        Optional(key) ?? throw owner.Error($"'{key}' is missing.", "Add it to the object that begins here.");

    public void Require(string key) => _ = this[key];

    public JsonField? Optional(string key) =>
        members.TryGetValue(key, out JsonField member) && member.Kind != JsonValueKind.Null ? member : null;

    /// <summary>
    /// For what people type: the members under the given keys, in any letter case and with or without hyphens.
    /// Any other key is an error.
    /// </summary>
    public JsonMembers Only(params string[] keys)
    {
        string[] plainKeys = Array.ConvertAll(keys, Spelling.Key);
        OrderedDictionary<string, JsonField> known = [];
        foreach (JsonField member in All)
        {
            int index = Array.IndexOf(plainKeys, Spelling.Key(member.Key));
            if (index < 0)
                throw UnknownKey(member, keys);
            if (!known.TryAdd(keys[index], member))
                throw member.Error($"The key '{keys[index]}' is given twice.", "Remove one of them.");
        }
        return new JsonMembers(owner, known);
    }

    /// <summary>Refuses a file from a later version, before anything else in it can be misunderstood.</summary>
    public void RequireFormat(int newest, string what)
    {
        foreach (JsonField member in All.Where(member => Spelling.Key(member.Key) == "format"))
        {
            int format = member.Integer(1, int.MaxValue);
            if (format <= newest)
                continue;
            string cause = Text.Of($"The {what} has format {format}, and this version reads format {newest}.");
            throw member.Error(cause, "Use a newer version of ddroc.");
        }
    }

    private static InputException UnknownKey(JsonField member, string[] keys)
    {
        string nearest = $"The nearest is '{Spelling.Nearest(member.Key, keys)}'";
        string listed = keys.Length > MaxKeysListed ? "" : $"; the keys here are {Text.Some(keys, MaxKeysListed)}";
        return member.Error($"The key {Spelling.Quote(member.Key)} is unknown.", $"{nearest}{listed}.");
    }
}
