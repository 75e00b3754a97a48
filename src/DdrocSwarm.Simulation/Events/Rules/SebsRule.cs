using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Portugal and Rocha's state exchange Bayesian strategy. A neighbour's gain g is its idleness over the link's time.
/// It scores min(1, 0.1 · 10^(g/G)), times 2^(R − c) / (2^R − 1) if c > 0 of the R robots are heading there.
/// Scores are compared by their logarithms.
/// </summary>
internal sealed class SebsRule : IPatrolRule
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    /// <summary>One very short link must not flatten all other gains, so it counts as this share of the mean.</summary>
    private const double ShortestLinkShare = 0.1;

    private Func<RobotView, Link, double>? _score;

    /// <summary>
    /// G, which the authors tune for each map. Here it is about the highest gain to expect: each robot's share of a
    /// walk round a spanning tree, over the shortest link.
    /// </summary>
    public static double GainScale(SiteMap map, int robots)
    {
        double meanLink = map.Links.Average(link => link.Time);
        double shortestLink = Math.Max(map.Links.Min(link => link.Time), ShortestLinkShare * meanLink);
        return 2 * map.Count * meanLink / robots / shortestLink;
    }

    public static double LogScore(double gain, double gainScale, int heading, int robots)
    {
        double forGain = Ln10 * Math.Min(0, gain / gainScale - 1);
        if (heading == 0)
            return forGain;
        return forGain - heading * Ln2 - RandomStream.Log(1 - Math.ScaleB(1, -robots));
    }

    public int NextSite(RobotView robot)
    {
        _score ??= ScoreWith(GainScale(robot.Map, robot.Robots));
        return robot.BestNeighbour(_score);
    }

    private static Func<RobotView, Link, double> ScoreWith(double gainScale) => (view, link) =>
        LogScore(view.Idleness(link.To) / link.Time, gainScale, view.RobotsHeadingTo(link.To), view.Robots);
}
