namespace DdrocSwarm.Patrols;

/// <summary>The sites and links made from a floor plan, and what they reach and see of it.</summary>
/// <param name="Roadmap">The sites, guarded ones first, and the links.</param>
/// <param name="Areas">The square metres that each guarded site looks after.</param>
/// <param name="Reachable">For each cell, whether the robot's centre can get there.</param>
/// <param name="Unseen">For each cell, whether it is reachable and in sight of no guarded site.</param>
/// <param name="CutOff">For each cell, whether the robot would fit there but cannot get there.</param>
internal sealed record FloorSurvey(Roadmap Roadmap, double[] Areas, bool[] Reachable, bool[] Unseen, bool[] CutOff)
{
    // A tenth of a millimetre, which hides the noise of binary fractions.
    private const int Decimals = 4;

    public OccupancyGrid Grid => Roadmap.Grid;

    /// <summary>Guarded sites are s1, s2 and so on, and waypoints w1, w2.</summary>
    public string NameOf(int site) =>
        site < Roadmap.GuardCount ? Text.Of($"s{site + 1}") : Text.Of($"w{site - Roadmap.GuardCount + 1}");

    public Position PositionOf(int site)
    {
        Position centre = Grid.CentreOf(Roadmap.Cells[site]);
        return new Position(Math.Round(centre.X, Decimals), Math.Round(centre.Y, Decimals));
    }

    public double WeightOf(int site) => site < Areas.Length ? Math.Round(Areas[site], 2 * Decimals) : 0;
}
