using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>Where an order can begin.</summary>
/// <param name="Site">The site that the vehicle is at, or must drive to first.</param>
/// <param name="Standing">Where it stands if it is not at that site, but beside it or on a link to it.</param>
internal sealed record Location(int Site, VehiclePosition? Standing = null);

/// <summary>Finds a vehicle on the map from its state. It never guesses a way across open floor.</summary>
internal sealed class VehicleLocator(DispatchSetup setup)
{
    /// <summary>Metres from a site or a link that still count as on it: less than a robot and a wall.</summary>
    private const double Tolerance = 0.5;

    /// <summary>Metres from a site within which any vehicle takes itself to be there.</summary>
    private const double StrictTolerance = 0.01;

    /// <summary>The vehicle's location, or null if it is not on the map.</summary>
    /// <param name="state">Its state.</param>
    /// <param name="isStrict">Whether to drive the last centimetres to a site, for a vehicle that insists.</param>
    public Location? Locate(VehicleState state, bool isStrict)
    {
        int? lastSite = setup.SiteByName.TryGetValue(state.LastNodeId, out int known) ? known : null;
        if (state.Position is { IsInitialized: false })
            return null;
        if (state.Position is not { } position || !setup.HasPositions)
            return lastSite is null ? null : new Location(lastSite.Value);

        // The last node is stale once a vehicle has been moved by hand, so it only decides between near ones.
        int? nearSite = Enumerable.Range(0, setup.Map.Count)
            .Where(site => Distance(position, site, site) <= Tolerance)
            .OrderBy(site => site != lastSite)
            .ThenBy(site => Distance(position, site, site))
            .Cast<int?>()
            .FirstOrDefault();
        if (nearSite is { } at)
            return new Location(at, isStrict && Distance(position, at, at) > StrictTolerance ? position : null);
        return setup.Map.Links
            .Where(link => Distance(position, link.From, link.To) <= Tolerance)
            .OrderBy(link => link.From != lastSite)
            .ThenBy(link => Distance(position, link.From, link.To))
            .Select(link => new Location(link.To, position))
            .FirstOrDefault();
    }

    /// <summary>Why a vehicle was not found, and what would help.</summary>
    public string Explain(VehicleState state)
    {
        if (state.Position is { IsInitialized: false })
            return "does not know its position. Localise it";
        if (state.Position is not { } position || !setup.HasPositions)
            return $"was last at {Spelling.Quote(state.LastNodeId)}, which is not a site. Drive it to one";
        if (Enumerable.Range(0, setup.Map.Count).All(site => setup.MapIdOf(site) != position.MapId))
            return $"is on the map {Spelling.Quote(position.MapId)}, and not on '{setup.MapIdOf(0)}'. See --map-id";
        return Text.Of($"is at {position.Point.X:0.##}, {position.Point.Y:0.##}, over {Tolerance} m from every link. ")
            + "Drive it to a site";
    }

    /// <summary>Metres to the straight line between two sites; infinite unless both are on the vehicle's map.</summary>
    private double Distance(VehiclePosition position, int from, int to)
    {
        if (setup.MapIdOf(from) != position.MapId || setup.MapIdOf(to) != position.MapId)
            return double.PositiveInfinity;
        Position start = setup.Map.Positions[from];
        Position end = setup.Map.Positions[to];
        (double X, double Y) line = (end.X - start.X, end.Y - start.Y);
        (double X, double Y) offset = (position.Point.X - start.X, position.Point.Y - start.Y);
        double squaredLength = line.X * line.X + line.Y * line.Y;
        double along = squaredLength > 0 ? (offset.X * line.X + offset.Y * line.Y) / squaredLength : 0;
        double share = Math.Clamp(along, 0, 1);
        return double.Hypot(offset.X - share * line.X, offset.Y - share * line.Y);
    }
}
