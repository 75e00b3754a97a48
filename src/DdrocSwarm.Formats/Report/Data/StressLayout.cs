using System.Runtime.InteropServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Formats;

/// <summary>
/// Places the sites of a map without coordinates so that distances on the page follow the number of links between
/// them. Only the distances to some far-apart pivots are used, which keeps the work linear in the size of the map.
/// </summary>
internal sealed class StressLayout
{
    /// <summary>Each pivot costs a pass over the sites and links. This many steps take a moment.</summary>
    private const int PivotBudget = 1_000_000;

    private const int LeastPivots = 4;
    private const int MostPivots = 200;

    /// <summary>The overall shape needs few pivots, and its eigenproblem is cubic in them.</summary>
    private const int ScalingPivots = 30;

    private const int Sweeps = 30;

    /// <summary>The step of the first sweep where pivots stand for other sites, and that of the last.</summary>
    private const double FirstStep = 20;

    private const double LastStep = 0.02;

    /// <summary>Sites at equal distances from every pivot would start, and stay, on one spot without noise.</summary>
    private const double StartNoise = 0.2;

    /// <summary>How far apart sites two links apart are held: less than in a straight line.</summary>
    private const double TwoLinkDistance = 1.7;

    /// <summary>The width of the page's map over its height.</summary>
    private const double FrameAspect = 1.8;

    /// <summary>The rotations tried in half a turn.</summary>
    private const int Rotations = 36;

    /// <summary>The most neighbours that pull on a site in a sweep, which keeps a dense map quick.</summary>
    private const int MostNeighbours = 8;

    private readonly List<int>[] _neighbours;
    private readonly List<(int Site, int[] Hops)> _pivots = [];

    private StressLayout(SiteMap map)
    {
        _neighbours = [.. map.Sites.Select(_ => new List<int>())];
        foreach (Link link in map.Links.Where(link => link.From < link.To || map.IndexOf(link.To, link.From) < 0))
        {
            _neighbours[link.From].Add(link.To);
            _neighbours[link.To].Add(link.From);
        }
    }

    private int Count => _neighbours.Length;

    private int Diameter => _pivots.Max(pivot => pivot.Hops.Max());

    public static Position[] Of(SiteMap map)
    {
        StressLayout layout = new(map);
        int affordable = Math.Clamp(PivotBudget / (map.Count + map.Links.Length), LeastPivots, MostPivots);
        layout.ChoosePivots(Math.Min(map.Count, affordable));
        Position[] places = layout.ClassicalScaling();
        layout.MinimiseStress(places);
        return RotateToFit(places);
    }

    /// <summary>The places turned so that they come out largest in a wide frame.</summary>
    private static Position[] RotateToFit(Position[] places)
    {
        IEnumerable<double> angles = Enumerable.Range(0, Rotations).Select(step => step * Math.PI / Rotations);
        double best = angles.MinBy(angle => Math.Max(Extent(angle) / FrameAspect, Extent(angle + Math.PI / 2)));
        (double sin, double cos) = Math.SinCos(best);
        return [.. places.Select(place => new Position(cos * place.X + sin * place.Y, cos * place.Y - sin * place.X))];

        double Extent(double direction)
        {
            (double y, double x) = Math.SinCos(direction);
            return places.Max(place => x * place.X + y * place.Y) - places.Min(place => x * place.X + y * place.Y);
        }
    }

    /// <summary>Each pivot is the site furthest from those before it.</summary>
    private void ChoosePivots(int count)
    {
        int[] nearest = [.. Enumerable.Repeat(int.MaxValue, Count)];
        for (int pivot = 0; _pivots.Count < count; pivot = Array.IndexOf(nearest, nearest.Max()))
        {
            int[] hops = HopsFrom(pivot);
            _pivots.Add((pivot, hops));
            for (int site = 0; site < Count; site++)
                nearest[site] = Math.Min(nearest[site], hops[site]);
        }
    }

    private int[] HopsFrom(int start)
    {
        int[] hops = [.. Enumerable.Repeat(-1, Count)];
        Queue<int> open = new([start]);
        hops[start] = 0;
        int furthest = 0;
        while (open.TryDequeue(out int site))
        {
            foreach (int next in _neighbours[site])
            {
                if (hops[next] >= 0)
                    continue;
                hops[next] = hops[site] + 1;
                furthest = hops[next];
                open.Enqueue(next);
            }
        }
        hops.AsSpan().Replace(-1, furthest + 1);
        return hops;
    }

