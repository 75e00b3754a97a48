using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>A strike point as the theory names it.</summary>
/// <param name="Patrol">The patrol that answers for the site.</param>
/// <param name="Site">The site attacked.</param>
/// <param name="Start">The state, or for a watcher of departures the index of the move.</param>
/// <param name="LeastChance">A lower bound on the chance that one robot meets him from there.</param>
internal sealed record StrikeChoice(int Patrol, int Site, int Start, double LeastChance);

/// <summary>
/// Draws strike points besides the weakest. They test the theory where it expects less trouble, and so could show that
/// it missed the weakest.
/// </summary>
internal sealed class StrikeSampler(Plan plan, CatchGuarantee guarantee, CancellationToken cancellation)
{
    /// <summary>As many sites as one sweep of the theory handles at once.</summary>
    private const int SampledSites = Vector8.Lanes;

    /// <summary>This many ticks to an attack put a bound within a few percent of the true chance.</summary>
    private const double MostTicks = 4096;

    /// <summary>The most passes over a move to spend on one patrol's bounds: a fraction of a second.</summary>
    private const double Budget = 1e8;

    private bool SeesDeparture => guarantee.Watch == WatchKind.Departure;

    public List<StrikeChoice> Draw(RandomStream random)
    {
        int[] sites = [.. guarantee.Threat.Strikes().Select(strike => strike.Site)];
        random.Shuffle<int>(sites);
        List<StrikeChoice> choices = [];
        foreach (IGrouping<int, int> own in sites.Take(SampledSites).GroupBy(OwnerOf))
        {
            Patrol patrol = plan.Patrols[own.Key];
            int[] lanes = [.. own.OrderBy(AttackAt)];
            foreach ((int site, double[] chances) in lanes.Zip(LeastChances(patrol, lanes)))
            {
                int start = ChooseStart(patrol, chances, turn: choices.Count, ref random);
                choices.Add(new StrikeChoice(own.Key, site, start, chances[start]));
            }
        }
        return choices;
    }

    private static int IndexOfLeast(double[] values) =>
        Enumerable.Range(0, values.Length).MinBy(index => values[index]);

    private int OwnerOf(int site) => plan.Zones.IsEmpty ? 0 : plan.Zones[site];

    private double AttackAt(int site) => guarantee.Attack[site]!.Value;

    private int StartsOf(Patrol patrol) => SeesDeparture ? patrol.Moves.Length : patrol.States.Length;

    // First the least likely move, then in turn a site's own weakest start and any start, however rare.
    private int ChooseStart(Patrol patrol, double[] chances, int turn, ref RandomStream random)
    {
        if (turn > 0)
            return turn % 2 == 1 ? IndexOfLeast(chances) : random.NextInt(chances.Length);
        int rarest = IndexOfLeast([.. patrol.Moves.Select(move => move.Probability)]);
        return SeesDeparture ? rarest : patrol.Moves[rarest].To;
    }

    /// <summary>For up to eight sites in order of attack time, a lower bound on the chance from every start.</summary>
    private double[][] LeastChances(Patrol patrol, int[] sites)
    {
        double[][] chances = Array.ConvertAll(sites, _ => new double[StartsOf(patrol)]);
        double horizon = AttackAt(sites[^1]);
        double ticks = Math.Floor(Math.Clamp(Budget / patrol.Moves.Length, 1, MostTicks));
        double tick = Math.Max(TickGrid.CommonTick(patrol.Moves), horizon / ticks);
        TickGrid grid = TickGrid.RoundedUp(patrol.Moves, tick, horizon);
        if (!VisitChanceSweep.FitsInMemory(patrol, grid))
            return chances;

        VisitChanceSweep sweep = new(patrol, sites, [.. sites.Select(plan.Conditions.DetectionAt)], grid);
        foreach ((int lane, int site) in sites.Index())
        {
            sweep.AdvanceTo(grid.TicksIn(AttackAt(site)), cancellation);
            for (int start = 0; start < chances[lane].Length; start++)
            {
                Vector8 all = SeesDeparture ? sweep.OnDeparture(start) : sweep.OnArrival(start);
                chances[lane][start] = Math.Min(all[lane], 1);
            }
        }
        return chances;
    }
}
