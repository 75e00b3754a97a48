using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Patrols.Tests;

/// <summary>The definitions, computed the slow way with MathNet.</summary>
internal static class BruteForce
{
    private const double NegligibleChance = 1e-13;

    public static Vector<double> Stationary(Patrol patrol)
    {
        Matrix<double> p = Matrix<double>.Build.DenseOfMatrix(patrol.ToMatrix());
        Matrix<double> system = Matrix<double>.Build.DenseIdentity(p.RowCount) - p + 1;
        return system.Transpose().Solve(Vector<double>.Build.Dense(p.RowCount, 1));
    }

    public static double[] SiteShares(Patrol patrol, int sites)
    {
        double[] shares = new double[sites];
        foreach ((int site, double share) in patrol.States.Zip(Stationary(patrol)))
            shares[site] += share;
        return shares;
    }

    /// <summary>One linear solve a site.</summary>
    public static double[] Delays(Patrol patrol, int sites, Clock clock)
    {
        Vector<double> pi = Stationary(patrol);
        double TimeSpentOn(Move move) => pi[move.From] * move.Probability * move.Time;
        double meanTime = patrol.Moves.Sum(TimeSpentOn);
        return [.. Enumerable.Range(0, sites).Select(site => Delay(HittingTimes(patrol, site)))];

        double Delay(Vector<double> h) => clock == Clock.Steps
            ? pi * h
            : patrol.Moves.Sum(move => TimeSpentOn(move) / meanTime * (move.Time / 2 + h[move.To]));
    }

    /// <summary>P(delay > t) for t = 0, 1, 2 and on, in steps.</summary>
    public static IEnumerable<double> Survival(IEnumerable<Patrol> team, int site)
    {
        Patrol[] patrols = [.. team];
        Matrix<double>[] transitions = [.. patrols.Select(patrol => patrol.ToMatrix())];
        Vector<double>[] masses = [.. patrols.Select(Stationary)];
        double allMiss = 1;
        while (allMiss > NegligibleChance)
        {
            allMiss = 1;
            foreach ((int k, Patrol patrol) in patrols.Index())
            {
                masses[k].MapIndexedInplace((state, mass) => patrol.States[state] == site ? 0 : mass);
                allMiss *= Math.Pow(masses[k].Sum(), patrol.Robots);
                masses[k] *= transitions[k];
            }
            yield return allMiss;
        }
    }

    /// <summary>A chain with whole times as one in steps, with a state at a spare site each second.</summary>
    public static Patrol InUnitSteps(Patrol patrol, int spareSite)
    {
        List<int> states = [.. patrol.States];
        List<Move> moves = [];
        foreach (Move move in patrol.Moves)
        {
            int from = move.From;
            double probability = move.Probability;
            for (int second = 1; second < move.Time; second++)
            {
                moves.Add(new Move(from, states.Count, probability, 1));
                from = states.Count;
                probability = 1;
                states.Add(spareSite);
            }
            moves.Add(new Move(from, move.To, probability, 1));
        }
        return Patrol.FromMoves(states, moves, patrol.Robots);
    }

    /// <summary>The gaps between visits of a site over one lap, found by driving every robot round its loop.</summary>
    public static double[] Gaps(IEnumerable<Patrol> loops, int site)
    {
        Patrol loop = Assert.Single(loops, loop => loop.States.Contains(site));
        double lap = loop.Moves.Sum(move => move.Time);
        List<double> visits = [];
        foreach (double offset in loop.Offsets.DefaultIfEmpty(0))
        {
            double time = lap - offset;
            int state = 0;
            do
            {
                if (loop.States[state] == site)
                    visits.Add(time % lap);
                Move move = loop.Moves.Single(move => move.From == state);
                time += move.Time;
                state = move.To;
            }
            while (state != 0);
        }
        visits.Sort();
        return [.. visits.Zip([.. visits.Skip(1), visits[0] + lap], (visit, next) => next - visit)];
    }

    /// <summary>The mean wait until the next visit, where visits repeat with the given gaps.</summary>
    public static double MeanWait(double[] gaps, Clock clock) =>
        gaps.Sum(gap => clock == Clock.Steps ? gap * (gap - 1) / 2 : gap * gap / 2) / gaps.Sum();

    /// <summary>Asserts that a plan keeps to the map, and that its delays and worst case are true.</summary>
    public static void AssertSound(Plan plan, double? stay = 1)
    {
        foreach (Patrol patrol in plan.Patrols)
            AssertKeepsToMap(patrol, plan.Map, stay);

        int[] visited = [.. plan.Patrols.SelectMany(patrol => patrol.States).Distinct().Order()];
        double[] stated = [.. visited.Select(site => plan.Delays[site])];
        bool areLoops = plan.Patrols.All(patrol => patrol.Moves.Length == patrol.States.Length);
        if (areLoops && (plan.Robots == 1 || plan.Team == TeamKind.Spaced))
            Near.Equal(visited.Select(site => MeanWait(Gaps(plan.Patrols, site), plan.Map.Clock)), stated, 1e-9);
        else if (plan.Robots == 1)
            Near.Equal(Delays(plan.Patrols[0], plan.Map.Count, plan.Map.Clock), plan.Delays, 1e-7);
        else if (plan.Map.Clock == Clock.Steps)
            Near.Equal(visited.Select(site => Survival(plan.Patrols, site).Sum()), stated, 1e-8);

        Near.Equal(plan.Ball.WorstCase(plan.Delays), plan.WorstCase, 1e-12);
        Assert.False(plan.LowerBound > plan.WorstCase);
        Assert.False(plan.AnyPatrolBound > plan.WorstCase);
    }

    private static void AssertKeepsToMap(Patrol patrol, SiteMap map, double? stay)
    {
        Assert.All(patrol.ToMatrix().RowSums(), sum => Assert.Equal(1, sum, 1e-12));
        foreach (Move move in patrol.Moves)
        {
            int from = patrol.States[move.From];
            int to = patrol.States[move.To];
            Assert.Equal(from == to ? stay : map.Links[map.IndexOf(from, to)].Time, move.Time);
        }
    }

    private static Vector<double> HittingTimes(Patrol patrol, int site)
    {
        Matrix<double> system = Matrix<double>.Build.DenseIdentity(patrol.States.Length);
        Vector<double> times = Vector<double>.Build.Dense(patrol.States.Length);
        foreach (Move move in patrol.Moves.Where(move => patrol.States[move.From] != site))
        {
            system[move.From, move.To] -= move.Probability;
            times[move.From] += move.Probability * move.Time;
        }
        return system.Solve(times);
    }
}
