using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>What the descents of one start pass on to the next.</summary>
/// <param name="Multiplier">The multiplier of the risk.</param>
/// <param name="Margin">The share by which the target is aimed past.</param>
/// <param name="VisitMultipliers">The multiplier of each site's visit share.</param>
/// <param name="Work">About how many nanoseconds they have taken.</param>
internal sealed record DescentState(double Multiplier, double Margin, double[] VisitMultipliers, double Work);

/// <summary>The steps that a search takes with its chain, and the multiplier of the risk that they pass on.</summary>
internal sealed class ChainDescent(CatchProblem problem, WorkingChain start, DescentState state, ComputeThreadPool pool)
{
    /// <summary>A tenth more chance typically costs a few percent of delay.</summary>
    private const double FirstMultiplier = 0.4;

    // The augmented Lagrangian's stiffness, while the risk is only estimated and once it is proved.
    private const double Stiffness = 5;
    private const double StrictStiffness = 100;

    // The target is aimed past by a small share, so that the proof lands on its right side.
    private const double FirstMargin = 3e-4;
    private const double MarginGrowth = 3;

    /// <summary>Pricing needs only to rank moves, and every state has choices then, so its ticks are coarse.</summary>
    private const double PricingResolution = 4;

    /// <summary>A chain is judged on ticks so many times finer than those it was tuned to.</summary>
    private const double JudgingRefinement = 4;

    /// <summary>A multiplier that is still swinging would reward a chain far too much for overshooting.</summary>
    private const double MostJudgingMultiplier = 1;

    private readonly StageObjectives _objectives = new(problem, [.. state.VisitMultipliers], pool);
    private double _multiplier = state.Multiplier;
    private double _margin = state.Margin;

    public WorkingChain Chain { get; set; } = start;

    /// <summary>About how many nanoseconds the steps have taken.</summary>
    public double Work { get; private set; } = state.Work;

    public DescentState State => new(_multiplier, _margin, [.. _objectives.VisitMultipliers], Work);

    /// <summary>About how much the merit changes for each share by which the chain is better or worse.</summary>
    public double MeritScale => problem.Target is null ? RiskPenalty.MostSlope : 1;

    public static DescentState FirstState(CatchProblem problem)
    {
        double multiplier = problem.Target is null ? RiskPenalty.MostSlope : FirstMultiplier;
        return new DescentState(multiplier, FirstMargin, new double[problem.Zone.Map.Count], Work: 0);
    }

    public void AimFurther() => _margin *= MarginGrowth;

    /// <summary>About how many nanoseconds a whole stage takes on the present chain.</summary>
    public double WorkOf(SearchStage stage) =>
        stage.Evaluations * Objective(problem.Rules.FamilyOf(Chain).Family, Chain, stage).WorkPerEvaluation;

    /// <summary>Descends and prunes. The chance proved for the present chain, if known, places the limit.</summary>
    public void Descend(SearchStage stage, double? provedChance)
    {
        (ChainFamily family, double[] fractions) = problem.Rules.FamilyOf(Chain);
        Chain = Chain.With(family.Probabilities(fractions, leaky: true));
        SoftWorstChance? chance = _objectives.Chance(Chain, stage);
        RiskPenalty penalty = Penalty(stage);
        if (chance is not null && problem.Target is not null)
        {
            // The soft maximum differs from the true one by about as much at the end of a stage as at its start.
            SoftRisk now = chance.Evaluate(Chain.Probabilities, stage.Width, withGradient: false);
            double estimate = stage.IsStrict ? now.WorstRisk : now.TypicalRisk;
            double risk = provedChance > 0 ? -Math.Log(provedChance.Value) : estimate;
            penalty = penalty with { Limit = penalty.Limit + now.Risk - risk };
        }

        DelayObjective? delay = _objectives.Delay(family, stage, _multiplier, learns: true);
        CatchObjective objective = new(family, delay, chance, penalty);
        ChainOptimizer optimizer = new([family], [fractions], objective, pool.Cancellation);
        optimizer.RunStage(new DescentStage(stage.Width, stage.Evaluations));
        Work += objective.Work;
        if (objective.Risk is { } reached)
            _multiplier = penalty.Slope(reached.Risk);

        Chain = Chain.With(family.Probabilities(optimizer.Fractions[0], leaky: true));
        Chain = ChainPruning.WithoutRareMoves(Chain, stage.Pruning, problem);
        if (!stage.IsStrict)
            Chain = ChainPruning.WithoutTwins(Chain);
    }

    /// <summary>Adds states and moves where the gradient of the given stage asks for them.</summary>
    public void Grow(SearchStage stage, int newStates, int newMoves, long seed)
    {
        SearchStage pricing = stage with { Resolution = PricingResolution };
        ChainGrowth growth = new(problem.Rules, chain => Gradient(chain, pricing), new RandomStream(seed));
        if (problem.Rules.MaySplit)
            Chain = growth.WithSplitStates(Chain, newStates);
        Chain = growth.WithNewMoves(Chain, newMoves);
    }

    /// <summary>The chain's Lagrangian, which estimates the logarithm of its delay with the target just met.</summary>
    public (double Merit, CatchScore Estimate) Judge(SearchStage stage)
    {
        SearchStage finer = stage with { Resolution = JudgingRefinement * stage.Resolution, IsFinal = true };
        CatchObjective objective = Objective(Unfloored(Chain), Chain, finer);
        objective.BeginStage([Chain.Probabilities], stage.Width);
        objective.EndStage([Chain.Probabilities]);
        Work += objective.Work;
        double risk = objective.Risk?.TypicalRisk ?? 0;
        RiskPenalty penalty = Penalty(stage);
        if (problem.Target is not null)
            penalty = new RiskPenalty(penalty.Limit, Math.Min(_multiplier, MostJudgingMultiplier), Stiffness);
        double merit = objective.DelayCost + (objective.Risk is null ? 0 : penalty.Value(risk));
        double chance = objective.Risk is null ? problem.ChanceWithoutStrikes : Math.Exp(-risk);
        return (double.IsNaN(merit) ? double.MaxValue : merit, new CatchScore(chance, objective.Delay));
    }

    private static ChainFamily Unfloored(WorkingChain chain) =>
        new(chain.Sites, [.. chain.Moves.Select(move => new FamilyMove(move, FamilyMove.NoFloor, 0))], randomness: 0);

    private RiskPenalty Penalty(SearchStage stage)
    {
        if (problem.Target is not ({ } target and > 0))
            return new RiskPenalty(0, _multiplier, 0);
        double stiffness = (1 + _multiplier) * (stage.IsStrict ? StrictStiffness : Stiffness);
        return new RiskPenalty(-Math.Log(target) - _margin, _multiplier, stiffness);
    }

    // The objective with the multipliers held as they are.
    private CatchObjective Objective(ChainFamily family, WorkingChain chain, SearchStage stage)
    {
        DelayObjective? delay = _objectives.Delay(family, stage, _multiplier, learns: false);
        return new CatchObjective(family, delay, _objectives.Chance(chain, stage), new RiskPenalty(0, _multiplier, 0));
    }

    private double[] Gradient(WorkingChain chain, SearchStage stage)
    {
        CatchObjective objective = Objective(Unfloored(chain), chain, stage);
        double[][] gradients = [[]];
        objective.BeginStage([chain.Probabilities], stage.Width);
        double value = objective.Evaluate([chain.Probabilities], gradients);
        Work += objective.Work;
        return double.IsNaN(value) ? new double[chain.Moves.Length] : gradients[0];
    }
}
