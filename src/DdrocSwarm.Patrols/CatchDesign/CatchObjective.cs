using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The logarithm of one chain's worst-case delay, plus a penalty on the risk that the watching intruder is not met.
/// Either part may be left out. The delay's objective must be logarithmic.
/// </summary>
internal sealed class CatchObjective(
    ChainFamily family, DelayObjective? delay, SoftWorstChance? chance, RiskPenalty penalty) : IDesignObjective
{
    /// <summary>The risk gains from a wider smoothing than the delay has use for.</summary>
    private const double MostDelayWidth = 0.03;

    // Measured costs in nanoseconds: of a pass over a choice in both directions, and of all else for one move.
    private const double WorkPerPass = 3;
    private const double WorkPerMove = 400;

    /// <summary>The delay and its gradient cost about this many factorisations.</summary>
    private const double FactorisationsPerDelay = 4;

    /// <summary>Making the objective and its chain costs about this many evaluations.</summary>
    private const int SetupEvaluations = 4;

    private int _evaluations = SetupEvaluations;
    private double _width;
    private double _scale;
    private double? _first;

    /// <summary>The risk at the end of the last stage.</summary>
    public SoftRisk? Risk { get; private set; }

    /// <summary>The logarithm of the delay at that point, plus the price of any visit shares missed.</summary>
    public double DelayCost { get; private set; }

    public double Delay => delay?.WorstCase ?? 0;

    /// <summary>About how many nanoseconds a value and its gradient take.</summary>
    public double WorkPerEvaluation =>
        WorkPerMove * family.Moves.Length
        + WorkPerPass * (chance?.Work ?? 0)
        + (delay is null ? 0 : FactorisationsPerDelay * family.Shape.Cost);

    /// <summary>About how many it has taken so far.</summary>
    public double Work => _evaluations * WorkPerEvaluation;

    public void BeginStage(double[][] probabilities, double width)
    {
        delay?.BeginStage(probabilities, Math.Min(width, MostDelayWidth));
        _width = width;
        _scale = 1 / (1 + penalty.Multiplier);
        _first = null;
    }

    /// <summary>The value is shifted to begin at 1, since the optimiser's tolerance is relative to it.</summary>
    public double Evaluate(double[][] probabilities, double[][] gradients)
    {
        _evaluations++;
        double value = 0;
        double[] gradient = new double[probabilities[0].Length];
        if (delay is not null)
        {
            value = delay.Evaluate(probabilities, gradients);
            if (!double.IsFinite(value))
                return double.NaN;
            Vectors.AddScaled(gradient, _scale, gradients[0]);
        }
        if (chance is not null)
        {
            SoftRisk soft = chance.Evaluate(probabilities[0], _width, withGradient: true);
            value += penalty.Value(soft.Risk);
            Vectors.AddScaled(gradient, _scale * penalty.Slope(soft.Risk), soft.Gradient);
        }
        gradients[0] = gradient;
        _first ??= value;
        return 1 + _scale * (value - _first.Value);
    }

    /// <summary>The Lagrangian, which estimates the logarithm of the delay with the target just met.</summary>
    public double EndStage(double[][] probabilities)
    {
        DelayCost = delay?.EndStage(probabilities) ?? 0;
        Risk = chance?.Evaluate(probabilities[0], _width, withGradient: false);
        return DelayCost + (Risk is null ? 0 : penalty.Value(Risk.Risk));
    }
}
