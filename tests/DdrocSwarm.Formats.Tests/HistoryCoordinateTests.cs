using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class HistoryCoordinateTests
{
    private const string TwoAtGateOneAtDock = "lat,lon\n50.0001,8.0001\n50.0009,8.0009\n50,8.0002\n";

    private static readonly string[] Names = ["gate", "yard", "dock"];
    private static readonly Position[] InDegrees = [new(8, 50), new(8.001, 50), new(8.001, 50.001)];
    private static readonly Position[] InMetres = [new(0, 0), new(30, 0), new(30, 40)];
    private static readonly SiteMap Town = Loop(Names, InDegrees, geographic: true);
    private static readonly SiteMap Floor = Loop(Names, InMetres);

    private readonly List<string> _notes = [];

    [Theory]
    [InlineData(TwoAtGateOneAtDock)]
    [InlineData("Report\n\nLongitude (deg);Latitude (deg)\n8,0001;50,0001\n8,0009;50,0009\n8,0002;50")]
    [InlineData("ID,Location,X,Y\n1,On or near Shop,8.0001,50\n2,Street,8.0009,50.0009\n3,,8.0002,50")]
    [InlineData("X Coordinate,Y Coordinate,Latitude,Longitude\n1,2,50,8\n3,4,50.001,8.001\n5,6,50,8")]
    [InlineData("date,Location\n1.3.,\"(50.0001, 8.0001)\"\n2.3.,\"(50.0009, 8.0009)\"\n3.3.,\"50.0,8.0\"")]
    [InlineData("the_geom\nPOINT (8.0001 50.0001)\nPOINT (8.0009 50.0009)\nPOINT Z (8 50 110)")]
    [InlineData("lat,lng,count\n50,8,2\n50.001,8.001,1")]
    [InlineData("site,lat,lon\ngate,,\n,50.0009,8.0009\ngate,50,8.001")]
    public void Degrees_go_to_the_nearest_site(string text) => Assert.Equal([2, 0, 1], Read(text, Town));

    [Theory]
    [InlineData("x,y\n1,1\n-2,0\n29,38")]
    [InlineData("x_mm,y_mm\n1000,1000\n-2000,0\n29000,38000")]
    [InlineData("x (ft),y (ft)\n40,0\n0,0\n98,131")]
    [InlineData("position\n\"(1, 1)\"\n\"(0, 9)\"\n\"[29, 38]\"")]
    public void Lengths_go_to_the_nearest_site(string text) => Assert.Equal([2, 0, 1], Read(text, Floor));

    [Fact]
    public void The_note_gives_the_distances_over_the_ground()
    {
        // A ten-thousandth of a degree of latitude is 11.1 m.
        Read("lat,lon,offence\n49.9999,8,a\n49.9996,8,b\n49.9998,8,c", Town);
        Noted(_notes, "The median distance is 22 m; the farthest, on line 3, is 44 m from 'gate'.");
        Noted(_notes, "not used: 'offence'.");
    }

    [Fact]
    public void A_degree_of_longitude_is_shorter_than_one_of_latitude_and_wraps_around()
    {
        // At 60° north the incident is 83 m from the first site, across the date line, and 111 m from the second.
        SiteMap map = Loop(Names, [new(-179.999, 60), new(179.9995, 60.001), new(179.99, 60)], geographic: true);
        Assert.Equal([1, 0, 0], Read("lat,lon\n60,179.9995", map));
        Noted(_notes, "83 m");
    }

    [Fact]
    public void An_incidents_number_is_not_taken_for_a_numbered_site()
    {
        SiteMap map = Loop(["1", "2", "3"], InMetres);
        Assert.Equal([0, 0, 3], Read("id,x,y\n1,30,40\n2,30,39\n3,29,40", map));
        Assert.Equal([1, 1, 1], Read("site,x,y\n1,30,40\n2,30,39\n3,29,40", map));
    }

    [Theory]
    [InlineData("50.1,8.001", "1 incident more than 132 m from the nearest site (the farthest, on line 5, is 11 km")]
    [InlineData("NA,NA", "1 incident without a known site or valid latitude and longitude (the first on line 5)")]
    [InlineData("99999,99999", "1 incident without")]
    public void An_incident_off_the_map_is_left_out_only_on_request(string row, string says)
    {
        Refused(() => Read(TwoAtGateOneAtDock + row, Town), says, "--skip-unknown");
        Assert.Equal([2, 0, 1], Read(TwoAtGateOneAtDock + row, Town, new() { SkipUnknown = true }));
        Noted(_notes, says);
    }

    [Fact]
    public void The_match_distance_decides_what_is_on_the_map()
    {
        Assert.Equal([0, 0, 1], Read("x,y\n30,140", Floor, new() { MatchDistance = 100 }));
        Refused(() => Read("x,y\n30,140", Floor, new() { MatchDistance = 99 }), "100 m from 'dock'");
    }

    [Fact]
    public void Coordinates_that_cannot_fit_the_map_are_explained()
    {
        Refused(() => Read("lat,lon\n8,50", Town, new() { SkipUnknown = true }), "swapped");
        Refused(() => Read(TwoAtGateOneAtDock, Floor), "not in degrees");
        Refused(() => Read(TwoAtGateOneAtDock, Triangle), "the map's sites have none");
        Refused(() => Read("x (px),y (px)\n1,1", Floor), "'x (px)'");
        Assert.Equal([1, 0, 0], Read("site,lat,lon\ngate,50,8", Triangle));
    }

    [Fact]
    public void A_map_whose_x_and_y_can_only_be_degrees_takes_degrees() =>
        Assert.Equal([2, 0, 1], Read(TwoAtGateOneAtDock, Loop(Names, InDegrees)));

    [Fact]
    public void On_a_map_of_several_levels_the_level_is_needed_and_used()
    {
        SiteMap map = Loop(Names, InMetres, levels: ["L1", "L2", "L2"]);
        Refused(() => Read("x,y\n0,0", map), "'level'");
        Assert.Equal([1, 1, 0], Read("x,y,Floor\n0,0,L2\n30,0,l1", map));
        Refused(() => Read("x,y,level\n0,0,L1\n0,0,roof", map), "'L1', 'L2'");
    }

    [Fact]
    public void The_tree_finds_what_brute_force_finds()
    {
        RandomStream random = new(3);
        // Whole coordinates make for many ties.
        Point3 Draw() => new(random.NextInt(40), random.NextInt(12), random.NextInt(2));
        Point3[] points = new Point3[300];
        for (int i = 0; i < points.Length; i++)
            points[i] = Draw();
        KdTree tree = new(points.Select((point, index) => (point, index)));
        for (int query = 0; query < 500; query++)
        {
            Point3 target = Draw();
            int nearest = Enumerable.Range(0, points.Length).MinBy(index => points[index].SquaredDistanceTo(target));
            Assert.Equal(nearest, tree.Nearest(target));
        }
    }

    private static SiteMap Loop(string[] names, Position[] positions, bool geographic = false, string[] levels = null)
    {
        Link[] links = [new(0, 1, 1), new(1, 2, 1), new(2, 0, 1)];
        return SiteMap.Create(names, links, Clock.Seconds, positions, geographic, levels: levels);
    }

    private long[] Read(string text, SiteMap map, HistoryReadOptions options = null) =>
        HistoryFile.Read(Input(text), map, _notes, removed: null, options);
}
