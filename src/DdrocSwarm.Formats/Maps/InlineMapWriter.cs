using System.Text;
using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Writes <c>map.json</c> for a person to edit: each site and link on a line, and the picture last.</summary>
internal static class InlineMapWriter
{
    public static byte[] ToBytes(SiteMap map)
    {
        using MemoryStream stream = new();
        using (Utf8JsonWriter writer = new(stream, CompactJsonWriter.Layout))
        {
            CompactJsonWriter json = new(writer);
            writer.WriteStartObject();
            json.Choice("clock", map.Clock == Clock.Steps ? map.Clock : null);
            json.Flag("geographic", map.Geographic);
            WriteSites(writer, map);
            json.Rows("links", LinkRows(map));
            BackgroundJson.Write(json, map.Background);
            writer.WriteEndObject();
        }
        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    private static void WriteSites(Utf8JsonWriter writer, SiteMap map)
    {
        if (map.Positions.IsEmpty && map.Weights.IsEmpty && map.Levels.IsEmpty && map.Labels.IsEmpty)
        {
            new CompactJsonWriter(writer).Rows("sites", map.Sites.Select(Quoted));
            return;
        }
        writer.WriteStartObject("sites");
        for (int site = 0; site < map.Count; site++)
        {
            writer.WritePropertyName(map.Sites[site]);
            writer.WriteRawValue($"{{ {string.Join(", ", SiteMembers(map, site))} }}");
        }
        writer.WriteEndObject();
    }

    private static IEnumerable<string> SiteMembers(SiteMap map, int site)
    {
        if (!map.Positions.IsEmpty)
            yield return Text.Of($"\"x\": {map.Positions[site].X}, \"y\": {map.Positions[site].Y}");
        if (!map.Weights.IsEmpty)
            yield return Text.Of($"\"weight\": {map.Weights[site]}");
        if (!map.Levels.IsEmpty)
            yield return $"\"level\": {Quoted(map.Levels[site])}";
        if (!map.Labels.IsEmpty && map.Labels[site] is { } label)
            yield return $"\"label\": {Quoted(label)}";
    }

    // Two links that mirror each other are one row.
    private static IEnumerable<string> LinkRows(SiteMap map)
    {
        foreach (Link link in map.Links)
        {
            int back = map.IndexOf(link.To, link.From);
            bool isTwoWay = back >= 0 && map.Links[back].Time == link.Time;
            if (!isTwoWay || link.From < link.To)
                yield return LinkRow(map, link, isTwoWay);
        }
    }

    private static string LinkRow(SiteMap map, Link link, bool isTwoWay)
    {
        string from = Quoted(map.Sites[link.From]);
        string to = Quoted(map.Sites[link.To]);
        bool needsSize = map.Clock == Clock.Seconds && !IsStraightLine(map, link);
        if (isTwoWay && !needsSize)
            return $"[{from}, {to}]";
        if (isTwoWay && !map.TimesAreLengths)
            return Text.Of($"[{from}, {to}, {link.Time}]");

        StringBuilder row = new($"{{ \"from\": {from}, \"to\": {to}");
        if (needsSize)
            row.Append(Text.Of($", \"{(map.TimesAreLengths ? "length" : "time")}\": {link.Time}"));
        return row.Append(isTwoWay ? " }" : ", \"oneway\": true }").ToString();
    }

    // Such a link needs no length, and so follows its sites when they are moved.
    private static bool IsStraightLine(SiteMap map, Link link) =>
        map is { TimesAreLengths: true, Geographic: false, Positions.IsEmpty: false }
        && link.Time == Geodesy.Metres(map.Positions[link.From], map.Positions[link.To], geographic: false);

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, CompactJsonWriter.Layout.Encoder)}\"";
}
