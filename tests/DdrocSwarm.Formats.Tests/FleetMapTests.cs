using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

/// <summary>Open-RMF and LIF. The right links were worked out from the fixtures by hand.</summary>
public class FleetMapTests
{
    private const string Building = "clinic.building.yaml";
    private const string Layout = "hall.lif.json";

    [Theory]
    [InlineData(Building)]
    [InlineData("clinic-nav.yaml")]
    public void A_building_and_its_navigation_graph_give_the_same_map(string file)
    {
        List<string> notes = [];
        SiteMap map = Map(MapText(file), notes);
        Assert.Equal("Café-L1_1 10; L1_1-L1_2 20; L1_2>Café 14.1421; L1_2-L2_0 30; L2_0-ward 10", Ways(map));
        Assert.Equal<string>(["L1", "L1", "L1", "L2", "L2"], map.Levels);
        Assert.Equal(20, map.Positions[4].X, 1e-9);
        Assert.Equal(-5, map.Positions[4].Y, 1e-9);
        Noted(notes, "--lift-time");
        Noted(notes, "'orientation");
    }

    [Fact]
    public void The_graph_and_the_time_of_a_ride_are_options()
    {
        Assert.Equal("L1_0-Café 11.1803", Ways(WithOptions(Building, ("graph", "1"))));
        Assert.Contains("L1_1-L1_2 20; L1_2>Café 7.07107; L1_2-L2_0 120", Ways(
            WithOptions(Building, ("lift-time", "2m"), ("speed", "2"))));
        Refused(() => WithOptions(Building, ("graph", "2")), "0 (4 lanes), 1 (1 lane)");
    }

    [Theory]
    [InlineData("x: 410", "x: 430")]
    [InlineData(", L2: [d]", "")]
    [InlineData("yaw: 0, width: 2, depth: 2", "yaw: 1.57, width: 2, depth: 0.5")]
    public void A_lift_joins_only_vertices_in_its_cabin_on_levels_with_doors(string written, string changed) =>
        Assert.DoesNotContain("L1_2-L2_0", Ways(Map(MapText(Building).Replace(written, changed))));

    [Fact]
    public void A_name_on_two_levels_is_only_a_label()
    {
        SiteMap map = Map(MapText(Building).Replace("ward", "Café"));
        Assert.Equal<string>(["L1_0", "L1_1", "L1_2", "L2_0", "L2_1"], map.Sites);
        Assert.Equal("Café", map.Labels[4]);
    }

    [Fact]
    public void A_building_in_metres_is_neither_scaled_nor_flipped() => Assert.Equal(
        new Position(200, 100), Map(MapText(Building).Replace("reference_image", "cartesian_meters")).Positions[0]);

    [Theory]
    [InlineData("measurements", "walls", "'L1' has no measurement")]
    [InlineData("[0, 200, a]", "[0, 200, c]", "'L2' has no measurement")]
    [InlineData("[0, 1, {distance", "[0, 0, {distance", "line 8")]
    [InlineData("[3, 4, {", "[3, 5, {", "from 0 to 4")]
    [InlineData("lanes", "human_lanes", "no lanes")]
    [InlineData("reference_image", "web_mercator", "navigation graph")]
    public void A_building_that_cannot_be_measured_is_refused(string written, string changed, string says) =>
        Refused(() => Map(MapText(Building).Replace(written, changed)), says);

    [Fact]
    public void A_layout_keeps_its_ids_and_measures_along_trajectories()
    {
        List<string> notes = [];
        SiteMap map = MapFile.Read(Input(MapText(Layout)), new MapReadOptions { VehicleType = "scout" }, notes);
        Assert.Equal<string>(["N1", "N2", "N3"], map.Sites);
        Assert.Equal<string>(["0", "0", "1"], map.Levels);
        Assert.Equal("Café", map.Labels[0]);
        Assert.Equal(5 * Math.PI, map.Links[0].Time, 1e-3);
        Assert.EndsWith("; N2>N1 14.1421; N2>N3 30", Ways(map));
        Noted(notes, "0 nodes and 1 edge");
    }

    [Fact]
    public void A_vehicle_type_has_its_own_nodes_paths_and_limits()
    {
        Assert.Equal("N1>N2 14.1421; N2>N1 28.2843", Ways(WithOptions(Layout, ("vehicle-type", "tug"))));
        Refused(() => WithOptions(Layout, ("vehicle-type", "crane")), "'scout', 'tug'");
        List<string> notes = [];
        Assert.Contains("N2>N1 28.2843; N2>N3 30", Ways(Map(MapText(Layout), notes)));
        Noted(notes, "--vehicle-type");
    }

    [Fact]
    public void A_trajectory_that_is_no_curve_is_measured_by_its_points()
    {
        List<string> notes = [];
        Assert.Equal(20, Map(MapText(Layout).Replace("[0, 0, 0, 1, 1, 1]", "[0, 1]"), notes).Links[0].Time);
        Noted(notes, "do not fit");
    }

    [Fact]
    public void A_curve_of_several_spans_has_the_length_of_its_circle()
    {
        double corner = Math.Sqrt(0.5);
        ControlPoint[] points = [new(1, 0, 1), new(1, 1, corner), new(0, 1, 1), new(-1, 1, corner), new(-1, 0, 1)];
        Assert.Equal(Math.PI, new NurbsCurve(2, [0, 0, 0, 0.3, 0.3, 1, 1, 1], points).Length(), 1e-4);
    }

    [Fact]
    public void Options_for_other_formats_are_noted()
    {
        MapReadOptions options = new()
        {
            Sheet = "S",
            Coordinates = CoordinateUnit.Metres,
            Network = StreetNetwork.Drive,
            Graph = 0,
            VehicleType = "tug",
            LiftTime = 5,
        };
        List<string> notes = [];
        MapFile.Read(Input(EdgeList), options, notes);
        Assert.Equal(6, notes.Count(note => note.Contains("has no effect", StringComparison.Ordinal)));
    }
}
