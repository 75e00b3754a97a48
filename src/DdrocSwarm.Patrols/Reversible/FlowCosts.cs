using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Chooses between dense and sparse algebra for a reversible design, by the work of one Newton step.</summary>
internal static class FlowCosts
{
    // A dense step of fewer operations takes too little time to be worth ordering a sparse matrix for.
    private const double SmallDenseWork = 1e9;

    // What a sparse factorisation spends on each variable besides its arithmetic.
    private const double SparseOverheadPerVariable = 50;

    // A sparse step takes some hundred factorisations: more as the gap narrows, and few against a fixed
    // adversary. These are the dense operations that fit in the same time, for each operation of one factorisation.
    private const double FixedAdversaryFactor = 1e4;
    private const double LooseGapFactor = 1e5;
    private const double TightGapFactor = 1e6;
    private const double LooseGap = 1e-4;

    // With given shares and a density-ratio ball, the iterations level off, down to this gap. Free shares can starve a
    // part of the map, and dense steps then prove more.
    private const double LevelLooseGapFactor = 3e4;
    private const double LevelTightGapFactor = 1e5;
    private const double MinLevelGap = 1e-8;

    public static ICostModel Create(FlowFormulation[] zones, Ball ball, PlanOptions options, ComputeThreadPool pool)
    {
        double sites = zones.Sum(zone => zone.Sites);
        double variables = zones.Sum(zone => zone.Variables.Length);
        double denseWork = 2 * sites * sites * sites + (sites + variables / 3) * variables * variables;
        double denseBytes = sizeof(double) * (3 * sites * sites + 3 * sites * variables + variables * variables);
        if (options.Sparse ?? denseWork > SmallDenseWork)
        {
            SparseFlowCosts[] parts = [.. zones.Select(zone => new SparseFlowCosts(zone, pool))];
            double factorWork = parts.Sum(part => part.Work + SparseOverheadPerVariable * part.Variables);
            double sparseWork = factorWork * SparseStepFactor(zones, ball, options);
            if (options.Sparse == true || sparseWork < denseWork || denseBytes > Limits.DenseBytes)
                return parts.Length == 1 ? parts[0] : new JointSparseCosts(parts, pool);
        }
        Limits.RequireMemory(denseBytes, "a reversible patrol");
        DenseFlowCosts[] denseParts = [.. zones.Select(zone => new DenseFlowCosts(zone, pool))];
        return denseParts.Length == 1 ? denseParts[0] : new JointDenseCosts(denseParts);
    }

    private static double SparseStepFactor(FlowFormulation[] zones, Ball ball, PlanOptions options)
    {
        if (ball.IsPoint)
            return FixedAdversaryFactor;
        bool levelsOff = zones.All(zone => zone.HasGivenShares)
            && ball.AsDensityRatio() is not null
            && options is { Method: SolveMethod.Newton, DelayLimits: null, Gap: >= MinLevelGap };
        if (levelsOff)
            return options.Gap >= LooseGap ? LevelLooseGapFactor : LevelTightGapFactor;
        return options.Gap >= LooseGap ? LooseGapFactor : TightGapFactor;
    }
}