    /// <summary>Finds the overall shape from the first pivots. A descent alone would often leave folds.</summary>
    private Position[] ClassicalScaling()
    {
        int pivots = Math.Min(_pivots.Count, ScalingPivots);
        Matrix<double> squares =
            Matrix<double>.Build.Dense(Count, pivots, (site, pivot) => Math.Pow(_pivots[pivot].Hops[site], 2));
        Vector<double> rowMeans = squares.RowSums() / pivots;
        Vector<double> columnMeans = squares.ColumnSums() / Count;
        double mean = rowMeans.Average();
        Matrix<double> centred = squares.MapIndexed(
            (site, pivot, square) => square - rowMeans[site] - columnMeans[pivot] + mean, Zeros.Include);
        Matrix<double> axes = centred.TransposeThisAndMultiply(centred).Evd(Symmetricity.Symmetric).EigenVectors;
        Vector<double> x = centred * axes.Column(pivots - 1);
        Vector<double> y = centred * axes.Column(Math.Max(0, pivots - 2));
        double scale = Diameter / Math.Max(x.Maximum() - x.Minimum(), 1e-9);

        RandomStream random = new(1);
        Position[] places = new Position[Count];
        for (int site = 0; site < Count; site++)
        {
            double noiseX = StartNoise * random.NextDouble();
            double noiseY = StartNoise * random.NextDouble();
            places[site] = new Position(scale * x[site] + noiseX, scale * y[site] + noiseY);
        }
        return places;
    }

    /// <summary>Stochastic descent on the stress, with a step that shrinks from sweep to sweep.</summary>
    private void MinimiseStress(Position[] places)
    {
        RandomStream random = new(2);
        // Where every site is a pivot, a bold first step shakes out the remaining folds.
        double first = _pivots.Count < Count ? FirstStep : Math.Pow(Diameter, 2);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            double step = first * Math.Pow(LastStep / first, sweep / (Sweeps - 1.0));
            random.Shuffle(CollectionsMarshal.AsSpan(_pivots));
            PullTowardsPivots(places, step);
            PullTowardsNeighbours(places, step, ref random);
        }
    }

    private void PullTowardsPivots(Position[] places, double step)
    {
        double sitesPerPivot = (double)Count / _pivots.Count;
        foreach ((int pivot, int[] hops) in _pivots)
        {
            for (int site = 0; site < Count; site++)
            {
                double distance = hops[site];
                if (distance <= 1)
                    continue;
                // A pivot stands for the sites around it, but for no more of them than lie on the way.
                double pull = step * Math.Min(sitesPerPivot, distance) / (distance * distance);
                places[site] = Pull(places[site], places[pivot], distance, pull);
            }
        }
    }

    private void PullTowardsNeighbours(Position[] places, double step, ref RandomStream random)
    {
        double neighbourPull = Math.Min(step, 0.5);
        double twoLinkPull = Math.Min(step / 4, 0.3);
        for (int site = 0; site < Count; site++)
        {
            List<int> near = _neighbours[site];
            for (int k = 0; k < Math.Min(near.Count, MostNeighbours); k++)
            {
                int next = near[near.Count > MostNeighbours ? random.NextInt(near.Count) : k];
                places[site] = Pull(places[site], places[next], 1, neighbourPull);
                // Sites two links apart keep their distance, which fans out the leaves of a tree.
                int beyond = _neighbours[next][random.NextInt(_neighbours[next].Count)];
                if (beyond != site && _pivots.Count < Count)
                    places[site] = Pull(places[site], places[beyond], TwoLinkDistance, twoLinkPull);
            }
        }
    }

    /// <summary>Moves a place a share of the way to where it would have the wanted distance from an anchor.</summary>
    private static Position Pull(Position place, Position anchor, double wanted, double share)
    {
        double dx = place.X - anchor.X;
        double dy = place.Y - anchor.Y;
        double distance = Math.Sqrt(dx * dx + dy * dy);
        double stretch = distance > 0 ? Math.Min(share, 1) * (wanted - distance) / distance : 0;
        return new Position(place.X + stretch * dx, place.Y + stretch * dy);
    }
}
