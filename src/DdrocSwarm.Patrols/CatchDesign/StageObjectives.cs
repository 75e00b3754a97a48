using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Makes the two parts of a stage's objective for a chain whose states and moves keep changing.</summary>
internal sealed class StageObjectives(CatchProblem problem, double[] visitMultipliers, ComputeThreadPool pool)
{
    /// <summary>Even a chain with hardly any choices is resolved as if it had so many within an attack.</summary>
    private const double LeastChoices = 12;

    /// <summary>The most vectors in the rows of one sweep: 64 MB, which an exact tick may double.</summary>
    private const double MostVectors = 1e6;

    // The penalty on visit shares grows as the smoothing narrows, down to this width.
    private const double VisitPenalty = 0.4;
    private const double LeastVisitWidth = 0.002;

    /// <summary>The multiplier of each site's visit share, which the stages that learn update in place.</summary>
    public double[] VisitMultipliers => visitMultipliers;

    /// <summary>
    /// The delay, where the risk has the given weight beside it. While only the greatest chance is sought it is left
    /// out, unless it alone keeps some site visited.
    /// </summary>
    public DelayObjective? Delay(ChainFamily family, SearchStage stage, double riskWeight, bool learns)
    {
        if (problem.Target is null && problem.ChanceCoversAllSites && !stage.IsFinal)
            return null;
        int[] sites = family.Shape.Sites;
        Ball ball = problem.Ball.Select(sites, [.. sites.Select(_ => true)]);
        bool updatesMultipliers = learns && problem.Zone.Shares is not null;
        return new DelayObjective([family], [problem.Zone], [], ball)
        {
            Multipliers = updatesMultipliers ? visitMultipliers : visitMultipliers[..sites.Length],
            IsLogarithmic = true,
            Penalty = VisitPenalty * (1 + riskWeight) / Math.Max(stage.Width, LeastVisitWidth),
        };
    }

    /// <summary>The chance; null if only the delay counts.</summary>
    public SoftWorstChance? Chance(WorkingChain chain, SearchStage stage)
    {
        if (problem.Strikes.Length == 0)
            return null;
        ContractedChain contracted = new(chain.Sites, chain.Moves);
        double horizon = problem.Strikes.Max(strike => strike.Time);
        double shortest = problem.Strikes.Min(strike => strike.Time);
        double betweenChoices = Math.Min(contracted.MeanRouteTime(chain.Stationary), shortest / LeastChoices);
        double ticks = Math.Min(stage.Resolution * horizon / betweenChoices, MostVectors / contracted.Branches.Length);
        TickScale scale = TickScale.For(horizon, Math.Max(ticks, 1), problem.CommonTick, stage.IsStrict);
        SweepLayout layout = new(contracted, scale, horizon);
        double[]? weights = stage.IsStrict ? null : chain.Stationary;
        return new SoftWorstChance(layout, problem.Strikes, weights, problem.Buffers, pool);
    }
}
