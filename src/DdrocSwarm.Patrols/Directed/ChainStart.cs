using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>One start of a <see cref="MultiStartSearch"/>, with all that one stage passes on to the next.</summary>
/// <param name="Family">The family that it searches.</param>
/// <param name="Fractions">Where it stands in that family.</param>
internal sealed record ChainStart(TourFamily Family, double[] Fractions)
{
    /// <summary>The worst case after the last stage, plus the price of any visit shares still missed.</summary>
    public double Merit { get; init; }

    public double Rank => double.IsNaN(Merit) ? double.MaxValue : Merit;

    /// <summary>The augmented Lagrangian's multipliers for the visit shares; null before the first stage.</summary>
    private double[]? Multipliers { get; init; }

    private double Penalty { get; init; } = 1;

    /// <summary>The start after each of the given stages.</summary>
    public ChainStart After(
        Zone zone, Ball ball, DescentStage[] stages, Action<double> onShare, CancellationToken cancellation)
    {
        DelayObjective objective = new([Family.Chains], [zone], [], ball) { Penalty = Penalty };
        Multipliers?.CopyTo(objective.Multipliers, 0);
        double done = 0;
        ChainOptimizer optimizer = new([Family.Chains], [Fractions], objective, cancellation)
        {
            OnEvaluation = () => onShare(++done / stages.Sum(stage => stage.Evaluations)),
        };
        foreach (DescentStage stage in stages)
            optimizer.RunStage(stage);
        return this with
        {
            Fractions = optimizer.Fractions[0],
            Merit = optimizer.Merit,
            Multipliers = objective.Multipliers,
            Penalty = objective.Penalty,
        };
    }
}

/// <summary>Adds noise to a tour, and takes the chain through its first stage.</summary>
internal sealed record FirstStageTask(
    Zone Zone, Ball Ball, TourFamily Family, double Noise, RandomStream Random, DescentStage Stage)
    : IPlanTask<ChainStart>
{
    public ChainStart Run(ComputeThreadPool pool, Action<double> onShare)
    {
        RandomStream random = Random;
        double[] weights = [.. Family.Chains.TourUses];
        for (int k = 0; k < weights.Length; k++)
            weights[k] += Noise * random.NextExponential();

        // One descent leaves the visit shares too far off to rank the starts by.
        DescentStage[] stages = Zone.Shares is null ? [Stage] : [Stage, Stage];
        ChainStart noisy = new(Family, Family.Chains.Fractions(weights));
        return noisy.After(Zone, Ball, stages, onShare, pool.Cancellation);
    }
}

/// <summary>Takes a start through one more stage.</summary>
internal sealed record LaterStageTask(Zone Zone, Ball Ball, ChainStart Start, DescentStage Stage)
    : IPlanTask<ChainStart>
{
    public ChainStart Run(ComputeThreadPool pool, Action<double> onShare) =>
        Start.After(Zone, Ball, [Stage], onShare, pool.Cancellation);
}
