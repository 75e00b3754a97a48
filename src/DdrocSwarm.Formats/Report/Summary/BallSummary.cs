using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>Says in plain words what a plan's ball allows for.</summary>
internal static class BallSummary
{
    /// <summary>A clause that follows "even if".</summary>
    public static string Allowance(Plan plan)
    {
        double radius = plan.Ball.Radius;
        return plan.Ball.Kind switch
        {
            BallKind.Variation => $"{Percent(Math.Min(radius, 1))} of the incidents fall elsewhere than expected",
            BallKind.Transport => $"incidents fall {Time(radius, plan.Map.Clock)} on average from where expected",
            BallKind.ChiSquare => $"the sites' shares are off by {Percent(radius)} in root mean square",
            _ => $"sites get up to {Number(1 + radius)} times their expected share",
        };
    }
}
