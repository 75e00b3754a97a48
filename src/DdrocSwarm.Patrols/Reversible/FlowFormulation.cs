using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>One variable of a reversible design, and what a unit of it adds.</summary>
/// <param name="A">One end. The flow between the ends adds to the Laplacian, which it leaves alone if they are the same.</param>
/// <param name="B">The other end.</param>
/// <param name="Time">What it adds to the time share of each end.</param>
/// <param name="Remainder">What it adds to the mean time left of the move under way.</param>
internal readonly record struct FlowVariable(int A, int B, double Time, double Remainder);

/// <summary>
/// A reversible chain on a two-way map as flows x, scaled so that the time shares t sum to 1.
/// The delay at site i is then (t − eᵢ)ᵀG(t − eᵢ) + remainder, with G any inverse of the Laplacian, and that is convex in x.
/// With given visit shares π, variable 0 is the number of moves in a unit of time, and each stay is what the links leave of its
/// site's share. The stays are then slacks that the costs do not depend on, which keeps them out of the Newton matrix.
/// </summary>
internal sealed class FlowFormulation
{
    private readonly SiteMap _map;
    private readonly Link[] _links;
    private readonly double[]? _shares;
    private readonly double? _stay;

    public FlowFormulation(SiteMap map, double[]? shares, double? stay)
    {
        (_map, _shares, _stay) = (map, shares, stay);
        _links = [.. (shares is not null && stay is null ? UsableLinks.Between(map, shares) : map.Links.AsEnumerable()).Where(link => link.From < link.To)];
        double folded = shares is null ? 0 : stay ?? 0;
        List<FlowVariable> flows = shares is null ? [] : [new FlowVariable(0, 0, 0, folded * folded / 2)];
        flows.AddRange(_links.Select(link => new FlowVariable(link.From, link.To, link.Time - folded, link.Time * link.Time - folded * folded)));
        if (shares is null && stay is { } time)
            flows.AddRange(Enumerable.Range(0, map.Count).Select(site => new FlowVariable(site, site, time / 2, time * time / 2)));
        All = [.. flows];
        FirstColumn = Vectors.Of(map.Count, site => folded * shares?[site] ?? 0);
        Polytope = Constraints();
    }

    public int Sites => _map.Count;

    /// <summary>The variables that the delays depend on. Any slacks follow them.</summary>
    public FlowVariable[] All { get; }

    /// <summary>What a unit of variable 0 adds to every site's time share, beyond what <see cref="All"/> says.</summary>
    public double[] FirstColumn { get; }

    /// <summary>What the steps clock takes off a delay in seconds.</summary>
    public double Offset => _map.Clock == Clock.Steps ? 0.5 : 0;

    public Polytope Polytope { get; }

    private int FirstLink => _shares is null ? 0 : 1;

    private int FirstStay => FirstLink + _links.Length;

    /// <summary>The time shares of x. Being linear, it also gives their change along a direction.</summary>
    public double[] TimeShares(ReadOnlySpan<double> x)
    {
        double[] shares = Vectors.Plus(new double[Sites], x[0], FirstColumn);
        for (int e = 0; e < All.Length; e++)
        {
            shares[All[e].A] += All[e].Time * x[e];
            shares[All[e].B] += All[e].Time * x[e];
        }
        return shares;
    }

    public double Remainder(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int e = 0; e < All.Length; e++)
            sum += All[e].Remainder * x[e];
        return sum;
    }

    /// <summary>A point strictly inside the constraints, close to the Metropolis-Hastings chain.</summary>
    public double[] Start(CancellationToken cancellation)
    {
        double[] x = new double[Polytope.UpperBounds.Length], left = _shares is null ? Vectors.Of(Sites, _ => 0.25) : [.. _shares];
        x[0] = 1;
        foreach ((int k, Link link) in _links.Index())
        {
            double flow = x[FirstLink + k] = _shares is null ? 1 : Math.Min(Offered(_shares, link.From), Offered(_shares, link.To));
            if (_shares is not null)
                (left[link.From], left[link.To]) = (left[link.From] - flow, left[link.To] - flow);
        }
        if (_stay is not null)
            left.CopyTo(x, FirstStay);
        double total = Vectors.Sum(TimeShares(x));
        return Polytope.Nearest([.. x.Select(flow => flow / total)], cancellation) ?? throw new InputException(
            "The visit shares can only just be met without stays, too narrowly to solve for.", "Allow stays, or use --visits free.");

        double Offered(double[] shares, int site) => shares[site] / (_map.LinksFrom(site).Length + 0.5);
    }

    public Patrol ToPatrol(ReadOnlySpan<double> x)
    {
        List<Move> moves = [];
        foreach ((int k, Link link) in _links.Index())
            moves.AddRange(new Move(link.From, link.To, x[FirstLink + k], link.Time), new Move(link.To, link.From, x[FirstLink + k], link.Time));
        for (int site = 0; _stay is { } time && site < Sites; site++)
            moves.Add(new Move(site, site, x[FirstStay + site], time));
        return Patrol.FromFlows(Enumerable.Range(0, Sites), moves);
    }

    // Row 0 makes the time shares sum to 1. With given visit shares, row 1 + i makes the flows at site i add up to its share.
    private Polytope Constraints()
    {
        List<(int, int, double)> entries = [.. All.Select((flow, e) => (0, e, 2 * flow.Time)), (0, 0, Vectors.Sum(FirstColumn))];
        double[] most = Vectors.Of(Sites, _ => double.PositiveInfinity);
        List<double> upperBounds = [];
        if (_shares is { } shares)
        {
            double mostMoves = 1 / Enumerable.Range(0, Sites).Sum(site =>
                shares[site] * _map.LinksFrom(site).ToArray().Select(link => link.Time).Append(_stay ?? double.PositiveInfinity).Min());
            most = Vectors.Of(Sites, site => shares[site] * mostMoves);
            upperBounds.Add(mostMoves);
            entries.AddRange(shares.Select((share, site) => (1 + site, 0, -share)));
            foreach ((int k, Link link) in _links.Index())
                entries.AddRange((1 + link.From, 1 + k, 1), (1 + link.To, 1 + k, 1));
            if (_stay is not null)
                entries.AddRange(shares.Select((_, site) => (1 + site, FirstStay + site, 1.0)));
        }
        upperBounds.AddRange(_links.Select(link => Math.Min(0.5 / link.Time, Math.Min(most[link.From], most[link.To]))));
        if (_stay is { } stay)
            upperBounds.AddRange(most.Select(flow => Math.Min(flow, 1 / stay)));
        double[] right = new double[_shares is null ? 1 : 1 + Sites];
        right[0] = 1;
        return new Polytope(new SparseMatrix(right.Length, upperBounds.Count, entries), right, [.. upperBounds]);
    }
}
