using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>What one robot knows as it stands at a site. Sites are indices into the map's.</summary>
public sealed class RobotView
{
    private readonly double[] _ownVisits;
    private readonly double[] _knownVisits;
    private readonly int[] _targets;
    private RandomStream _random;

    internal RobotView(SiteMap map, int robot, int robots, double start, RandomStream random)
    {
        Map = map;
        Robot = robot;
        _random = random;
        _ownVisits = Vectors.Of(map.Count, _ => start);
        _knownVisits = [.. _ownVisits];
        _targets = [.. Enumerable.Repeat(Step.Nowhere, robots)];
    }

    /// <summary>The map.</summary>
    public SiteMap Map { get; }

    /// <summary>This robot's number, from 0.</summary>
    public int Robot { get; }

    /// <summary>The size of the team.</summary>
    public int Robots => _targets.Length;

    /// <summary>Where the robot is.</summary>
    public int Site { get; internal set; }

    /// <summary>The virtual time. It is negative during the warm-up.</summary>
    public double Time { get; internal set; }

    /// <summary>The links that leave its site.</summary>
    public ReadOnlySpan<Link> Links => Map.LinksFrom(Site);

    /// <summary>The time since this robot itself last visited a site.</summary>
    public double OwnIdleness(int site) => Time - _ownVisits[site];

    /// <summary>The time since any robot visited a site, as far as this one has heard.</summary>
    public double Idleness(int site) => Time - _knownVisits[site];

    /// <summary>How many other robots were on their way to a site when this one last heard from them.</summary>
    public int RobotsHeadingTo(int site) => _targets.AsSpan().Count(site);

    /// <summary>A number from 0 up to 1, from the robot's own seeded stream.</summary>
    public double NextRandom() => _random.NextDouble();

    /// <summary>The end of the link with the highest score. Ties are broken at random.</summary>
    public int BestNeighbour(Func<RobotView, Link, double> score)
    {
        int best = Step.Nowhere;
        double highest = double.NegativeInfinity;
        int ties = 0;
        foreach (Link link in Links)
        {
            double value = score(this, link);
            if (value > highest)
            {
                highest = value;
                ties = 0;
            }
            if (value != highest)
                continue;
            // Keeping the k-th of equals with chance 1/k picks evenly among them all.
            ties++;
            if (ties == 1 || _random.NextInt(ties) == 0)
                best = link.To;
        }
        return best;
    }

    internal void NoteOwnVisit(int site, double time)
    {
        _ownVisits[site] = time;
        _knownVisits[site] = time;
    }

    internal void Note(StatusReport report)
    {
        _targets[report.Robot] = report.Target;
        if (report.Visited != Step.Nowhere)
            _knownVisits[report.Visited] = Math.Max(_knownVisits[report.Visited], report.Time);
    }
}
