using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>What a run of the dispatcher did and measured.</summary>
public sealed class DispatchResult
{
    internal DispatchResult(Plan plan, IReadOnlyList<VehicleStatus> vehicles, DelayMeter delays, LinkMeter links)
    {
        Plan = plan;
        Vehicles = vehicles;
        Links = links;
        Seconds = delays.Seconds;
        MeasuredMap = links.ToMap();
        Delays = [.. Enumerable.Range(0, plan.Map.Count).Select(site => OnPlanClock(delays.At(site)))];
        WorstCase = OnPlanClock(delays.Under(plan.Adversary));
        NominalDelay = OnPlanClock(delays.Under(plan.Ball.Nominal));
    }

    /// <summary>Each vehicle as the run left it.</summary>
    public IReadOnlyList<VehicleStatus> Vehicles { get; }

    /// <summary>The mean delay achieved at each site; null where nothing was measured.</summary>
    public IReadOnlyList<AchievedDelay?> Delays { get; }

    /// <summary>The mean delay achieved under the plan's worst adversary.</summary>
    public AchievedDelay? WorstCase { get; }

    /// <summary>The mean delay achieved under the nominal distribution.</summary>
    public AchievedDelay? NominalDelay { get; }

    /// <summary>The map with the links' measured times in seconds; null if no link was timed.</summary>
    public SiteMap? MeasuredMap { get; }

    /// <summary>What was assumed, and the first of the things that happened.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal Plan Plan { get; }

    internal LinkMeter Links { get; }

    /// <summary>The time from the first visit to the last.</summary>
    internal double Seconds { get; }

    /// <summary>Writes <c>report.html</c>, which sets the delays achieved against the plan.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public void WriteReport(string title, string path) => DispatchReport.Write(this, title, path);

    // A step is as long as the mean link took.
    private AchievedDelay? OnPlanClock(AchievedDelay? seconds)
    {
        if (Plan.Map.Clock == Clock.Seconds || seconds is not { } delay)
            return seconds;
        if (Links.Pace is not { } step)
            return null;
        double halfStep = Clock.Steps.HalfStep();
        return new AchievedDelay(
            delay.Mean / step - halfStep, delay.Low / step - halfStep, delay.High / step - halfStep);
    }
}

/// <summary>A mean delay on the plan's clock, with a 95% interval by batch means if the run was long enough.</summary>
/// <param name="Mean">The delay.</param>
/// <param name="Low">The lower end of the interval, or null.</param>
/// <param name="High">The upper end, or null.</param>
public readonly record struct AchievedDelay(double Mean, double? Low, double? High);
