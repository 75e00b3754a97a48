using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Searches for closed walks with a low worst case, which pass busy sites several times. Several starts are annealed
/// and the best few again. The best walks are then laid out over more laps, which may come to differ: a quiet site
/// is then visited only on some. The work depends on the map's size and the effort alone, never on the clock.
/// </summary>
/// <param name="graph">The moves to use.</param>
/// <param name="ball">The distributions of incidents.</param>
/// <param name="isRequired">The sites that must be visited, among them all where an incident can fall.</param>
/// <param name="seed">Fixes the search.</param>
/// <param name="effort">Below 1 it shortens the search.</param>
/// <param name="pool">The threads to use.</param>
internal sealed class WalkSearch(
    WalkGraph graph, Ball ball, bool[] isRequired, long seed, double effort, ComputeThreadPool pool)
{
    /// <summary>The starts, the finalists, and the runs over more laps.</summary>
    public const int MostRounds = 2 + MostRepeats;

    /// <summary>Tells this search's random streams from the planner's others.</summary>
    private const int StreamKey = 15;

    private const int LeastStarts = 4;
    private const int Finalists = 2;

    /// <summary>A run of full length tries this many changes for each pair of a move and a site.</summary>
    private const double ChangesPerMoveAndSite = 100;

    /// <summary>A walk that passes each site more often than this mostly repeats itself, and needs no more.</summary>
    private const int MostPassesCounted = 4;

    /// <summary>The most work of such a run, counted in moves measured: about half a second.</summary>
    private const double MostWork = 6e7;

    /// <summary>With fewer changes than this for each move, a run has no time to recover from its full heat.</summary>
    private const double ChangesPerMoveForHeat = 500;

    /// <summary>With fewer than this it would gain next to nothing, and is skipped.</summary>
    private const double LeastChangesPerMove = 3;

    /// <summary>
    /// The first temperatures of the runs in turn. Hot ones reorder a tour and cool ones keep its outline, and which
    /// is better depends on the map.
    /// </summary>
    private static readonly double[] Temperatures = [0.25, 0.1, 0.5, 0.15];

    /// <summary>Later rounds start from good walks, at this share of those temperatures.</summary>
    private const double LaterHeat = 0.6;

    /// <summary>Each run ends this many times cooler than it began.</summary>
    private const double Cooling = 10;

    /// <summary>A plan twice the size must be better by this share.</summary>
    private const double LeastGainOfMoreLaps = 1e-3;

    private const int MostRepeats = 2;

    /// <summary>
    /// A tour for one robot that is no worse than the given one and still visits every site, as a start for another
    /// search. It has no stays, and is at most a few times as long.
    /// </summary>
    public static Tour Improve(Tour tour, Ball ball, long seed, double effort, ComputeThreadPool pool)
    {
        WalkGraph graph = new(tour.Map, stay: null);
        bool[] everySite = [.. Enumerable.Repeat(true, tour.Map.Count)];
        WalkSearch search = new(graph, ball, everySite, seed, effort, pool);
        WalkTeam[] found = search.AnnealStarts([[ClosedWalk.Through(graph, tour.Sites, robots: 1)]]);
        return new Tour(tour.Map, found[0].Walks[0].Sites);
    }

    /// <summary>The best teams found from some starts, the best first, with word of each round's best cost.</summary>
    public WalkTeam[] Run(IReadOnlyList<ClosedWalk[]> starts, Action<WalkTeam> progress)
    {
        WalkTeam[] first = AnnealStarts(starts);
        progress(first[0]);
        WalkTeam[] finalists = Anneal([.. first.Take(Finalists).Select(team => team.Walks)], round: 1, length: 2);
        progress(finalists[0]);

        WalkTeam best = finalists[0];
        for (int repeat = 0; repeat < MostRepeats && best.Cost > 0; repeat++)
        {
            WalkTeam[] seeds = repeat == 0 ? finalists : [best, best];
            WalkTeam longer = Anneal([.. seeds.Select(OverMoreLaps)], round: 2 + repeat, length: 1)[0];
            if (longer.Cost > best.Cost * (1 - LeastGainOfMoreLaps))
                break;
            best = longer;
            progress(best);
        }
        return [.. finalists.Prepend(best).Distinct()];
    }

    private WalkTeam[] AnnealStarts(IReadOnlyList<ClosedWalk[]> starts)
    {
        int runs = Math.Max(starts.Count, LeastStarts);
        ClosedWalk[][] repeated = [.. Enumerable.Range(0, runs).Select(run => starts[run % starts.Count])];
        return Anneal(repeated, round: 0, length: (double)LeastStarts / runs);
    }

    private WalkTeam[] Anneal(ClosedWalk[][] starts, int round, double length)
    {
        WalkTeam[] found = pool.Map(starts.Length, run =>
        {
            WalkAnnealer annealer = new(graph, ball, isRequired, starts[run]);
            RandomStream random = new(seed, StreamKey, round, run);
            double hot = Temperatures[run % Temperatures.Length] * (round == 0 ? 1 : LaterHeat);
            WalkTeam team = annealer.Run(Schedule(starts[run], effort * length, hot), random, pool.Cancellation);
            return team with { Walks = [.. team.Walks.Select(walk => walk.WithoutRepeats())] };
        });
        return [.. found.OrderBy(team => team.Cost)];
    }

    private CoolingSchedule Schedule(ClosedWalk[] walks, double length, double hot)
    {
        double moves = walks.Sum(walk => walk.Length);
        double work = length * MostWork;
        double affordablePerMove = work / (moves / walks.Length) / moves;
        int sites = graph.Map.Count;
        double changes = length * ChangesPerMoveAndSite * Math.Min(moves, MostPassesCounted * sites) * sites;
        hot *= Math.Min(1, affordablePerMove / ChangesPerMoveForHeat);
        return new CoolingSchedule(affordablePerMove < LeastChangesPerMove ? 0 : changes, work, hot, hot / Cooling);
    }

    // Over a number of laps that shares a factor with the robots, even spacing would put some on top of each other.
    private static ClosedWalk[] OverMoreLaps(WalkTeam team) => [.. team.Walks.Select(walk => walk switch
    {
        { Length: 1 } => walk,
        _ when walk.Robots % 2 != 0 => walk.Repeated(2),
        _ when walk.Robots % 3 != 0 => walk.Repeated(3),
        _ => walk,
    })];
}
