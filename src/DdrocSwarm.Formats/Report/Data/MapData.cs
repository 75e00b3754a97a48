using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The data of the page's map: the sites and links once, and a layer for each plan shown on them.</summary>
internal static class MapData
{
    /// <summary>More lines than this are a blur, and slow to draw.</summary>
    private const int MostLines = 60_000;

    /// <summary>The most sites and links in all layers together. The first layer is always written.</summary>
    private const int LayerBudget = 400_000;

    /// <summary>Places lie in the unit square, where a millionth is under a pixel even when zoomed far in.</summary>
    private const int PlaceDecimals = 6;

    /// <summary>Writes the map of plans that share it. A plan is null for a phase in which no robot works.</summary>
    public static void Write(JsonOutput json, IReadOnlyList<Plan?> plans)
    {
        Plan first = plans[0]!;
        SiteMap map = first.Map;
        int mostLayers = Math.Max(1, LayerBudget / (map.Count + map.Links.Length));
        Layer[] layers = [.. plans.Take(mostLayers).Select(plan => Layer.Of(map, plan))];
        Line[] allLines = [.. Line.Of(map)];
        Line[] lines = MostUsed(allLines, layers[0].LinkUse);

        json.Object("map", map, (each, _) =>
        {
            WriteSitesAndLines(each, map, lines, allLines.Length);
            each.Rounded("nominal", first.Ball.Nominal);
            each.Integers("waypoints", Enumerable.Range(0, map.Count).Where(site => !first.Ball.CanOccur(site)));
            each.Objects("layers", layers, (members, layer) => WriteLayer(members, layer, lines));
        });
    }

    /// <summary>Writes a map with a layer for each measured patrol.</summary>
    public static void WriteMeasured(JsonOutput json, Plan plan, IReadOnlyList<MeasuredPatrol> patrols)
    {
        SiteMap map = plan.Map;
        Line[] allLines = [.. Line.Of(map)];
        Line[] lines = MostUsed(allLines, [.. patrols[0].LinkUse]);
        json.Object("map", map, (each, _) =>
        {
            WriteSitesAndLines(each, map, lines, allLines.Length);
            each.Integers("waypoints", Enumerable.Range(0, map.Count).Where(site => !plan.Ball.CanOccur(site)));
            each.Objects("layers", patrols, (layer, patrol) =>
            {
                layer.Rounded("delays", patrol.Delays.Select(delay => delay?.Mean));
                WriteLinkUse(layer, patrol.LinkUse, lines);
            });
        });
    }

    /// <summary>Writes a map that has no plan, with all that its file says of each site and link.</summary>
    public static void WritePreview(JsonOutput json, SiteMap map, IEnumerable<string> notes)
    {
        Line[] allLines = [.. Line.Of(map)];
        Line[] lines = [.. allLines.Take(MostLines)];
        HashSet<string> connected = [.. map.LargestComponent().Sites];
        int[] disconnected = [.. Enumerable.Range(0, map.Count).Where(site => !connected.Contains(map.Sites[site]))];

        json.Object("map", map, (each, _) =>
        {
            WriteSitesAndLines(each, map, lines, allLines.Length);
            each.Rounded("nominal", map.Weights);
            each.Integers("waypoints", Enumerable.Range(0, map.Weights.Length).Where(site => map.Weights[site] == 0));
        });
        json.Object("preview", map, (each, _) =>
        {
            each.Texts("labels", map.Labels.Select(label => label ?? ""));
            each.Numbers("x", map.Positions.Select(position => position.X));
            each.Numbers("y", map.Positions.Select(position => position.Y));
            each.Rounded("forwardTimes", lines.Select(line => map.Links[line.Forward].Time));
            each.Rounded("backTimes", lines.Select(line => line.IsOneWay ? null : (double?)map.Links[line.Back].Time));
            each.Integers("disconnected", disconnected);
            each.Texts("notes", notes);
        });
    }

