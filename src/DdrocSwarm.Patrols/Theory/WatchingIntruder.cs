using System.Numerics;
using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The least chance that an intruder who sees each robot reach a state, and then strikes a site, is met within the time he needs.
/// It is exact for fixed tours and where all times are multiples of one tick. Otherwise each move's time is split between the two
/// nearest ticks of a fine grid so that its mean is kept.
/// </summary>
internal static class WatchingIntruder
{
    /// <summary>The most moves times ticks times groups of sites to spend on one chain: a few seconds.</summary>
    private const double Budget = 1e9;

    /// <summary>The most past ticks that all states together may keep: up to 130 MB for each thread.</summary>
    private const double MostKept = 1e6;

    /// <summary>His best attack on independent robots, each of which he may catch in its worst state; null if working it out would take too long.</summary>
    public static Intruder? Against(IReadOnlyList<Patrol> patrols, int sites, Clock clock, double attack, ComputeThreadPool pool)
    {
        double[] chances = new double[sites];
        int[] robotAt = new int[sites];
        foreach (Patrol patrol in patrols)
        {
            int[] own = [.. patrol.States.Distinct()];
            if ((Timetable.Fits(patrol) ? OnTour(new Timetable(patrol, 1, clock), own, attack) : OnGrid(patrol, own, attack, pool)) is not { } least)
                return null;
            foreach ((int site, (double chance, int state)) in own.Zip(least))
            {
                double any = patrol.Robots == 1 ? chance : 1 - Math.Pow(1 - chance, patrol.Robots);
                (chances[site], robotAt[site]) = (chances[site] + any * (1 - chances[site]), patrol.States[state]);
            }
        }
        int target = Array.IndexOf(chances, chances.Min());
        return new Intruder(attack, chances[target], target, robotAt[target]);
    }

    /// <summary>His best attack on robots that keep a timetable: he waits for the longest gap.</summary>
    public static Intruder Against(Timetable timetable, int sites, double attack)
    {
        int target = Enumerable.Range(0, sites).MaxBy(site => timetable.LongestGap(site).Gap);
        return new Intruder(attack, OnTour(timetable, [target], attack)[0].Chance, target, target);
    }

    private static (double Chance, int State)[] OnTour(Timetable timetable, int[] sites, double attack) =>
        [.. sites.Select(timetable.LongestGap).Select(longest => (longest.Gap <= attack * (1 + 1e-12) ? 1.0 : 0, longest.State))];

    private static (double Chance, int State)[]? OnGrid(Patrol patrol, int[] sites, double attack, ComputeThreadPool pool)
    {
        double perTick = Math.Ceiling((double)sites.Length / Vector8.Lanes) * patrol.Moves.Length, tick = CommonTick(patrol);
        if (attack / tick > Math.Max(2048, Budget / 10 / perTick) && tick < patrol.Moves.Min(move => move.Time) / 4 && attack > 0)
            tick = FineTick(patrol, attack);
        double ticks = Math.Floor(attack / tick + 1e-9);
        if (ticks * perTick > Budget)
            return null;
        // A move longer than the attack never ends in time, however long it is.
        (double Whole, double Part)[] lags = [.. patrol.Moves.Select(move => Math.Clamp(move.Time / tick, 1, ticks + 2))
            .Select(lag => (Math.Floor(lag + 1e-6), lag - Math.Floor(lag + 1e-6) is > 1e-6 and var part ? part : 0))];
        if (patrol.Moves.Zip(lags).GroupBy(pair => pair.First.To, pair => pair.Second.Whole).Sum(arriving => arriving.Max()) > MostKept)
            return null;
        int[][] groups = [.. sites.Chunk(Vector8.Lanes)];
        return [.. pool.SizedFor(8 * ticks * perTick).Map(groups.Length,
            g => Follow(patrol, groups[g], lags, (int)ticks, pool.Cancellation)).SelectMany(group => group)];
    }

    // Euclid's algorithm, which ends at dust when the times have no common measure.
    private static double CommonTick(Patrol patrol)
    {
        double dust = 1e-9 * patrol.Moves.Max(move => move.Time), tick = patrol.Moves[0].Time;
        foreach (Move move in patrol.Moves)
        {
            for (double other = move.Time; other > dust;)
                (tick, other) = (other, Math.Abs(Math.IEEERemainder(tick, other)));
        }
        tick = patrol.Moves[0].Time / Math.Round(patrol.Moves[0].Time / tick);
        return patrol.Moves.All(move => Math.Abs(Math.IEEERemainder(move.Time / tick, 1)) < 1e-6) ? tick : dust;
    }

    // A move shorter than a tick must take a whole one, so the grid is refined until that slows the robot by under 0.2%.
    private static double FineTick(Patrol patrol, double attack)
    {
        double[] shares = SteadyState.Of(patrol).MoveShares(patrol);
        double ticks = 2048;
        while (patrol.Moves.Select((move, k) => shares[k] * Math.Max(attack / ticks / move.Time - 1, 0)).Sum() > 0.002)
            ticks *= 2;
        return attack / (ticks + 0.5);
    }

    // Each state keeps, for its last few ticks of time left, the chance of a visit once a robot has arrived in it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double, int)[] Follow(Patrol patrol, int[] sites, (double Whole, double Part)[] lags, int ticks, CancellationToken cancellation)
    {
        int states = patrol.States.Length;
        int[] masks = new int[states], offsets = new int[states + 1], lanes = new int[states];
        for (int k = 0; k < lags.Length; k++)
            masks[patrol.Moves[k].To] = Math.Max(masks[patrol.Moves[k].To], (int)BitOperations.RoundUpToPowerOf2((uint)lags[k].Whole + 2) - 1);
        for (int state = 0; state < states; state++)
            (offsets[state + 1], lanes[state]) = (offsets[state] + masks[state] + 1, Array.IndexOf(sites, patrol.States[state]));
        (int Offset, int Mask, int Lag, double Early, double Late)[] moves = [.. patrol.Moves.Select((move, k) =>
            (offsets[move.To], masks[move.To], (int)lags[k].Whole, move.Probability * (1 - lags[k].Part), move.Probability * lags[k].Part))];

        Vector8[] history = new Vector8[offsets[states]], chances = new Vector8[states];
        for (int tick = 0; tick <= ticks; tick++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int state = 0, k = 0; state < states; state++)
            {
                Vector8 sum = default;
                for (int end = k + patrol.MovesFrom(state).Length; k < end; k++)
                {
                    (int offset, int mask, int lag, double early, double late) = moves[k];
                    sum += early * history[offset + ((tick - lag) & mask)] + late * history[offset + ((tick - lag - 1) & mask)];
                }
                chances[state] = sum = sum.Flushed();
                history[offsets[state] + (tick & masks[state])] = lanes[state] < 0 ? sum : sum.With(lanes[state], 1);
            }
        }
        return [.. sites.Select((_, lane) => Enumerable.Range(0, states).Select(state => (Math.Min(chances[state][lane], 1), state)).Min())];
    }
}
