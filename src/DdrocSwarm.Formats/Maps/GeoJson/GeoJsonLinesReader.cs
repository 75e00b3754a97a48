using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Makes a map of GeoJSON lines, joined where they share a point.</summary>
internal sealed class GeoJsonLinesReader(GeoJsonCoordinates coordinates, MapInput input)
{
    // Points are one if they agree to about a centimetre on the Earth, or a millimetre on a floor.
    private const int DecimalsOfDegrees = 7;
    private const int DecimalsOfMetres = 3;

    private readonly LineNetwork _network = new(coordinates.Geographic);
    private readonly Dictionary<Position, int> _points = [];
    private readonly Dictionary<int, string> _names = [];
    private readonly SortedSet<string> _unused = new(StringComparer.Ordinal);

    public static MapBuilder Read(GeoJsonFeature[] features, string? crs, MapInput input)
    {
        GeoJsonFeature[] lines = Array.FindAll(features, feature => feature.IsLine);
        Position[] all = [.. lines.SelectMany(feature => feature.Lines()).SelectMany(line => line)];
        GeoJsonLinesReader reader = new(GeoJsonCoordinates.Choose(all, crs, input), input);
        DirectionHeading? heading = FindDirectionHeading(lines);
        foreach (GeoJsonFeature feature in lines)
            feature.Field.Locate(() => reader.AddLines(feature, heading));
        int named = 0;
        foreach (GeoJsonFeature feature in features.Where(feature => feature.IsPoint))
            named += reader.TryName(feature) ? 1 : 0;

        if (features.Length - lines.Length - named is > 0 and int ignored)
        {
            input.Notes.Add($"Ignored {Spelling.Count(ignored, "feature")} other than lines. "
                + "A point names a site only if it has a 'name' and lies on a point of a line.");
        }
        if (lines.Any(feature => feature.HasHeights))
            input.Notes.Add("Heights were not used, so lines that share a point are joined whatever their heights.");
        return reader.Build();
    }

    private static DirectionHeading? FindDirectionHeading(GeoJsonFeature[] lines)
    {
        IEnumerable<string> keys = lines.SelectMany(line => line.Properties?.All ?? []).Select(member => member.Key);
        return DirectionHeading.Best(keys.Distinct(), key => lines.Select(line => WordOf(line.Property(key))));
    }

    private static string WordOf(JsonField? value) =>
        value is { Kind: not (JsonValueKind.Array or JsonValueKind.Object) } word ? word.Word() : "";

    private void AddLines(GeoJsonFeature feature, DirectionHeading? heading)
    {
        Direction direction = heading?.Read(WordOf(feature.Property(heading.Written))) ?? Direction.Both;
        if (direction == Direction.Both && input.Options.Directed)
            direction = Direction.Forward;
        foreach (Position[] line in feature.Lines().Where(line => line.Length > 0))
        {
            int[] points = Array.ConvertAll(line, PointAt);
            _network.Keep(points[0]);
            _network.Keep(points[^1]);
            foreach ((int from, int to) in points.Zip(points.Skip(1)))
                _network.AddSegment(from, to, direction);
        }
        IEnumerable<string> keys = (feature.Properties?.All ?? []).Select(member => member.Key);
        _unused.UnionWith(keys.Where(key => key != heading?.Written));
    }

    private int PointAt(Position written)
    {
        Position key = Rounded(written);
        if (!_points.TryGetValue(key, out int point))
        {
            point = _network.AddPoint(coordinates.Convert(written));
            _points[key] = point;
        }
        return point;
    }

    private Position Rounded(Position written)
    {
        int decimals = coordinates is { Geographic: true, IsWebMercator: false } ? DecimalsOfDegrees : DecimalsOfMetres;
        return new Position(Math.Round(written.X, decimals), Math.Round(written.Y, decimals));
    }

    private bool TryName(GeoJsonFeature feature)
    {
        string name = WordOf(feature.Property("name") ?? feature.Property("Name") ?? feature.Id).Trim();
        if (name.Length == 0 || !_points.TryGetValue(Rounded(feature.Point()), out int point))
            return false;
        _network.Keep(point);
        return _names.TryAdd(point, name);
    }

    private MapBuilder Build()
    {
        MapBuilder builder = new()
        {
            Measure = Measure.Metres,
            Geographic = coordinates.Geographic,
            DegreesRemedy = "use --coordinates degrees",
        };
        List<int[]> stretches = _network.Stretches();
        HashSet<string> taken = [.. _names.Values];
        int lastNumber = 0;
        _network.AddTo(stretches, builder, AddSite);
        if (NearMisses.Find(_network, stretches) is [Position first, ..] misses)
        {
            input.Notes.Add($"Not joined: {Spelling.Count(misses.Count, "line end")} "
                + Text.Of($"within {NearMisses.Tolerance(_network)} m of another line, ")
                + Text.Of($"the first at {first.X}, {first.Y}. Lines are joined only at a point that both list."));
        }
        UnusedData.Note("Properties", _unused, input, "Lengths are measured along the lines.");
        return builder;

        int AddSite(int point) =>
            builder.Add(_names.GetValueOrDefault(point) ?? NextNumber(), _network.Positions[point]);

        string NextNumber()
        {
            do
                lastNumber++;
            while (taken.Contains(Text.Of($"{lastNumber}")));
            return Text.Of($"{lastNumber}");
        }
    }
}
