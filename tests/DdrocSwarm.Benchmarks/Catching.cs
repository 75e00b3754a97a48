using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Benchmarks;

/// <summary>Times designs against the watching intruder, and their sweep beside a plain loop over one site.</summary>
internal static class Catching
{
    private const int Sites = 64;
    private const int Ticks = 600;

    public static void Run(Bench bench)
    {
        Sweep();
        bench.TimeTool("plan", bench.Streets(30), "--attack 320 --catch max", runs: 1, "Proved");
        foreach (string map in bench.PublicMaps("cumberland.graph"))
        {
            bench.TimeTool("plan", map, "--attack 290 --catch max", runs: 3, "Proved");
            bench.TimeTool("plan", map, "--attack 290 --catch 0.3", runs: 3);
        }
        foreach (string map in bench.PublicMaps("broughton.graph"))
            bench.TimeTool("plan", map, "--attack 800 --catch max", runs: 1, "Proved");
    }

    // Every state of a random walk has a choice, so the kernel gains nothing here from skipping corridors.
    private static void Sweep()
    {
        Patrol walk = Walks.Random(MapGenerators.WattsStrogatz(Sites, 2, 0.05, 1));
        Move[] moves = [.. walk.Moves];
        double[] probabilities = ChainShape.Probabilities(walk);
        SweepLayout layout = new(new ContractedChain(walk.States, moves), new TickScale(1, RoundsUp: true), Ticks);
        Strike[] strikes = [.. Enumerable.Range(0, Sites).Select(site => new Strike(site, Ticks, WatchKind.Departure))];
        SoftWorstChance chance = new(layout, strikes, stateWeights: null, [], ComputeThreadPool.Serial);

        double ours = 0;
        double plain = 0;
        Sample scalar = Sample.Timing(() => plain = LeastChanceSiteBySite(moves), runs: 15, warmUps: 30);
        Sample value = Sample.Timing(
            () => ours = Math.Exp(-chance.Evaluate(probabilities, 0.01, false).WorstRisk), runs: 15, warmUps: 100);
        Sample both = Sample.Timing(() => chance.Evaluate(probabilities, 0.01, true), runs: 15, warmUps: 100);

        double steps = (double)moves.Length * Ticks * Sites;
        Console.WriteLine($"the sweep, one thread: {value.Map(seconds => steps / seconds / 1e9)} billion steps/s, "
            + $"{value.Map(seconds => scalar.Median / seconds)} times a plain loop ({ours:F5} and {plain:F5}); "
            + $"with its gradient it takes {both.Map(seconds => seconds / value.Median)} times as long");
    }

    private static double LeastChanceSiteBySite(Move[] moves)
    {
        double least = 1;
        double[] now = new double[Sites];
        double[] next = new double[Sites];
        for (int site = 0; site < Sites; site++)
        {
            Array.Clear(now);
            now[site] = 1;
            for (int tick = 1; tick < Ticks; tick++)
            {
                Array.Clear(next);
                foreach (Move move in moves)
                    next[move.From] += move.Probability * now[move.To];
                next[site] = 1;
                (now, next) = (next, now);
            }
            least = Math.Min(least, now.Min());
        }
        return least;
    }
}