    private static void WriteSitesAndLines(JsonOutput json, SiteMap map, Line[] lines, int allLines)
    {
        Position[] places = Projection.Of(map);
        List<string> levels = [.. map.Levels.Distinct()];
        json.Text("clock", JsonOutput.EnumName(map.Clock));
        json.Flag("laidOut", !Projection.HasPlaces(map));
        json.Texts("names", map.Sites);
        json.Rounded("x", places.Select(place => Math.Round(place.X, PlaceDecimals)));
        json.Rounded("y", places.Select(place => Math.Round(place.Y, PlaceDecimals)));
        json.Texts("levels", levels);
        json.Integers("level", map.Levels.Select(level => levels.IndexOf(level)));
        json.Integers("from", lines.Select(line => map.Links[line.Forward].From));
        json.Integers("to", lines.Select(line => map.Links[line.Forward].To));
        json.Integer("linksLeftOut", allLines - lines.Length);
        json.Object("background", Projection.BackgroundOf(map), WriteBackground);
    }

    private static void WriteBackground(JsonOutput json, MapBackground background)
    {
        json.Text("image", BackgroundJson.DataUrl(background));
        json.Objects("legend", FloorPicture.Legend, (each, entry) =>
        {
            each.Text("meaning", entry.Meaning);
            each.Text("colour", entry.Colour);
        });
    }

    private static Line[] MostUsed(Line[] lines, double[] linkUse)
    {
        if (lines.Length <= MostLines)
            return lines;
        return [.. lines.OrderByDescending(line => line.UseBothWays(linkUse)).Take(MostLines)];
    }

    private static void WriteLayer(JsonOutput json, Layer layer, Line[] lines)
    {
        Plan? plan = layer.Plan;
        json.Rounded("delays", plan?.Delays ?? []);
        json.Rounded("adversary", plan is { Ball.Radius: > 0 } ? plan.Adversary : []);
        json.Integers("zones", plan?.Zones ?? []);
        WriteLinkUse(json, layer.LinkUse, lines);
        json.Integers("states", plan?.Kind == PatrolKind.Memory ? StatesAtEachSite(plan) : []);
        json.Integers("robotPatrols", plan is { Zones.IsEmpty: false } ? PatrolOfEachRobot(plan) : []);
        IntruderData.WriteWatcher(json, plan);
    }

    private static void WriteLinkUse(JsonOutput json, IReadOnlyList<double> use, Line[] lines)
    {
        json.Rounded("forward", lines.Select(line => use[line.Forward]));
        json.Rounded("back", lines.Select(line => line.IsOneWay ? null : (double?)use[line.Back]));
    }

    /// <summary>The most states that one patrol has at each site.</summary>
    private static int[] StatesAtEachSite(Plan plan)
    {
        int[] most = new int[plan.Map.Count];
        foreach ((int site, int states) in plan.Patrols.SelectMany(patrol => patrol.States.CountBy(site => site)))
            most[site] = Math.Max(most[site], states);
        return most;
    }

    private static IEnumerable<int> PatrolOfEachRobot(Plan plan) =>
        plan.Patrols.SelectMany((patrol, index) => Enumerable.Repeat(index, patrol.Robots));

    private sealed record Layer(Plan? Plan, double[] LinkUse)
    {
        public static Layer Of(SiteMap map, Plan? plan) =>
            new(plan, plan is null ? new double[map.Links.Length] : Formats.LinkUse.Of(plan));
    }

    /// <summary>The indices of the links between two sites, which are drawn as one line.</summary>
    private readonly record struct Line(int Forward, int Back)
    {
        public bool IsOneWay => Back < 0;

        public static IEnumerable<Line> Of(SiteMap map) => map.Links
            .Select((link, index) => new Line(index, map.IndexOf(link.To, link.From)))
            .Where(line => line.IsOneWay || line.Forward < line.Back);

        public double UseBothWays(double[] linkUse) => linkUse[Forward] + (IsOneWay ? 0 : linkUse[Back]);
    }
}
