using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Numbers for the states of the patrols that an intruder watches. He must see a robot's state, of which a site may
/// have several, so its track then holds these labels until he has seen it. They follow on from the sites' indices,
/// which stay their own labels.
/// </summary>
internal sealed class StateLabels
{
    private readonly int[] _firstLabels;
    private readonly int[] _sites;

    public StateLabels(int sites, IReadOnlyList<Patrol> watched)
    {
        _sites = [.. Enumerable.Range(0, sites), .. watched.SelectMany(patrol => patrol.States)];
        _firstLabels = new int[watched.Count + 1];
        _firstLabels[0] = sites;
        for (int patrol = 0; patrol < watched.Count; patrol++)
            _firstLabels[patrol + 1] = _firstLabels[patrol] + watched[patrol].States.Length;
    }

    public int Of(int patrol, int state) => _firstLabels[patrol] + state;

    public bool BelongsTo(int label, int patrol) => label >= _firstLabels[patrol] && label < _firstLabels[patrol + 1];

    public int SiteOf(int label) => _sites[label];

    public void ReplaceWithSites(Span<int> labels)
    {
        foreach (ref int label in labels)
            label = _sites[label];
    }
}
