using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

/// <summary>OpenStreetMap and GeoJSON lines. At the equator a thousandth of a degree is 111.195 m.</summary>
public class LineMapTests
{
    [Fact]
    public void Walking_takes_footways_and_every_road_both_ways()
    {
        List<string> notes = [];
        SiteMap map = Map(MapText("campus.osm"), notes);
        Assert.Equal("1-2 111.195; 2-3 111.195; 2-5 222.39; 2-6 111.195; 3-5 111.195", Ways(map));
        Assert.True(map.Geographic);
        Assert.Equal("Café", map.Labels[0]);
        Noted(notes, "4 of 5 ways");
        Noted(notes, "cut at 1 node");
    }

    [Fact]
    public void Driving_keeps_one_way_rules_and_a_second_road_between_two_junctions()
    {
        MapReadOptions driving = new() { Network = StreetNetwork.Drive };
        SiteMap map = MapFile.Read(Input(MapText("campus.osm")), driving, []);
        Assert.Equal("1-2 111.195; 2-3 111.195; 2>4 111.195; 3>7 111.195; 4>3 222.39", Ways(map));
        Assert.Equal(4, WithOptions("campus.osm", ("network", "drive"), ("largest-component", "")).Count);
    }

    [Theory]
    [InlineData("highway=primary junction=roundabout", "Both", "Forward")]
    [InlineData("highway=motorway oneway=no", "None", "Both")]
    [InlineData("highway=service access=private", "Both", "Both")]
    [InlineData("highway=service access=no foot=yes", "Both", "None")]
    [InlineData("highway=trunk foot=no oneway=-1", "None", "Backward")]
    [InlineData("highway=cycleway", "None", "None")]
    [InlineData("highway=cycleway foot=designated", "Both", "None")]
    [InlineData("highway=footway oneway:foot=yes", "Forward", "None")]
    [InlineData("highway=construction foot=yes", "None", "None")]
    [InlineData("highway=pedestrian area=yes", "None", "None")]
    [InlineData("railway=rail", "None", "None")]
    public void A_way_with_these_tags_is_walked_and_driven_these_ways(string written, string walked, string driven)
    {
        Dictionary<string, string> tags =
            written.Split(' ').Select(tag => tag.Split('=')).ToDictionary(tag => tag[0], tag => tag[1]);
        Assert.Equal(walked, OsmWayRules.DirectionOf(tags, StreetNetwork.Walk).ToString());
        Assert.Equal(driven, OsmWayRules.DirectionOf(tags, StreetNetwork.Drive).ToString());
    }

    [Theory]
    [InlineData("<osm/>", "no way for walking")]
    [InlineData("<osm><way><nd ref='1'/><tag k='highway' v='path'/></way></osm>", "not their nodes")]
    [InlineData("<osm>\n<node id='1' lat='91' lon='0'/></osm>", "line 2")]
    [InlineData("<!DOCTYPE osm [<!ENTITY a 'b'>]><osm>&a;</osm>", "DOCTYPE")]
    public void Bad_streets_are_refused(string text, string says) => Refused(() => Map(text), says);

    [Fact]
    public void Lines_are_joined_where_they_share_a_point()
    {
        List<string> notes = [];
        Assert.Equal("1-2 10; 2-3 15; 2>Café 5; Café>1 17", Ways(Map(MapText("paths.geojson"), notes)));
        Noted(notes, "read as metres");
        Noted(notes, "'surface'");
    }

    [Theory]
    [InlineData("[8, 60], [8.002, 60]", null, 111.195)]
    [InlineData("[8, 60], [8.002, 60]", "EPSG:25832", 0.002)]
    [InlineData("[0, 0], [2, 0]", null, 2)]
    [InlineData("[0, 0], [2, 0]", "urn:ogc:def:crs:OGC:1.3:CRS84", 222_390)]
    [InlineData("[0, 0], [2, 0]", "urn:ogc:def:crs:EPSG::3857", 2)]
    [InlineData("[0, 8399737.89], [222.639, 8399737.89]", "urn:ogc:def:crs:EPSG::3857", 111.195)]
    [InlineData("[500000, 6000000], [500003, 6000004]", "EPSG:4326", 5)]
    public void The_unit_of_coordinates_is_judged_by_the_file(string points, string? crs, double metres)
    {
        string named = crs is null ? "" : $$"""  "crs": { "properties": { "name": "{{crs}}" } },""";
        SiteMap map = Map($$"""{ "type": "LineString", {{named}} "coordinates": [{{points}}] }""");
        Assert.Equal(1, map.Links[0].Time / metres, 1e-5);
    }

    [Fact]
    public void The_unit_of_coordinates_can_be_given()
    {
        MapReadOptions degrees = new() { Coordinates = CoordinateUnit.Degrees };
        SiteMap route = MapFile.ReadWith(Shipped("Fixtures/Exports/nav-deg.geojson"), degrees);
        Assert.Equal(111.195, route.Links[1].Time, 1e-3);
        Assert.True(WithOptions("paths.geojson", ("coordinates", "degrees"), ("two-way", "")).Geographic);
        Refused(() => MapFile.Read(Input(Lines("[[0, 0], [0, 95]]")), degrees, []), "no longitude and latitude");
    }

    [Fact]
    public void A_ring_becomes_three_sites_and_keeps_its_length() =>
        Assert.Equal("1-2 4; 1-3 7; 2-3 3", Ways(Map(Lines("[[0, 0], [4, 0], [4, 3], [0, 3], [0, 0]]"))));

    [Fact]
    public void A_line_that_stops_short_of_another_is_noted()
    {
        List<string> notes = [];
        Map(Lines("[[0, 0], [10, 0]], [[0, 0], [0, 5], [5, 5], [5, 0.05]]"), notes);
        Noted(notes, "1 line end within 0.1 m of another line, the first at 5, 0.05");
    }

    [Fact]
    public void Cutting_random_lines_into_stretches_loses_no_length()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Numerics.RandomStream random = new(3, seed);
            HashSet<(int X, int Y, bool East)> segments = [];
            List<string> lines = [];
            for (int line = 0; line < 4; line++)
                lines.Add(RandomWalk(ref random, segments));
            MapReadOptions metres = new() { Coordinates = CoordinateUnit.Metres };
            SiteMap map = MapFile.Read(Input(Lines(string.Join(',', lines))), metres, []);
            Assert.Equal(2 * segments.Count, map.Links.Sum(link => link.Time));
        }
    }

    // A walk on the unit grid, which adds each segment under its lower end.
    private static string RandomWalk(ref Numerics.RandomStream random, HashSet<(int X, int Y, bool East)> segments)
    {
        List<(int X, int Y)> points = [(random.NextInt(3), random.NextInt(3))];
        for (int step = 0; step < 10; step++)
        {
            (int x, int y) = points[^1];
            bool east = random.NextInt(2) == 0;
            int sign = 2 * random.NextInt(2) - 1;
            points.Add(east ? (x + sign, y) : (x, y + sign));
            segments.Add((Math.Min(x, points[^1].X), Math.Min(y, points[^1].Y), east));
        }
        return $"[{string.Join(',', points.Select(point => Text.Of($"[{point.X}, {point.Y}]")))}]";
    }

    private static string Lines(string lines) => $$"""{ "type": "MultiLineString", "coordinates": [{{lines}}] }""";
}
