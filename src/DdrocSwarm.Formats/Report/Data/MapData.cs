using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The data of the page's map: the sites and links once, and a layer for each plan that can be shown on them.</summary>
internal static class MapData
{
    /// <summary>More lines than this are a blur, and slow to draw.</summary>
    private const int MostLines = 60_000;

    /// <summary>The most sites and links in all layers together. The first layer is always written.</summary>
    private const int LayerBudget = 400_000;

    /// <summary>Writes the map of plans that share it. A plan is null for a phase in which no robot works.</summary>
    public static void Write(JsonOutput json, IReadOnlyList<Plan?> plans)
    {
        SiteMap map = plans[0]!.Map;
        Plan?[] shown = [.. plans.Take(Math.Max(1, LayerBudget / (map.Count + map.Links.Length)))];
        double[][] uses = [.. shown.Select(plan => plan is null ? new double[map.Links.Length] : LinkUse.Of(plan))];
        Line[] all = [.. Line.Of(map)];
        Line[] lines = all.Length <= MostLines ? all : [.. all.OrderByDescending(line => uses[0][line.Forward] + line.BackUse(uses[0])).Take(MostLines)];
        Position[] places = Projection.Of(map);

        json.Object("map", map, (each, _) =>
        {
            each.Text("clock", JsonOutput.EnumName(map.Clock));
            each.Flag("laidOut", !Projection.HasPlaces(map));
            each.Texts("names", map.Sites);
            each.Rounded("x", places.Select(place => Math.Round(place.X, 6)));
            each.Rounded("y", places.Select(place => Math.Round(place.Y, 6)));
            each.Rounded("nominal", plans[0]!.Ball.Nominal);
            each.Integers("from", lines.Select(line => map.Links[line.Forward].From));
            each.Integers("to", lines.Select(line => map.Links[line.Forward].To));
            each.Integer("linksLeftOut", all.Length - lines.Length);
            each.Objects("layers", shown.Zip(uses), (layer, entry) => Layer(layer, entry.First, entry.Second, lines));
        });
    }

    private static void Layer(JsonOutput json, Plan? plan, double[] use, Line[] lines)
    {
        json.Rounded("delays", plan?.Delays ?? []);
        json.Rounded("adversary", plan is { Ball.Radius: > 0 } ? plan.Adversary : []);
        json.Integers("zones", plan?.Zones ?? []);
        json.Rounded("forward", lines.Select(line => use[line.Forward]));
        json.Rounded("back", lines.Select(line => line.Back < 0 ? null : (double?)use[line.Back]));
        SweepJson.Intruder(json, plan?.Intruder);
    }

    /// <summary>The links between two sites, which are drawn as one line. <paramref name="Back"/> is −1 where it is one-way.</summary>
    private readonly record struct Line(int Forward, int Back)
    {
        public static IEnumerable<Line> Of(SiteMap map) =>
            map.Links.Select((link, index) => new Line(index, map.IndexOf(link.To, link.From))).Where(line => line.Back < 0 || line.Forward < line.Back);

        public double BackUse(double[] use) => Back < 0 ? 0 : use[Back];
    }
}
