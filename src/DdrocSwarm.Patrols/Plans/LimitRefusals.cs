using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>The errors for limits on delays that are out of range or cannot be kept.</summary>
internal static class LimitRefusals
{
    // A suggested limit is this much above the delay that was reached, so that a solver has room inside it.
    private const double SuggestedRoom = 1e-5;

    public static void Check(SiteMap map, IReadOnlyList<double?> limits)
    {
        if (limits.Count != map.Count)
        {
            throw new InputException(
                Text.Of($"There are {limits.Count} limits for {map.Count} sites."),
                "Give one for each site, and null for a site without a limit.");
        }
        foreach ((int site, double? limit) in limits.Index())
        {
            if (limit is not (null or (> 0 and < double.PositiveInfinity)))
            {
                throw new InputException(
                    Text.Of($"The limit at '{map.Sites[site]}' is {limit}."), "Use a finite time above 0.");
            }
        }
    }

    /// <summary>"the limit at 'a'", or "the limits at 'a', 'b' together".</summary>
    public static string Naming(IEnumerable<string> sites)
    {
        string[] names = [.. sites];
        string list = Text.Some(names, names.Length);
        return names.Length == 1 ? $"the limit at {list}" : $"the limits at {list} together";
    }

    /// <summary>A sentence that raises the limits to the delays of the patrol that came nearest.</summary>
    public static string Nearest(IEnumerable<(string Site, double Limit, double Reached)> limits, Clock clock)
    {
        string unit = clock == Clock.Steps ? "steps" : "s";
        IEnumerable<string> changes =
            from each in limits
            let enough = each.Reached * (1 + SuggestedRoom)
            where enough > each.Limit
            select Text.Of($"{Rounding.Up(enough):0.######} {unit} at '{each.Site}'");
        return $"The nearest limits found that would do: {string.Join(", ", changes)}.";
    }
}
