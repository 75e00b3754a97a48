namespace DdrocSwarm.Patrols;

/// <summary>A move that the chains of a family may make.</summary>
/// <param name="Move">The move. Its probability is ignored.</param>
/// <param name="Way">The site it leads to if the floor on randomness applies to it, or <see cref="NoFloor"/>.</param>
/// <param name="TourUses">How often the family's tour makes it.</param>
internal readonly record struct FamilyMove(Move Move, int Way, double TourUses)
{
    public const int NoFloor = -1;
}
