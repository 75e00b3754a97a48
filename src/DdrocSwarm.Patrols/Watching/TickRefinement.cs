using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Proves one robot's least chance. Slower moves can only lower a chance and quicker ones only raise it, so rounding
/// all times up to ticks gives a lower bound, and rounding them down an upper one. The ticks are refined until the two
/// are close, for those strikes alone that may still be the weakest.
/// </summary>
internal sealed class TickRefinement(
    Patrol patrol, Strike[] strikes, ComputeThreadPool pool, double budget, Action<double>? onShare)
{
    /// <summary>Inside the tolerance, since what the bound gives away a design must make up for.</summary>
    private const double AimedGap = CatchProof.Tolerance / 3;

    private const double FirstTicks = 4096;
    private const double MostTicks = 1 << 22;
    private const double LeastRefinement = 2;
    private const double MostRefinement = 16;

    /// <summary>The number of grids is unknown, so each is reported as this share of what is left.</summary>
    private const double ShareOfRest = 0.5;

    private readonly double _horizon = strikes.Max(strike => strike.Time);
    private readonly double _commonTick = TickGrid.CommonTick(patrol.Moves);
    private readonly WeakestMoment[] _lower = new WeakestMoment[strikes.Length];
    private int[] _unsettled = [.. Enumerable.Range(0, strikes.Length)];

    // The least upper bound, and the strike that has it.
    private (int Strike, WeakestMoment Moment)? _upper;

    private double _done;

    private double Lower => _lower.Min(moment => moment.Chance);

    private double Upper => _upper?.Moment.Chance ?? 1;

    private double AffordableTicks =>
        Math.Clamp(budget / VisitChanceSweep.WorkPerTick(patrol, _unsettled.Length), 1, MostTicks);

    public CatchProof Run()
    {
        double ticks = Math.Min(FirstTicks, AffordableTicks);
        while (Bound(ticks))
        {
            _unsettled = [.. _unsettled.Where(strike => _lower[strike].Chance < (1 - AimedGap) * Upper)];
            if (_unsettled.Length == 0 || AffordableTicks < LeastRefinement * ticks)
                break;
            // The gap shrinks about in proportion to the tick.
            double gap = 1 - Lower / Upper;
            double refinement = Math.Clamp(1 + gap / AimedGap, LeastRefinement, MostRefinement);
            ticks = Math.Min(refinement * ticks, AffordableTicks);
        }
        // A low lower bound may merely be loose, so the weakest strike is the one with the least upper bound.
        (int weakest, WeakestMoment moment) = _upper ?? _lower.Index().MinBy(entry => entry.Item.Chance);
        return new CatchProof(Lower, Upper, 0, strikes[weakest].Site, moment.Start);
    }

    // Tightens the bounds on a grid of about so many ticks; false if that does not fit in memory.
    private bool Bound(double ticks)
    {
        // The common tick settles everything at once, which is worth some more ticks.
        bool isExact = _horizon / _commonTick <= Math.Min(MostRefinement * ticks, AffordableTicks)
            && VisitChanceSweep.FitsInMemory(patrol, TickGrid.RoundedUp(patrol.Moves, _commonTick, _horizon));
        double tick = isExact ? _commonTick : _horizon / Math.Floor(ticks);
        TickGrid slow = TickGrid.RoundedUp(patrol.Moves, tick, _horizon);
        if (!VisitChanceSweep.FitsInMemory(patrol, slow))
            return false;
        (int Strike, WeakestMoment Moment)[] found = Sweep(_unsettled, slow, ReportShare);
        _done += (1 - _done) * ShareOfRest;
        foreach ((int strike, WeakestMoment moment) in found)
        {
            if (moment.Chance >= _lower[strike].Chance)
                _lower[strike] = moment;
        }

        if (isExact)
        {
            KeepUpper(found);
        }
        else if (tick <= patrol.Moves.Min(move => move.Time))
        {
            // Any one strike bounds the least from above, so one sweep of the likeliest will do.
            int[] likeliest = [.. _unsettled.OrderBy(strike => _lower[strike].Chance).Take(Vector8.Lanes)];
            KeepUpper(Sweep(likeliest, TickGrid.RoundedDown(patrol.Moves, tick, _horizon), onSweep: null));
        }
        return true;
    }

    private void KeepUpper((int Strike, WeakestMoment Moment)[] bounds)
    {
        (int Strike, WeakestMoment Moment) least = bounds.MinBy(bound => bound.Moment.Chance);
        if (least.Moment.Chance <= Upper)
            _upper = least;
    }

    private void ReportShare(double ofGrid) => onShare?.Invoke(_done + (1 - _done) * ShareOfRest * ofGrid);

    private (int Strike, WeakestMoment Moment)[] Sweep(int[] chosen, TickGrid grid, Action<double>? onSweep)
    {
        Strike[] swept = [.. chosen.Select(strike => strikes[strike])];
        return [.. chosen.Zip(WeakestMoments.OnGrid(patrol, swept, grid, pool, onSweep))];
    }
}
