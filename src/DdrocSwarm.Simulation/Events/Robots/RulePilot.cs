using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Follows a reactive rule, and keeps the view from which that decides.</summary>
internal sealed class RulePilot(EventSetup setup, PatrolRule named, RobotView view) : IPilot
{
    private readonly IPatrolRule _rule = named.Create();
    private int _chosen;

    public bool IsOutOfPlace => false;

    public TimetableLag? Lag => null;

    public void Hear(RadioMessage message)
    {
        if (message is StatusReport report)
            view.Note(report);
    }

    public void Visit(int site, double time) => view.NoteOwnVisit(site, time);

    public Step NextStep(int site, double time)
    {
        view.Site = site;
        view.Time = time;
        _chosen = _rule.NextSite(view);
        if (setup.Map.IndexOf(site, _chosen) < 0)
        {
            throw new InvalidOperationException(Text.Of(
                $"The rule '{named.Name}' chose site {_chosen}, to which no link leads from site {site}."));
        }
        return setup.StepAlong(site, _chosen);
    }

    // A rule that began afresh at the dock might never get as far as the sites that are furthest from it.
    public int Rejoin(double time, ShortestPaths ways) => _chosen;
}
