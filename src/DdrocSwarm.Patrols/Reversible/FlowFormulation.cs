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
/// <para>
/// Dwell d makes a link longer one way than the other. With free shares the delays are exactly those of a link that
/// takes the mean of both. With given shares t counts each move at its end, which keeps the dwell in variable 0; the
/// delay at site i then gains dᵢ − dᵀt. Jitter adds to the residual time, and misses are <see cref="MissCosts"/>.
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
        List<FlowVariable> variables = shares is null ? [] : [MoveRateVariable(shares, slackStay)];
        variables.AddRange(_links.Select(link => LinkVariable(link, slackStay)));
        if (shares is null && stay is not null)
            variables.AddRange(Enumerable.Range(0, Sites).Select(StayVariable));
        Variables = [.. variables];
        FirstColumn = Vectors.Of(Sites, site => shares is null ? 0 : map.StayTime(site, slackStay) * shares[site]);
        Misses = map.Conditions.HasMisses ? new MissCosts(Variables, shares, map) : null;
        Polytope = Constraints();
    }

    public int Sites => _map.Count;

    public bool HasGivenShares => _shares is not null;

    /// <summary>The variables that the delays depend on. Any slacks follow them.</summary>
    public FlowVariable[] Variables { get; }

    /// <summary>What a unit of variable 0 adds to each time share, beyond what <see cref="Variables"/> says.</summary>
    public double[] FirstColumn { get; }

    /// <summary>What missed incidents add to the delays; null if every visit finds them.</summary>
    public MissCosts? Misses { get; }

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

    /// <summary>Adds what dwell and misses give each site beyond the quadratic form and the residual time.</summary>
    public double[] WithSiteTerms(double[] delays, ReadOnlySpan<double> x)
    {
        for (int site = 0; _shares is not null && site < Sites; site++)
            delays[site] += _map.Conditions.DwellAt(site);
        Misses?.AddDelays(x, delays);
        return delays;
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
            moves.Add(new Move(link.To, link.From, x[FirstLink + k], TimeBack(link)));
        }
        if (_stay is { } stay)
        {
            for (int site = 0; site < Sites; site++)
                moves.Add(new Move(site, site, x[FirstStay + site], _map.StayTime(site, stay)));
        }
        return Patrol.FromFlows(Enumerable.Range(0, Sites), moves);
    }

    // Of each move's residual time and the −dᵀt together, the dwell leaves −d²/2.
    private FlowVariable MoveRateVariable(double[] shares, double slackStay)
    {
        double[] dwell = Vectors.Of(Sites, _map.Conditions.DwellAt);
        double meanSquaredDwell = Vectors.Dot(shares, Vectors.Times(dwell, dwell));
        return new FlowVariable(0, 0, 0, (slackStay * slackStay - meanSquaredDwell) / 2);
    }

    private FlowVariable LinkVariable(Link link, double slackStay)
    {
        double time = _shares is null ? MeanTime(link) : _map.TravelTime(link);
        double variance = _map.Conditions.Variance(link.From, link.To, link.Time);
        return new FlowVariable(link.From, link.To, time - slackStay, time * time - slackStay * slackStay + variance);
    }

    private FlowVariable StayVariable(int site)
    {
        double time = _map.StayTime(site, _stay!.Value);
        return new FlowVariable(site, site, time / 2, time * time / 2);
    }

    // Without dwell the two directions differ at most by rounding.
    private double TimeBack(Link link) =>
        _map.Conditions.Dwell.IsEmpty ? link.Time : _map.Links[_map.IndexOf(link.To, link.From)].Time;

    private double MeanTime(Link link) => (link.Time + TimeBack(link)) / 2;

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
            bounds.Add(Math.Min(0.5 / MeanTime(link), Math.Min(maxVisits[link.From], maxVisits[link.To])));
        if (_stay is { } stay)
            bounds.AddRange(maxVisits.Select((visits, site) => Math.Min(visits, 1 / _map.StayTime(site, stay))));
        return [.. bounds];
    }

    private double QuickestMoveFrom(int site)
    {
        double quickest = _map.StayTime(site, _stay ?? double.PositiveInfinity);
        foreach (Link link in _map.LinksFrom(site))
            quickest = Math.Min(quickest, link.Time);
        return quickest;
    }
}
