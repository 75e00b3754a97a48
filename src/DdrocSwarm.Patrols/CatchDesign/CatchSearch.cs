using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// One round of a start's search, in which its chain is optimised, pruned and grown in turn, or at last proved.
/// </summary>
/// <param name="problem">What it is designed for.</param>
/// <param name="start">The start as the last round left it, which is not changed.</param>
/// <param name="pool">The threads for its sweeps.</param>
/// <param name="onWork">Hears after each descent how much work this round has taken.</param>
internal sealed class CatchSearch(CatchProblem problem, CatchStart start, ComputeThreadPool pool, Action<double> onWork)
{
    // Each round adds these shares of the states, as new states and as new moves.
    private const double StateGrowth = 0.3;
    private const double MoveGrowth = 0.25;

    /// <summary>Past this many states a site on average, more cost more than they gain.</summary>
    private const double MostStatesPerSite = 10;

    /// <summary>A round that leaves the chain worse than the best by this share is undone.</summary>
    private const double Setback = 0.01;

    // A search gives up growing after so many rounds in a row that gained less than this share.
    private const double LeastGain = 1e-4;
    private const int MostIdleRounds = 8;

    // Whatever work is allowed, a descent gets between these multiples of its stage's evaluations.
    private const double LeastLength = 0.3;
    private const double MostLength = 2;

    /// <summary>On coarser ticks than this the last stages would not see what the proof will.</summary>
    private const double LeastFinalResolution = 25;

    /// <summary>If the proof falls just short of the target, it is aimed further past, so many times at most.</summary>
    private const int MostRetries = 3;
    private const double NearMiss = 0.9;

    private readonly ChainDescent _descent = new(problem, start.Best, start.Descent, pool);
    private readonly double _earlierWork = start.Descent.Work;
    private RandomStream _random = start.Random;
    private CatchStart _found = start;

    private CatchStart Reached => _found with { Random = _random, Descent = _descent.State };

    public CatchStart Open(double work)
    {
        IReadOnlyList<SearchStage> stages = SearchStages.Opening;
        foreach (SearchStage stage in stages)
        {
            double length = Math.Clamp(work / stages.Count / _descent.WorkOf(stage), LeastLength, 1);
            Descend(stage with { Evaluations = (int)(length * stage.Evaluations) });
        }
        Judge(stages[^1]);
        return Reached;
    }

    /// <summary>Adds states and moves and descends again, round after round.</summary>
    public CatchStart Grow(SearchStage stage, double work)
    {
        double end = _descent.Work + work;
        _found = _found with { Merit = double.PositiveInfinity };
        Judge(stage);
        for (int idle = 0; idle < MostIdleRounds && _descent.Work < end; idle++)
        {
            int states = _descent.Chain.States.Length;
            double room = MostStatesPerSite * problem.Zone.Map.Count - states;
            double vigour = Around(1, spread: 0.5);
            int newStates = (int)Math.Min(vigour * StateGrowth * states, room);
            _descent.Grow(stage, newStates, 1 + (int)(vigour * MoveGrowth * states), (long)_random.NextBits());
            // A chain learns the rounding errors of its ticks, so each round has others.
            Descend(stage with { Resolution = Around(stage.Resolution, spread: 0.25) });
            double loss = Judge(stage);
            if (loss < -LeastGain)
                idle = -1;
            if (loss > Setback)
                _descent.Chain = _found.Best;
        }
        return Reached;
    }

    /// <summary>Sharpens the best chain on the finest ticks that the work allows, and proves it.</summary>
    public CatchStart Finish(double work)
    {
        IReadOnlyList<SearchStage> stages = SearchStages.Finishing;
        double affordable = work / stages.Sum(_descent.WorkOf);
        foreach (SearchStage stage in stages)
            Descend(Within(stage, affordable));
        ProvedChain? latest = Prove();
        for (int retry = 1; retry <= MostRetries && IsJustShort(); retry++)
        {
            _descent.AimFurther();
            Descend(Within(stages[^1], affordable), latest?.Score.Chance);
            latest = Prove();
        }
        return Reached;
    }

    private static SearchStage Within(SearchStage stage, double affordable)
    {
        double resolution = Math.Clamp(affordable * stage.Resolution, LeastFinalResolution, stage.Resolution);
        double length = Math.Clamp(affordable * stage.Resolution / resolution, LeastLength, MostLength);
        return stage with { Resolution = resolution, Evaluations = (int)(length * stage.Evaluations) };
    }

    private double Around(double value, double spread) => value * (1 + spread * (2 * _random.NextDouble() - 1));

    private bool IsJustShort() =>
        problem.Target is { } target && _found.Proved is { Score.Chance: var chance }
        && !CatchScore.Reaches(chance, target) && chance > NearMiss * target;

    private ProvedChain? Prove()
    {
        ProvedChain? proved = problem.Prove(_descent.Chain, pool);
        ProvedChain? best = _found.Proved;
        if (proved is not null && (best is null || proved.Score.IsBetterThan(best.Score, problem.Target)))
            _found = _found with { Proved = proved };
        return proved;
    }

    private void Descend(SearchStage stage, double? provedChance = null)
    {
        _descent.Descend(stage, provedChance);
        onWork(_descent.Work - _earlierWork);
    }

    // Keeps the chain if it is the best so far, and returns by what share it is worse than the best before it.
    private double Judge(SearchStage stage)
    {
        (double merit, CatchScore estimate) = _descent.Judge(stage);
        double loss = (merit - _found.Merit) / _descent.MeritScale;
        if (merit < _found.Merit)
            _found = _found with { Best = _descent.Chain, Merit = merit, Estimate = estimate };
        return loss;
    }
}
