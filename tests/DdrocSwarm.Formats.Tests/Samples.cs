using System.Text;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats.Tests;

/// <summary>Small files in each format, and ways to read them from memory.</summary>
internal static class Samples
{
    public const string EdgeList = "from,to,time\ngate,Café,1.5\nCafé,north hall,2.25\nnorth hall,gate,4\n";
    public const string Matrix =
        "site,gate,Café,north hall\ngate,0,1.5,4\nCafé,1.5,0,2.25\nnorth hall,4,2.25,0\n";
    public const string Weights = "site,weight\nnorth hall,0.5\ngate,2.25\nCafé,10\n";
    public const string Log = "date,site\n2025-01-03,gate\n2025-01-04,Café\n2025-02-01,gate\n";
    public const string Counts = "site,count\nCafé,1\ngate,2\n";
    public const string Coordinates = "lat,lon\n50.0001,8.0001\n50.0002,8.0009\n49.9999,8\n";
    public const string AttackTimes = "site,attack (min)\nCafé,0.25\ngate,1.5\n";
    public const string Chain = "site,gate,Café,north hall\ngate,0.25,0.75,0\nCafé,0.5,0,0.5\nnorth hall,1,0,0\n";
    public const string Graph =
        "3\n100\n100\n0.5\n-10\n20\n\n0 10 10 1 1 E 20\n1 30 10 2 0 W 22 2 N 40\n2 30 50 1 1 S 40\n";

    public const string GeoJson = """
        { "type": "FeatureCollection",
          "crs": { "type": "name", "properties": { "name": "EPSG:4326" } }, "features": [
          { "type": "Feature", "properties": { "id": 9, "startid": 7, "endid": 2 },
            "geometry": { "type": "MultiLineString", "coordinates": [] } },
          { "type": "Feature", "properties": { "id": 7 },
            "geometry": { "type": "Point", "coordinates": [1, 1] } },
          { "type": "Feature", "properties": { "id": 2 },
            "geometry": { "type": "Point", "coordinates": [4, 5, 0] } }
        ] }
        """;

    public const string GraphMl = """
        <?xml version="1.0" encoding="utf-8"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="d0" for="graph" attr.name="crs"/>
          <key id="d1" for="node" attr.name="x"/><key id="d2" for="node" attr.name="y"/>
          <key id="d3" for="edge" attr.name="length"/><key id="d4" for="edge" attr.name="oneway"/>
          <key id="d5" for="edge" attr.name="travel_time"/>
          <graph edgedefault="directed"><data key="d0">epsg:4326</data>
            <node id="20"><data key="d1">2.5</data><data key="d2">48.5</data></node>
            <node id="Café"><data key="d1">2.6</data><data key="d2">48.4</data></node>
            <edge source="20" target="Café"><data key="d3">30</data><data key="d4">False</data></edge>
            <edge source="20" target="Café"><data key="d3">10</data></edge>
            <edge source="Café" target="20"><data key="d3">50</data></edge>
            <edge source="20" target="20"><data key="d3">5</data></edge>
          </graph>
        </graphml>
        """;

    public static SiteMap Triangle { get; } = SiteMap
        .FromLinks(["gate", "Café", "north hall"], [new(0, 1, 1.5), new(1, 2, 2.25), new(2, 0, 4)], Clock.Seconds)
        .TwoWay();

    public static SiteMap PlacedTriangle { get; } = SiteMap.Create(
        Triangle.Sites, Triangle.Links, Clock.Seconds, [new(8, 50), new(8.001, 50), new(8, 50.001)], geographic: true);

    public static InputFile Input(string text) => InputFile.FromBytes(Encoding.UTF8.GetBytes(text), "input");

    public static SiteMap Map(string text, List<string>? notes = null, double speed = 1) =>
        MapFile.Read(Input(text), speed, notes ?? []);

    public static string Shipped(string path) => Path.Combine(AppContext.BaseDirectory, path);

    public static string MapText(string fixture) => File.ReadAllText(Shipped($"Fixtures/Maps/{fixture}"));

    /// <summary>The map of a fixture as the tool reads it under the given options.</summary>
    public static SiteMap WithOptions(string fixture, params (string Name, string Value)[] options)
    {
        Scenario scenario = ScenarioFile.Open(Shipped($"Fixtures/Maps/{fixture}"));
        foreach ((string name, string value) in options)
            scenario = scenario.With(name, value);
        return Problem.From(scenario).Map;
    }

    /// <summary>A map's links as text, such as "a>b 1.5; b>a 2".</summary>
    public static string Links(SiteMap map) => string.Join(
        "; ", map.Links.Select(link => Text.Of($"{map.Sites[link.From]}>{map.Sites[link.To]} {link.Time}")));

    /// <summary>The same to six digits, with "a-b 2" for a link that takes as long both ways.</summary>
    public static string Ways(SiteMap map)
    {
        List<string> ways = [];
        foreach ((int from, int to, double time) in map.Links)
        {
            bool isTwoWay = map.Links.Contains(new Link(to, from, time));
            if (!isTwoWay || from < to)
                ways.Add(Text.Of($"{map.Sites[from]}{(isTwoWay ? '-' : '>')}{map.Sites[to]} {time:G6}"));
        }
        return string.Join("; ", ways);
    }

    /// <summary>Asserts an input error that has a place and says each of the given things.</summary>
    public static void Refused(Func<object> read, params string[] says)
    {
        InputException error = Assert.Throws<InputException>(read);
        Assert.NotNull(error.Place);
        Assert.All(says, words => Assert.Contains(words, error.Message, StringComparison.Ordinal));
    }

    public static void Noted(IEnumerable<string> notes, string words) =>
        Assert.Contains(notes, note => note.Contains(words, StringComparison.Ordinal));

    /// <summary>Asserts a note with the given words, or that there is no note if there are no words.</summary>
    public static void NotedOnlyIf(IEnumerable<string> notes, string words)
    {
        if (words.Length > 0)
            Noted(notes, words);
        else
            Assert.Empty(notes);
    }
}
