using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>The members of a JSON object. One whose value is null counts as absent.</summary>
internal sealed class JsonMembers(JsonField owner, OrderedDictionary<string, JsonField> members)
{
    public IEnumerable<JsonField> All => members.Values;

    public JsonField this[string key] => Optional(key) ?? throw owner.Error($"'{key}' is missing.", "Add it to the object that begins here.");

    public void Require(string key) => _ = this[key];

    public JsonField? Optional(string key) => members.TryGetValue(key, out JsonField member) && member.Kind != JsonValueKind.Null ? member : null;

    /// <summary>For what people type: the members under the given keys, in any letter case and with or without hyphens. Any other key is an error.</summary>
    public JsonMembers Only(params string[] keys)
    {
        string[] plain = Array.ConvertAll(keys, Spelling.Key);
        OrderedDictionary<string, JsonField> known = [];
        foreach (JsonField member in All)
        {
            int index = Array.IndexOf(plain, Spelling.Key(member.Key));
            if (index < 0)
            {
                string nearest = $"The nearest is '{Spelling.Nearest(member.Key, keys)}'";
                throw member.Error(
                    $"The key {Spelling.Quote(member.Key)} is unknown.",
                    keys.Length > 8 ? $"{nearest}." : $"{nearest}; the keys here are {Text.Some(keys, 8)}.");
            }
            if (!known.TryAdd(keys[index], member))
                throw member.Error($"The key '{keys[index]}' is given twice.", "Remove one of them.");
        }
        return new JsonMembers(owner, known);
    }

    /// <summary>Refuses a file from a later version, before anything else in it can be misunderstood.</summary>
    public void RequireFormat(int newest, string what)
    {
        foreach (JsonField member in All)
        {
            if (Spelling.Key(member.Key) == "format" && member.Integer(1, int.MaxValue) is int format && format > newest)
                throw member.Error(Text.Of($"The {what} has format {format}, and this version reads format {newest}."), "Use a newer version of ddroc.");
        }
    }
}
