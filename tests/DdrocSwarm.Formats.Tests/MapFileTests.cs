using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class MapFileTests
{
    [Theory]
    [InlineData("source,target,weight\na,b,2", "a>b 2; b>a 2")]
    [InlineData("key,v,u,length\n0,b,a,8", "a>b 4; b>a 4")]
    [InlineData("From Node,To Node,Length (km),Travel time (min)\na,b,9,2", "a>b 120; b>a 120")]
    [InlineData("from,to,length_km\na,b,0.5", "a>b 250; b>a 250")]
    [InlineData("from,to,time,length\na,b,,8", "a>b 4; b>a 4")]
    [InlineData("from,to,time\na,b,0:01:30\nb,c,2 min", "a>b 90; b>a 90; b>c 120; c>b 120")]
    [InlineData("from,to,time,one-way\na,b,3,yes\nb,a,5,TRUE\nb,c,0,\nc,a,1,-1", "a>b 3; a>c 1; b>a 5; b>c 0; c>b 0")]
    [InlineData("a b 2\nb c 3", "a>b 2; b>a 2; b>c 3; c>b 3")]
    [InlineData("0 1 {}\n1 2 {}", "0>1 1; 1>0 1; 1>2 1; 2>1 1")]
    [InlineData("0,1\n1,2\n2,1", "0>1 1; 1>0 1; 1>2 1; 2>1 1")]
    [InlineData("from,to\n#1,\"Hall, east\"", "#1>Hall, east 1; Hall, east>#1 1")]
    [InlineData("0,1,0\n0,0,1\n1,0,0", "0>1 1; 1>2 1; 2>0 1")]
    [InlineData("0.0e+00  2.5e+00\n3.0e+00  0.0e+00", "0>1 2.5; 1>0 3")]
    [InlineData(",2,\n2,,3\n,3,", "0>1 2; 1>0 2; 1>2 3; 2>1 3")]
    [InlineData(",0,1\n0,0,2\n1,3,0", "0>1 2; 1>0 3")]
    [InlineData(",v,u\nu,2,-\nv,-,3", "u>v 2; v>u 3")]
    [InlineData("b,a,site\n2,0,a\n0,3,b", "a>b 2; b>a 3")]
    [InlineData(",1.5,0\n1.5,0,2\n0,2,0", "0>1 1.5; 1>0 1.5; 1>2 2; 2>1 2")]
    [InlineData("a,b\n0,2\n3,0", "a>b 2; b>a 3")]
    [InlineData("a,0,2\nb,3,0", "a>b 2; b>a 3")]
    [InlineData("a b\na 0 2\nb 3 0", "a>b 2; b>a 3")]
    [InlineData("""{ "links": [["a", "b", "2m"]] }""", "a>b 120; b>a 120")]
    public void Tables_give_these_links_at_two_metres_a_second(string text, string links) =>
        Assert.Equal(links, Links(Map(text, speed: 2)));

    [Theory]
    [InlineData("from,to\na,b", Clock.Steps)]
    [InlineData("from,to,time\na,b,1", Clock.Seconds)]
    [InlineData("0,1\n1,0", Clock.Steps)]
    [InlineData("0,2\n1,0", Clock.Seconds)]
    public void A_map_without_times_is_in_steps(string text, Clock clock) =>
        Assert.Equal(clock, Map(text).Clock);

    [Fact]
    public void Numbered_sites_are_in_numeric_order_and_others_in_order_of_mention()
    {
        SiteMap map = Map("from,to,from_x,from_y,to_x,to_y\n10,2,1,2,3,4\n2,7,,,5,6");
        Assert.Equal<string>(["2", "7", "10"], map.Sites);
        Assert.Equal<Position>([new(3, 4), new(5, 6), new(1, 2)], map.Positions);
        Assert.False(map.Geographic);
        Assert.Equal<string>(["10", "2", "a"], Map("from,to\n10,2\n2,a").Sites);
    }

    [Theory]
    [InlineData("from,to,time\na,b,1\n# 2 dock,b,3", "line 3: '# 2 dock,b,3'")]
    [InlineData("from,to,time\nCafé,b,1\nb,Cafe,3", "'Café' and 'Cafe'")]
    [InlineData("from,to,time\na,b,1\n# the east wing, closed\nb,c,3", "")]
    public void A_site_that_may_be_lost_or_doubled_gets_a_note(string text, string says)
    {
        List<string> notes = [];
        Map(text, notes);
        Assert.Equal(says == "" ? 0 : 1, notes.Count);
        Assert.All(notes, note => Assert.Contains(says, note));
    }

    [Fact]
    public void What_is_left_out_is_noted()
    {
        List<string> notes = [];
        SiteMap map = Map("from,to,time,colour\na,b,5,red\nb,a,3,red\na,a,1,red\nb,B,1,red", notes, speed: 2);
        Assert.Equal("a-b 3; b-B 1", Ways(map));
        string[] expected = ["1 parallel link", "site to itself", "speed has no effect", "'colour'", "letter case"];
        Assert.All(expected, words => Noted(notes, words));
        notes.Clear();
        Map(EdgeList, notes);
        Assert.Empty(notes);
    }

    [Fact]
    public void A_patrolling_sim_graph_is_scaled_by_its_resolution()
    {
        SiteMap map = Map(Graph, speed: 2);
        Assert.Equal("0>1 5; 1>0 5.5; 1>2 10; 2>1 10", Links(map));
        Assert.Equal(new Position(5, 45), map.Positions[2]);
        Assert.Equal<Link>(map.Links, Map(Graph.Replace('\n', ' '), speed: 2).Links);
    }

    [Fact]
    public void A_route_graph_is_one_way_and_in_metres_whatever_its_crs()
    {
        SiteMap map = Map(GeoJson);
        Assert.Equal("7>2 5", Links(map));
        Assert.Equal(new Position(4, 5), map.Positions[1]);
        Assert.False(map.Geographic);
    }

    [Fact]
    public void An_osmnx_graph_keeps_its_directions_and_degrees()
    {
        SiteMap map = Map(GraphMl, speed: 10);
        Assert.Equal("20>Café 1; Café>20 5", Links(map));
        Assert.Equal(new Position(2.5, 48.5), map.Positions[0]);
        Assert.True(map.Geographic);
        Assert.False(Map(GraphMl.Replace("epsg:4326", "epsg:32632")).Geographic);
    }

    [Fact]
    public void Travel_times_win_over_lengths_only_if_every_edge_has_one()
    {
        string allTimed = GraphMl.Replace("</edge>", "<data key='d5'>7</data></edge>");
        Assert.Equal("20>Café 7; Café>20 7", Links(Map(allTimed, speed: 10)));
        string oneTimed = GraphMl.Replace("<data key=\"d4\">False", "<data key='d5'>7");
        List<string> notes = [];
        Assert.Equal("20>Café 10; Café>20 50", Links(Map(oneTimed, notes)));
        Noted(notes, "no travel_time");
    }

    [Fact]
    public void Graphml_defaults_apply_and_an_edge_may_have_its_own_direction()
    {
        SiteMap map = Map("""
            <graphml><key id="w" for="edge" attr.name="weight"><default>4</default></key>
            <graph edgedefault="undirected">
            <edge source="a" target="b"/><edge source="b" target="c" directed="true"><data key="w">2</data></edge>
            <node id="a"/><node id="b"/><node id="c"/></graph></graphml>
            """);
        Assert.Equal("a-b 4; b>c 2", Ways(map));
    }

    [Fact]
    public void A_yed_drawing_gives_labels_centres_and_arrows()
    {
        SiteMap map = Map("""
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
            <key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d9" yfiles.type="edgegraphics"/>
            <graph edgedefault="directed">
            <node id="n0"><data key="d6"><y:ShapeNode><y:Geometry x="0" y="10" width="30" height="20"/>
              <y:NodeLabel>gate<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel>
            </y:ShapeNode></data></node>
            <node id="n1"><data key="d6"><y:GroupNode><y:NodeLabel>wing</y:NodeLabel></y:GroupNode></data>
              <graph edgedefault="directed">
              <node id="n1::n0"><data key="d6"><y:ShapeNode><y:Geometry x="90" y="0" width="20" height="20"/>
                <y:NodeLabel>yard</y:NodeLabel></y:ShapeNode></data></node>
            </graph></node>
            <edge source="n0" target="n1::n0"><data key="d9">
              <y:PolyLineEdge><y:Arrows source="none" target="none"/></y:PolyLineEdge></data></edge>
            </graph></graphml>
            """);
        Assert.Equal("gate>yard 1; yard>gate 1", Links(map));
        Assert.Equal<Position>([new(15, -20), new(100, -10)], map.Positions);
    }

    [Theory]
    [InlineData("from,to,time\na,b,NaN", "line 2: The time 'NaN' is not a finite number")]
    [InlineData("from,to,time\na,b,1e999", "not a finite number")]
    [InlineData("from,to,time\n\n\na,b,-1", "line 4: The time '-1' is negative")]
    [InlineData("from,to,time\na,b,1\nb,c,", "line 3: The time is missing")]
    [InlineData("from,to,time (fortnights)\na,b,1", "unit")]
    [InlineData("from,to,oneway\na,b,maybe", "neither yes nor no")]
    [InlineData("from,to\na,b\nc", "line 3")]
    [InlineData("from,to\n", "no link")]
    [InlineData("von,nach\na,b\nb,c", "neither a known header nor a link")]
    [InlineData("0,1,5\n1,2,3\n2,0,4", "may be a matrix")]
    [InlineData("0,1,1\n1,0,1", "matrix")]
    [InlineData(",V1,V2,V3\n1,1,2,5\n2,2,3,4\n3,3,1,6", "may be a matrix")]
    [InlineData(",V1,V2,V3,V4\n1,0,2,0,1\n2,2,0,4,1\n3,0,4,0,1\n4,1,1,1,0\n5,1,1,1,1", "no square matrix")]
    [InlineData(",1,2\n1,,3\n2,3,", "may be site numbers")]
    [InlineData("0,1,1,1\n1,0,1\n1,1,0,1\n1,1,1,0", "line 2")]
    [InlineData("0,1,1\n1,0,-2\n1,1,0", "line 2: The entry '-2' is negative")]
    [InlineData("0,1,1\n1,0,#REF!\n1,1,0", "line 2")]
    [InlineData("a b {}\nnorth hall b {}", "line 2")]
    [InlineData("from,to\n1,2\n2,#N/A", "both ends")]
    [InlineData(",a,b,c\na,0,1,1\nb,1,0,1\nx,1,1,0", "'x' has no column")]
    [InlineData(",a,b,c\na,0,1,1\nb,1,0,1", "'c' has no row")]
    [InlineData("1000000000\n10\n10\n0.05\n0\n0\n", "limit is 500,000")]
    [InlineData("1000000000 10 10 0.05 0 0", "limit is 500,000")]
    [InlineData("2\n10\n10\n0.05\n0\n0\n0 1 1 1 1 E 5", "ends where")]
    [InlineData("1\n10\n10\n0.05\n0\n0\n0 1 1 1 9 E 5", "line 7: A link ends at '9'")]
    [InlineData("<!DOCTYPE g [<!ENTITY a 'b'>]><graphml>&a;</graphml>", "DOCTYPE")]
    [InlineData("<graphml><graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>", "2: An edge ends")]
    [InlineData("<graphml><graph><node id='a'/>", "not valid XML")]
    [InlineData("<floor/>", "root 'floor'")]
    [InlineData("{ \"features\": [{ \"geometry\": { \"type\": \"Polygon\" } }] }", "no lines")]
    [InlineData("Dear reader", "header")]
    public void Bad_maps_are_refused(string text, string says) => Refused(() => Map(text), says);

    [Fact]
    public void Deep_nesting_and_endless_lines_are_refused()
    {
        Refused(() => Map("from,to\n" + new string(',', 1_100_000)), "1,000,000 characters");
        Refused(() => Map("<graphml>" + string.Concat(Enumerable.Repeat("<a>", 100_000))), "64");
        Refused(() => Map("{ \"features\": " + new string('[', 100_000)), "64");
    }
}
