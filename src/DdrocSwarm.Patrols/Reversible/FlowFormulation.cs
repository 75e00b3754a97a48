using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// A reversible chain on a two-way map as flows x, scaled so that the time shares t sum to 1. The delay at site i is
/// then (t − eᵢ)ᵀG(t − eᵢ) + the residual time, with G any inverse of the Laplacian, and that is convex in x.
/// <para>
/// With given visit shares, variable 0 is the number of moves in a unit of time, and each stay is what the links leave
/// of its site's share. The stays are then slacks that the costs do not depend on, which keeps them out of the Newton
/// matrix.
/// </para>
/// </summary>
internal sealed class FlowFormulation
{
    // A start must be strictly inside, so it stays a little: by this flow, where each link has 1, if shares are free,
    // and otherwise as if each site had this much of one more link.
    private const double StartStayFlow = 0.25;
    private const double StartStayDegree = 0.5;

    private readonly SiteMap _map;
    private readonly double[]? _shares;
    private readonly double? _stay;

    // One direction of each two-way link.
    private readonly Link[] _links;

    public FlowFormulation(SiteMap map, double[]? shares, double? stay)
    {
        _map = map;
        _shares = shares;
        _stay = stay;
        IEnumerable<Link> usable = shares is not null && stay is null ? UsableLinks.Between(map, shares) : map.Links;
        _links = [.. usable.Where(link => link.From < link.To)];

        // Where stays are slacks, variable 0 counts every move as a stay, and each link adds only the difference.
        double slackStay = shares is null ? 0 : stay ?? 0;
        List<FlowVariable> variables = shares is null ? [] : [new FlowVariable(0, 0, 0, slackStay * slackStay / 2)];
        foreach ((int from, int to, double time) in _links)
            variables.Add(new FlowVariable(from, to, time - slackStay, time * time - slackStay * slackStay));
        if (shares is null && stay is { } stayTime)
        {
            for (int site = 0; site < Sites; site++)
                variables.Add(new FlowVariable(site, site, stayTime / 2, stayTime * stayTime / 2));
        }
        Variables = [.. variables];
        FirstColumn = Vectors.Of(Sites, site => shares is null ? 0 : slackStay * shares[site]);
        Polytope = Constraints();
    }

    public int Sites => _map.Count;

    /// <summary>The variables that the delays depend on. Any slacks follow them.</summary>
    public FlowVariable[] Variables { get; }

    /// <summary>What a unit of variable 0 adds to each time share, beyond what <see cref="Variables"/> says.</summary>
    public double[] FirstColumn { get; }

    /// <summary>What the map's clock takes off a delay in seconds.</summary>
    public double HalfStep => _map.Clock.HalfStep();

    public Polytope Polytope { get; }

    private int FirstLink => _shares is null ? 0 : 1;

    private int FirstStay => FirstLink + _links.Length;

    /// <summary>The time shares of x. Being linear, it also gives their change along a direction.</summary>
    public double[] TimeShares(ReadOnlySpan<double> x)
    {
        double[] shares = Vectors.Plus(new double[Sites], x[0], FirstColumn);
        for (int e = 0; e < Variables.Length; e++)
        {
            shares[Variables[e].A] += Variables[e].Time * x[e];
            shares[Variables[e].B] += Variables[e].Time * x[e];
        }
        return shares;
    }

    /// <summary>The mean time left of the move under way.</summary>
    public double ResidualTime(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int e = 0; e < Variables.Length; e++)
            sum += Variables[e].ResidualTime * x[e];
        return sum;
    }

    /// <summary>A point strictly inside the constraints, close to the Metropolis-Hastings chain.</summary>
    public double[] Start(CancellationToken cancellation)
    {
        double[] x = _shares is null ? EvenFlows() : MetropolisFlows(_shares);
        double total = Vectors.Sum(TimeShares(x));
        return Polytope.InteriorPointNear([.. x.Select(flow => flow / total)], cancellation)
            ?? throw new InputException(
                "The visit shares can only just be met without stays, too narrowly to solve for.",
                "Allow stays, or use --visits free.");
    }

    public Patrol ToPatrol(ReadOnlySpan<double> x)
    {
        List<Move> moves = [];
        foreach ((int k, Link link) in _links.Index())
        {
            moves.Add(new Move(link.From, link.To, x[FirstLink + k], link.Time));
            moves.Add(new Move(link.To, link.From, x[FirstLink + k], link.Time));
        }
        if (_stay is { } stay)
        {
            for (int site = 0; site < Sites; site++)
                moves.Add(new Move(site, site, x[FirstStay + site], stay));
        }
        return Patrol.FromFlows(Enumerable.Range(0, Sites), moves);
    }

    private double[] EvenFlows() => Vectors.Of(Polytope.UpperBounds.Length, j => j < FirstStay ? 1 : StartStayFlow);

    private double[] MetropolisFlows(double[] shares)
    {
        double[] x = new double[Polytope.UpperBounds.Length];
        double[] stays = [.. shares];
        x[0] = 1;
        foreach ((int k, Link link) in _links.Index())
        {
            double flow = Math.Min(Proposed(link.From), Proposed(link.To));
            x[FirstLink + k] = flow;
            stays[link.From] -= flow;
            stays[link.To] -= flow;
        }
        if (_stay is not null)
            stays.CopyTo(x, FirstStay);
        return x;

        double Proposed(int site) => shares[site] / (_map.LinksFrom(site).Length + StartStayDegree);
    }

    // Row 0 makes the time shares sum to 1. With given visit shares, row 1 + i makes the flows at site i add up to its
    // share.
    private Polytope Constraints()
    {
        List<(int, int, double)> entries = [.. Variables.Select((variable, e) => (0, e, 2 * variable.Time))];
        entries.Add((0, 0, Vectors.Sum(FirstColumn)));
        if (_shares is { } shares)
        {
            entries.AddRange(shares.Select((share, site) => (1 + site, 0, -share)));
            foreach ((int k, Link link) in _links.Index())
                entries.AddRange((1 + link.From, FirstLink + k, 1), (1 + link.To, FirstLink + k, 1));
            if (_stay is not null)
                entries.AddRange(shares.Select((_, site) => (1 + site, FirstStay + site, 1.0)));
        }
        double[] upperBounds = UpperBounds();
        double[] right = new double[_shares is null ? 1 : 1 + Sites];
        right[0] = 1;
        return new Polytope(new SparseMatrix(right.Length, upperBounds.Length, entries), right, upperBounds);
    }

    // No flow takes more than all of the time, or more than all the visits of a site that it touches.
    private double[] UpperBounds()
    {
        List<double> bounds = [];
        double[] maxVisits = Vectors.Of(Sites, _ => double.PositiveInfinity);
        if (_shares is { } shares)
        {
            double maxMoves = 1 / Enumerable.Range(0, Sites).Sum(site => shares[site] * QuickestMoveFrom(site));
            maxVisits = Vectors.Of(Sites, site => shares[site] * maxMoves);
            bounds.Add(maxMoves);
        }
        foreach (Link link in _links)
            bounds.Add(Math.Min(0.5 / link.Time, Math.Min(maxVisits[link.From], maxVisits[link.To])));
        if (_stay is { } stay)
            bounds.AddRange(maxVisits.Select(visits => Math.Min(visits, 1 / stay)));
        return [.. bounds];
    }

    private double QuickestMoveFrom(int site)
    {
        double quickest = _stay ?? double.PositiveInfinity;
        foreach (Link link in _map.LinksFrom(site))
            quickest = Math.Min(quickest, link.Time);
        return quickest;
    }
}
