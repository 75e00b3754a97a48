using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The exact distribution of the delay under independent robots in steps. Each chain is stepped with the site
/// absorbing until nothing is left of the tail, for eight sites at a time.
/// </summary>
internal static class StepwiseSurvival
{
    /// <summary>The share of a site's mean that may be left in the tail.</summary>
    private const double NegligibleTail = 1e-12;

    /// <summary>An exponential tail takes about this many mean delays to become negligible.</summary>
    private const double TailInMeans = 25;

    /// <summary>The steps that even the shortest tail takes.</summary>
    private const double LeastSteps = 30;

    /// <summary>The work of a step besides its moves, counted in moves.</summary>
    private const double StepOverhead = 30;

    /// <summary>The distribution, or null if it would take more multiplications than allowed.</summary>
    public static DelayDistribution? TryFor(SoloCoverage team, int[] sites, double allowedWork, ComputeThreadPool pool)
    {
        SiteGroup[] groups = [.. sites.Chunk(Vector8.Lanes).Select(chunk => Group(team, chunk))];
        double expectedWork = Vector8.Lanes * groups.Sum(group => group.ExpectedSteps * group.WorkPerStep);
        if (expectedWork > allowedWork)
            return null;

        int firstBin = DelayGrid.BinOf(1);
        SiteTail[]?[] found = pool.SizedFor(expectedWork).Map(groups.Length, index =>
        {
            // The steps are only an estimate, so a group may take twice its share of the allowance.
            double mostSteps = groups[index].ExpectedSteps * 2 * allowedWork / expectedWork;
            return Follow(groups[index], firstBin, mostSteps, pool.Cancellation);
        });
        if (found.Contains(null))
            return null;

        SiteTail[] tails = [.. found.SelectMany(group => group!)];
        double[][] atLeast = [.. tails.Select(tail => tail.AtLeast)];
        return new DelayDistribution(Clock.Steps, firstBin, atLeast, null, [.. tails.Select(tail => tail.Mean)]);
    }

    private static SiteGroup Group(SoloCoverage team, int[] sites)
    {
        SolvedChain[] chains = [.. team.Chains.Where(chain => sites.Any(chain.Visits))];
        double longestDelay = sites.Max(site => team.Slowest[site] / team.Robots[site]);
        return new SiteGroup(sites, chains, LeastSteps + TailInMeans * longestDelay);
    }

    private static SiteTail[]? Follow(SiteGroup group, int firstBin, double mostSteps, CancellationToken cancellation)
    {
        int lanes = group.Sites.Length;
        AbsorbingChain[] chains = [.. group.Chains.Select(chain => new AbsorbingChain(chain, group.Sites))];
        List<double>[] rows = [.. group.Sites.Select(_ => new List<double>())];
        double[] means = new double[lanes];
        double[] chances = new double[lanes];
        for (long step = 1; step <= mostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Fill(chances, 1);
            foreach (AbsorbingChain chain in chains)
                chain.Advance(chances);

            bool finished = true;
            for (int lane = 0; lane < lanes; lane++)
            {
                means[lane] += chances[lane];
                finished &= chances[lane] * step <= NegligibleTail * means[lane];
            }
            // Several early bins share one whole number.
            while (DelayGrid.Edge(firstBin + rows[0].Count, Clock.Steps) == step)
            {
                for (int lane = 0; lane < lanes; lane++)
                    rows[lane].Add(chances[lane]);
            }
            if (finished)
                return [.. rows.Select((row, lane) => new SiteTail([.. row, 0], means[lane]))];
        }
        return null;
    }

    /// <summary>Up to eight sites, and the chains that visit any of them.</summary>
    private sealed record SiteGroup(int[] Sites, SolvedChain[] Chains, double ExpectedSteps)
    {
        public double WorkPerStep => Chains.Sum(chain => StepOverhead + chain.Patrol.Moves.Length);
    }

    private sealed record SiteTail(double[] AtLeast, double Mean);

    /// <summary>From each state, the chance that one robot has not yet found an incident at some sites.</summary>
    private sealed class AbsorbingChain
    {
        private readonly SolvedChain _chain;
        private readonly (int State, int Lane, double Miss)[] _absorbing;
        private Vector8[] _now;
        private Vector8[] _next;

        public AbsorbingChain(SolvedChain chain, int[] sites)
        {
            _chain = chain;
            _absorbing =
            [
                .. from lane in Enumerable.Range(0, sites.Length)
                   where chain.Visits(sites[lane])
                   from state in chain.Shape.StatesAt[chain.IndexOf(sites[lane])]
                   select (state, lane, 1 - chain.Conditions.DetectionAt(sites[lane])),
            ];
            _now = new Vector8[chain.Shape.Count];
            _next = new Vector8[chain.Shape.Count];
            Array.Fill(_now, Vector8.One);
        }

        /// <summary>Multiplies in the chance that all its robots miss each site for one step more.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(double[] chances)
        {
            Vector8[] now = _now;
            Vector8[] next = _next;
            foreach ((int state, int lane, double miss) in _absorbing)
                now[state] = now[state].With(lane, miss * now[state][lane]);

            Vector8 missed = default;
            double[] stationary = _chain.Steady.States;
            for (int state = 0; state < now.Length; state++)
            {
                Vector8 sum = default;
                foreach (ref readonly Move move in _chain.Patrol.MovesFrom(state))
                    sum += move.Probability * now[move.To];
                next[state] = sum.Flushed();
                missed += stationary[state] * now[state];
            }
            (_now, _next) = (next, now);
            for (int lane = 0; lane < chances.Length; lane++)
                chances[lane] *= Math.Pow(Math.Min(missed[lane], 1), _chain.Patrol.Robots);
        }
    }
}
