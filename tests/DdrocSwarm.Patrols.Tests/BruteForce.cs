using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Patrols.Tests;

/// <summary>The definitions, computed the slow way with MathNet.</summary>
internal static class BruteForce
{
    public static Vector<double> Stationary(Patrol patrol)
    {
        Matrix<double> p = Matrix<double>.Build.DenseOfMatrix(patrol.ToMatrix());
        return (Matrix<double>.Build.DenseIdentity(p.RowCount) - p + 1).Transpose().Solve(Vector<double>.Build.Dense(p.RowCount, 1));
    }

    public static double[] SiteShares(Patrol patrol, int sites)
    {
        Vector<double> pi = Stationary(patrol);
        return [.. Enumerable.Range(0, sites).Select(site => pi.Where((_, state) => patrol.States[state] == site).Sum())];
    }

    /// <summary>One linear solve a site.</summary>
    public static double[] Delays(Patrol patrol, int sites, Clock clock)
    {
        Vector<double> pi = Stationary(patrol);
        double meanTime = patrol.Moves.Sum(move => pi[move.From] * move.Probability * move.Time);
        return [.. Enumerable.Range(0, sites).Select(site =>
        {
            Matrix<double> system = Matrix<double>.Build.DenseIdentity(pi.Count);
            Vector<double> times = Vector<double>.Build.Dense(pi.Count);
            foreach (Move move in patrol.Moves.Where(move => patrol.States[move.From] != site))
            {
                system[move.From, move.To] -= move.Probability;
                times[move.From] += move.Probability * move.Time;
            }
            Vector<double> h = system.Solve(times);
            return clock == Clock.Steps ? pi * h
                : patrol.Moves.Sum(move => pi[move.From] * move.Probability * move.Time / meanTime * (move.Time / 2 + h[move.To]));
        })];
    }

    /// <summary>P(delay > t) for t = 0, 1, 2 and on, in steps.</summary>
    public static IEnumerable<double> Survival(IEnumerable<Patrol> team, int site)
    {
        var walks = team.Select(patrol =>
            (patrol, Away: Vector<double>.Build.Dense(patrol.States.Length, state => patrol.States[state] == site ? 0 : 1), P: patrol.ToMatrix())).ToArray();
        Vector<double>[] masses = [.. walks.Select(walk => Stationary(walk.patrol).PointwiseMultiply(walk.Away))];
        for (double chance = 1; chance > 1e-13;)
        {
            yield return chance = walks.Select((walk, k) => Math.Pow(masses[k].Sum(), walk.patrol.Robots)).Aggregate((a, b) => a * b);
            masses = [.. walks.Select((walk, k) => (masses[k] * walk.P).PointwiseMultiply(walk.Away))];
        }
    }

    /// <summary>A chain with whole times as a chain in steps, with a state at a spare site for each second along a move.</summary>
    public static Patrol InUnitSteps(Patrol patrol, int spareSite)
    {
        List<int> states = [.. patrol.States];
        List<Move> moves = [];
        foreach (Move move in patrol.Moves)
        {
            (int from, double probability) = (move.From, move.Probability);
            for (int second = 1; second < move.Time; second++, from = states.Count - 1, probability = 1)
            {
                states.Add(spareSite);
                moves.Add(new Move(from, states.Count - 1, probability, 1));
            }
            moves.Add(new Move(from, move.To, probability, 1));
        }
        return Patrol.FromMoves(states, moves, patrol.Robots);
    }

    /// <summary>Asserts what holds of every plan: it keeps to the map, and its delays and worst case are true.</summary>
    public static void AssertSound(Plan plan, double? stay = 1)
    {
        foreach (Patrol patrol in plan.Patrols)
        {
            Assert.All(patrol.ToMatrix().RowSums(), sum => Assert.Equal(1, sum, 1e-12));
            foreach (Move move in patrol.Moves)
            {
                (int from, int to) = (patrol.States[move.From], patrol.States[move.To]);
                Assert.Equal(from == to ? stay : plan.Map.Links[plan.Map.IndexOf(from, to)].Time, move.Time);
            }
        }
        if (plan.Robots == 1)
            Near.Equal(Delays(plan.Patrols[0], plan.Map.Count, plan.Map.Clock), plan.Delays, 1e-7);
        else if (plan.Map.Clock == Clock.Steps)
            Near.Equal(Enumerable.Range(0, plan.Map.Count).Select(site => Survival(plan.Patrols, site).Sum()), plan.Delays, 1e-8);
        Near.Equal(plan.Ball.WorstCase(plan.Delays), plan.WorstCase, 1e-12);
        Assert.False(plan.LowerBound > plan.WorstCase);
        Assert.False(plan.AnyPatrolBound > plan.WorstCase);
    }
}
