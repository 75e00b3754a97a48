using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>The exact law of a team's delay in steps, by stepping each chain with the site shut until nothing is left of the tail.</summary>
internal static class StepLaw
{
    private const double Negligible = 1e-12;

    /// <summary>The law, or null if it would take more multiplications than allowed.</summary>
    public static DelayLaw? TryFor(Team team, int[] sites, double work, ComputeThreadPool pool)
    {
        int[][] groups = [.. sites.Chunk(Vector8.Lanes)];
        Team.Member[][] members = [.. groups.Select(group => team.Members.Where(member => group.Any(site => member.PlaceOf(site) >= 0)).ToArray())];
        double[] steps = [.. groups.Select(group => 30 + 25 * group.Max(site => team.Slowest[site] / team.Robots[site]))];
        double expected = Vector8.Lanes * steps.Select((count, g) => count * members[g].Sum(member => 30.0 + member.Patrol.Moves.Length)).Sum();
        if (expected > work)
            return null;

        int firstBin = DelayGrid.BinOf(1);
        (double[] AtLeast, double Mean)[]?[] found = pool.SizedFor(expected).Map(groups.Length, g =>
            Follow(members[g], groups[g], firstBin, steps[g] * 2 * work / expected, pool.Cancellation));
        if (found.Contains(null))
            return null;
        (double[] AtLeast, double Mean)[] rows = [.. found.SelectMany(group => group!)];
        return new DelayLaw(Clock.Steps, firstBin, [.. rows.Select(row => row.AtLeast)], null, [.. rows.Select(row => row.Mean)]);
    }

    private static (double[], double)[]? Follow(Team.Member[] members, int[] sites, int firstBin, double mostSteps, CancellationToken cancellation)
    {
        Misses[] chains = [.. members.Select(member => new Misses(member, sites))];
        List<double>[] rows = [.. sites.Select(_ => new List<double>())];
        double[] sums = new double[sites.Length], chances = new double[sites.Length];
        for (long step = 1; step <= mostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Fill(chances, 1);
            foreach (Misses chain in chains)
                chain.Advance(chances);
            bool finished = true;
            for (int lane = 0; lane < sites.Length; lane++)
            {
                sums[lane] += chances[lane];
                finished &= chances[lane] * step <= Negligible * sums[lane];
            }
            while (DelayGrid.Edge(firstBin + rows[0].Count, Clock.Steps) == step)
            {
                for (int lane = 0; lane < sites.Length; lane++)
                    rows[lane].Add(chances[lane]);
            }
            if (finished)
                return [.. rows.Select((row, lane) => ((double[])[.. row, 0], sums[lane]))];
        }
        return null;
    }

    /// <summary>From each state, the chance that one robot has not yet been at each of some sites.</summary>
    private sealed class Misses
    {
        private readonly Team.Member _member;
        private readonly (int State, int Lane)[] _shut;
        private Vector8[] _now, _next;

        public Misses(Team.Member member, int[] sites)
        {
            (_member, _now, _next) = (member, new Vector8[member.Shape.Count], new Vector8[member.Shape.Count]);
            _shut = [.. sites.Index().Where(site => member.PlaceOf(site.Item) >= 0)
                .SelectMany(site => member.Shape.StatesAt[member.PlaceOf(site.Item)].Select(state => (state, site.Index)))];
            Array.Fill(_now, Vector8.One);
        }

        /// <summary>Multiplies in the chance that all its robots miss each site for one step more.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(double[] chances)
        {
            (Vector8[] now, Vector8[] next) = (_now, _next);
            foreach ((int state, int lane) in _shut)
                now[state] = now[state].With(lane, 0);
            Vector8 missed = default;
            double[] stationary = _member.Steady.States;
            for (int state = 0; state < now.Length; state++)
            {
                Vector8 sum = default;
                foreach (ref readonly Move move in _member.Patrol.MovesFrom(state))
                    sum += move.Probability * now[move.To];
                next[state] = sum.Flushed();
                missed += stationary[state] * now[state];
            }
            (_now, _next) = (next, now);
            for (int lane = 0; lane < chances.Length; lane++)
                chances[lane] *= Math.Pow(Math.Min(missed[lane], 1), _member.Patrol.Robots);
        }
    }
}
