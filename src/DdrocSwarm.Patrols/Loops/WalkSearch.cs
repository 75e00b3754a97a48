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
    /// <summary>Tells this search's random streams from the planner's others.</summary>
    private const int StreamKey = 15;

    private const int LeastStarts = 4;
    private const int Finalists = 2;

    /// <summary>A run of full length tries this many changes for each pair of a move and a site, up to its work.</summary>
    private const double ChangesPerMoveAndSite = 40;

    /// <summary>The most work of one run, counted in moves measured: about half a second.</summary>
    private const double MostWork = 6e7;

    /// <summary>Now and then a change needs a new adversary, which costs about this much for each site.</summary>
    private const double WorkPerSite = 0.5;

    // Temperatures, in units of the cost of one move. Hot reorders a tour, and warm keeps its outline.
    private const double Hot = 0.5;
    private const double Warm = 0.2;
    private const double Cold = 0.01;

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
        WalkTeam[] finalists = Anneal([.. first.Take(Finalists).Select(team => team.Walks)], round: 1, Warm, length: 2);
        progress(finalists[0]);

        WalkTeam best = finalists[0];
        for (int repeat = 0; repeat < MostRepeats && best.Cost > 0; repeat++)
        {
            WalkTeam[] seeds = repeat == 0 ? finalists : [best, best];
            WalkTeam longer = Anneal([.. seeds.Select(OverMoreLaps)], round: 2 + repeat, Warm, length: 1)[0];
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
        return Anneal(repeated, round: 0, Hot, length: (double)LeastStarts / runs);
    }

    private WalkTeam[] Anneal(ClosedWalk[][] starts, int round, double temperature, double length)
    {
        WalkTeam[] found = pool.Map(starts.Length, run =>
        {
            WalkAnnealer annealer = new(graph, ball, isRequired, starts[run]);
            RandomStream random = new(seed, StreamKey, round, run);
            long changes = (long)(effort * length * ChangesFor(starts[run]));
            return annealer.Run(changes, temperature, Cold, random, pool.Cancellation);
        });
        return [.. found.OrderBy(team => team.Cost)];
    }

    private double ChangesFor(ClosedWalk[] walks)
    {
        double moves = walks.Sum(walk => walk.Length);
        int sites = graph.Map.Count;
        double workPerChange = moves / walks.Length + WorkPerSite * sites;
        return Math.Min(ChangesPerMoveAndSite * moves * sites, MostWork / workPerChange);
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
