using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>A robot's arrival at a site.</summary>
/// <param name="Robot">Its number.</param>
/// <param name="Time">Seconds since 1970.</param>
/// <param name="Site">The site.</param>
/// <param name="Drive">The link that led there with the seconds that it took, if it was timed undisturbed.</param>
internal sealed record Visit(int Robot, double Time, int Site, Link? Drive = null);

/// <summary>Counts and times one vehicle's moves. It outlives a restart of the vehicle's actor.</summary>
internal sealed class Odometer(int robot)
{
    private double _arrivedAt;
    private double? _departedAt;
    private bool _isDisturbed;
    private double _drivenSeconds;
    private long _timedLinks;

    public long Moves { get; private set; }

    /// <summary>The last site that the vehicle was seen at.</summary>
    public int? Site { get; private set; }

    /// <summary>How long a step of a plan in steps lasts: the mean link so far, or at first a second.</summary>
    public double SecondsPerStep => _timedLinks > 0 ? _drivenSeconds / _timedLinks : 1;

    /// <summary>Begins an order. It is a visit if the vehicle turns out to be at another site than was known.</summary>
    public Visit? Begin(Location location, double now)
    {
        _arrivedAt = now;
        _departedAt = null;
        _isDisturbed = location.Standing is not null;
        if (_isDisturbed || location.Site == Site)
            return null;
        Site = location.Site;
        return new Visit(robot, now, location.Site);
    }

    /// <summary>Leaves the present link untimed.</summary>
    public void Disturb() => _isDisturbed = true;

    /// <summary>Starts a link's clock once the vehicle drives. Waiting for an order or an action is left out.</summary>
    public void Observe(VehicleState state, double now)
    {
        if (state.Driving)
            _departedAt ??= now;
        else if (state.HasRunningAction || state.NextSequenceId is null)
            _departedAt = null;
    }

    /// <summary>The visits of steps that end now. Those whose states were lost get times in proportion.</summary>
    public List<Visit> Complete(IReadOnlyList<Step> steps, double now)
    {
        Link? drive = steps is [{ IsStay: false } only] ? TimeLinkTo(only.Site, now) : null;
        double secondsPerUnit = (now - _arrivedAt) / steps.Sum(step => step.Time);
        List<Visit> visits = [];
        foreach (Step step in steps)
        {
            _arrivedAt = Math.Min(now, _arrivedAt + step.Time * secondsPerUnit);
            visits.Add(new Visit(robot, _arrivedAt, step.Site, drive));
        }
        Moves += steps.Count;
        Site = steps[^1].Site;
        _departedAt = null;
        _isDisturbed = false;
        return visits;
    }

    private Link? TimeLinkTo(int site, double now)
    {
        if (_isDisturbed || Site is not { } from || _departedAt is not { } departure || now <= departure)
            return null;
        _drivenSeconds += now - departure;
        _timedLinks++;
        return new Link(from, site, now - departure);
    }
}
