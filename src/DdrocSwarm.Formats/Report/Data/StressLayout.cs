using System.Runtime.InteropServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Formats;

/// <summary>
/// Places the sites of a map without coordinates so that distances on the page follow the number of links between them.
/// Only the distances to some far-apart pivots are used, which keeps the work linear in the size of the map.
/// </summary>
internal sealed class StressLayout
{
    private const int PivotBudget = 1_000_000, LeastPivots = 4, MostPivots = 200, ScalingPivots = 30, Sweeps = 30;

    private const double LastStep = 0.02, FrameAspect = 1.8;

    /// <summary>The most neighbours of one site that pull on it in a sweep, so that a dense map is as quick as a sparse one.</summary>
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

    public static Position[] Of(SiteMap map)
    {
        StressLayout layout = new(map);
        layout.ChoosePivots(Math.Min(map.Count, Math.Clamp(PivotBudget / (map.Count + map.Links.Length), LeastPivots, MostPivots)));
        Position[] places = layout.Scaled();
        layout.Relax(places);
        return Levelled(places);
    }

    /// <summary>The places turned so that they come out largest in a wide frame.</summary>
    private static Position[] Levelled(Position[] places)
    {
        double angle = Enumerable.Range(0, 36).Select(step => step * Math.PI / 36)
            .MinBy(turn => Math.Max(Extent(turn) / FrameAspect, Extent(turn + Math.PI / 2)));
        (double sin, double cos) = Math.SinCos(angle);
        return [.. places.Select(place => new Position(cos * place.X + sin * place.Y, cos * place.Y - sin * place.X))];

        double Extent(double direction)
        {
            (double y, double x) = Math.SinCos(direction);
            return places.Max(place => x * place.X + y * place.Y) - places.Min(place => x * place.X + y * place.Y);
        }
    }

    private void ChoosePivots(int count)
    {
        int[] nearest = [.. Enumerable.Repeat(int.MaxValue, Count)];
        for (int pivot = 0; _pivots.Count < count; pivot = Array.IndexOf(nearest, nearest.Max()))
        {
            int[] hops = Hops(pivot);
            _pivots.Add((pivot, hops));
            for (int site = 0; site < Count; site++)
                nearest[site] = Math.Min(nearest[site], hops[site]);
        }
    }

    private int[] Hops(int start)
    {
        int[] hops = [.. Enumerable.Repeat(-1, Count)];
        Queue<int> open = new([start]);
        int furthest = hops[start] = 0;
        while (open.TryDequeue(out int site))
        {
            foreach (int next in _neighbours[site])
            {
                if (hops[next] >= 0)
                    continue;
                furthest = hops[next] = hops[site] + 1;
                open.Enqueue(next);
            }
        }
        hops.AsSpan().Replace(-1, furthest + 1);
        return hops;
    }

    /// <summary>Classical scaling on the first pivots. It finds the overall shape, from which a descent alone would often leave folds.</summary>
    private Position[] Scaled()
    {
        int pivots = Math.Min(_pivots.Count, ScalingPivots);
        Matrix<double> squares = Matrix<double>.Build.Dense(Count, pivots, (site, pivot) => Math.Pow(_pivots[pivot].Hops[site], 2));
        Vector<double> rows = squares.RowSums() / pivots, columns = squares.ColumnSums() / Count;
        double mean = rows.Average();
        squares.MapIndexedInplace((site, pivot, square) => square - rows[site] - columns[pivot] + mean, Zeros.Include);
        Matrix<double> axes = squares.TransposeThisAndMultiply(squares).Evd(Symmetricity.Symmetric).EigenVectors;
        Vector<double> x = squares * axes.Column(pivots - 1), y = squares * axes.Column(Math.Max(0, pivots - 2));
        double scale = _pivots.Max(pivot => pivot.Hops.Max()) / Math.Max(x.Maximum() - x.Minimum(), 1e-9);

        // Sites at equal distances from every pivot would otherwise start, and stay, on one spot.
        RandomStream random = new(1);
        Position[] places = new Position[Count];
        for (int site = 0; site < Count; site++)
            places[site] = new Position(scale * x[site] + 0.2 * random.NextDouble(), scale * y[site] + 0.2 * random.NextDouble());
        return places;
    }

    /// <summary>Stochastic descent on the stress, with a step that shrinks from sweep to sweep.</summary>
    private void Relax(Position[] places)
    {
        RandomStream random = new(2);
        double region = (double)Count / _pivots.Count;
        // Where every site is a pivot, a bold first step shakes out the remaining folds.
        double first = _pivots.Count < Count ? 20 : Math.Pow(_pivots.Max(pivot => pivot.Hops.Max()), 2);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            double step = first * Math.Pow(LastStep / first, sweep / (Sweeps - 1.0));
            random.Shuffle(CollectionsMarshal.AsSpan(_pivots));
            foreach ((int pivot, int[] hops) in _pivots)
            {
                // A pivot stands for the sites around it, but for no more of them than lie on the way.
                for (int site = 0; site < Count; site++)
                {
                    if (hops[site] > 1)
                        places[site] = Towards(places[site], places[pivot], hops[site],
                            step * Math.Min(region, hops[site]) / ((double)hops[site] * hops[site]));
                }
            }
            for (int site = 0; site < Count; site++)
            {
                List<int> near = _neighbours[site];
                for (int k = 0; k < Math.Min(near.Count, MostNeighbours); k++)
                {
                    int next = near[near.Count > MostNeighbours ? random.NextInt(near.Count) : k];
                    places[site] = Towards(places[site], places[next], 1, Math.Min(step, 0.5));
                    // Sites two links apart keep their distance, which fans out the leaves of a tree.
                    int beyond = _neighbours[next][random.NextInt(_neighbours[next].Count)];
                    if (beyond != site && _pivots.Count < Count)
                        places[site] = Towards(places[site], places[beyond], 1.7, Math.Min(step / 4, 0.3));
                }
            }
        }
    }

    private static Position Towards(Position place, Position anchor, double distance, double pull)
    {
        double dx = place.X - anchor.X, dy = place.Y - anchor.Y, now = Math.Sqrt(dx * dx + dy * dy);
        double share = now > 0 ? Math.Min(pull, 1) * (distance - now) / now : 0;
        return new Position(place.X + share * dx, place.Y + share * dy);
    }
}
