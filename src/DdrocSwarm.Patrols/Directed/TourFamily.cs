namespace DdrocSwarm.Patrols;

/// <summary>The family of chains around a tour. Another machine is sent the tour, and builds its own.</summary>
internal sealed class TourFamily(Tour tour, SearchSettings settings, bool withDetours)
{
    [NonSerialized]
    private ChainFamily? _chains;

    public ChainFamily Chains => _chains ??= settings.Kind == PatrolKind.Heading
        ? ChainFamilies.Heading(tour, settings.Randomness, withDetours)
        : ChainFamilies.Directed(tour, settings.Randomness, settings.Stay);
}
