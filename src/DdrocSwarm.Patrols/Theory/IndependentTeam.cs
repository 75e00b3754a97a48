using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Robots that follow their patrols independently. An incident waits only while all of them miss its site,
/// so their chances of missing it multiply.
/// </summary>
internal sealed class IndependentTeam(
    IReadOnlyList<Patrol> patrols,
    int siteCount,
    Clock clock,
    RobotConditions conditions,
    CancellationToken cancellation) : ITeamModel
{
    /// <summary>About how many factorisations of each chain a whole Laplace inversion takes.</summary>
    private const double FactorisationsPerInversion = 2000;

    private readonly Lazy<SoloCoverage> _solo =
        new(() => new SoloCoverage(patrols, siteCount, clock, conditions, cancellation));

    private readonly Lazy<AliasTable>[] _movesUnderWay = [.. patrols.Select(TableOfMovesUnderWay)];

    public int[] Robots => _solo.Value.Robots;

    public double[] VisitRates => _solo.Value.VisitRates;

    public double[] Quickest => _solo.Value.Quickest;

    public double DistributionCost => FactorisationsPerInversion * _solo.Value.Chains.Sum(chain => chain.Shape.Cost);

    // A site with one robot is always exact.
    public (double[] Delays, double Error) Delays(double exactWork, ComputeThreadPool pool)
    {
        double[] delays = [.. Quickest];
        int[] shared = [.. Enumerable.Range(0, delays.Length).Where(site => Robots[site] > 1)];
        if (shared.Length == 0)
            return (delays, 0);

        DelayDistribution distribution = Distribution(shared, exactWork, pool);
        for (int row = 0; row < shared.Length; row++)
            delays[shared[row]] = distribution.Means[row];
        return (delays, distribution.Error is null ? 0 : DelayDistribution.MeanError);
    }

    public DelayDistribution Distribution(int[] sites, double exactWork, ComputeThreadPool pool)
    {
        int[] visited = [.. sites.Where(site => Robots[site] > 0)];
        DelayDistribution found = DistributionWhereVisited(visited, exactWork, pool);
        if (visited.Length == sites.Length)
            return found;

        int[] rows = [.. sites.Select(site => Array.BinarySearch(visited, site))];
        T[] Spread<T>(T[] values, T unvisited) => [.. rows.Select(row => row >= 0 ? values[row] : unvisited)];
        return found with
        {
            AtLeast = Spread(found.AtLeast, []),
            Error = found.Error is null ? null : Spread(found.Error, []),
            Means = Spread(found.Means, double.PositiveInfinity),
        };
    }

    private DelayDistribution DistributionWhereVisited(int[] sites, double exactWork, ComputeThreadPool pool)
    {
        if (clock == Clock.Steps && StepwiseSurvival.TryFor(_solo.Value, sites, exactWork, pool) is { } exact)
            return exact;
        return LaplaceInversion.For(_solo.Value, sites, pool);
    }

    public MoveUnderWay SteadyStart(int patrol, int robot, double teamDraw, ref RandomStream random)
    {
        int move = _movesUnderWay[patrol].Value.Pick(0, random.NextBits());
        if (clock == Clock.Steps)
            return new MoveUnderWay(move, Remaining: 0);
        Patrol chain = patrols[patrol];
        (int from, int to, _, double meanTime) = chain.Moves[move];
        double time = conditions.DrawTimeUnderWay(chain.States[from], chain.States[to], meanTime, ref random);
        return new MoveUnderWay(move, time * random.NextDouble());
    }

    public FirstStop[] FirstStops(int patrol, int? site, RandomStream[] streams)
    {
        Patrol chain = patrols[patrol];
        if (site is null && Timetable.IsSharedLoop(chain))
            return SpreadAround(chain, streams[0]);

        double[] shares = SteadyState.Of(chain).States;
        bool IsAllowed(int state) => site is null || chain.States[state] == site;
        AliasTable states = AliasTable.Of(Vectors.Of(shares.Length, state => IsAllowed(state) ? shares[state] : 0));
        FirstStop[] stops = new FirstStop[streams.Length];
        for (int robot = 0; robot < stops.Length; robot++)
            stops[robot] = new FirstStop(states.Pick(0, streams[robot].NextBits()), Time: 0);
        return stops;
    }

    // Robots on one fixed loop never drift apart, so a random start could leave them bunched for ever.
    private static FirstStop[] SpreadAround(Patrol loop, RandomStream random)
    {
        int first = (int)(random.NextDouble() * loop.States.Length);
        return [.. Timetable.EvenStarts(loop, first).Select(state => new FirstStop(state, Time: 0))];
    }

    private static Lazy<AliasTable> TableOfMovesUnderWay(Patrol patrol) =>
        new(() => AliasTable.Of(SteadyState.Of(patrol).MoveShares(patrol)));
}
