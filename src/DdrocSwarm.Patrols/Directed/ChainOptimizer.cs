using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// A local search for one or more chains, each in its family: L-BFGS on an objective, stage by stage.
/// </summary>
internal sealed class ChainOptimizer
{
    /// <summary>A stage ends when progress falls below its width over this.</summary>
    private const double ToleranceDivisor = 300;

    /// <summary>The most that one step changes a parameter. Parameters are of order 1.</summary>
    private const double LongestStep = 0.5;

    private readonly ChainFamily[] _families;
    private readonly Range[] _parameters;
    private readonly IDesignObjective _objective;
    private readonly CancellationToken _cancellation;

    public ChainOptimizer(
        ChainFamily[] families, double[][] fractions, IDesignObjective objective, CancellationToken cancellation)
    {
        _families = families;
        _parameters = Ranges.EndToEnd(fractions.Select(chain => chain.Length));
        _objective = objective;
        _cancellation = cancellation;
        Fractions = fractions;
    }

    /// <summary>Where each chain stands in its family.</summary>
    public double[][] Fractions { get; private set; }

    /// <summary>The objective's merit after the last stage.</summary>
    public double Merit { get; private set; }

    /// <summary>Hears of each evaluation of the objective.</summary>
    public Action? OnEvaluation { get; init; }

    public void RunStage(DescentStage stage)
    {
        double[] x = [.. _families.SelectMany((family, k) => Opened(family, Fractions[k], stage.Opening))];
        _objective.BeginStage(ProbabilitiesAt(x), stage.Width);
        x = Lbfgs.Minimise(Evaluate, x, stage.Evaluations, stage.Width / ToleranceDivisor, LongestStep);
        Fractions = [.. _families.Select((family, k) => family.FractionsAt(x.AsSpan(_parameters[k])))];
        Merit = _objective.EndStage(ProbabilitiesAt(x));
    }

    private static double[] Opened(ChainFamily family, double[] fractions, double opening)
    {
        double[] weights = [.. fractions.Select(fraction => fraction + opening)];
        return family.Parameters(family.Fractions(weights));
    }

    private double Evaluate(double[] x, double[] gradient)
    {
        _cancellation.ThrowIfCancellationRequested();
        OnEvaluation?.Invoke();
        double[][] byMove = new double[_families.Length][];
        double value = _objective.Evaluate(ProbabilitiesAt(x), byMove);
        if (double.IsNaN(value))
            return value;
        for (int k = 0; k < _families.Length; k++)
            _families[k].PullBack(x.AsSpan(_parameters[k]), byMove[k], gradient.AsSpan(_parameters[k]));
        return value;
    }

    private double[][] ProbabilitiesAt(double[] x)
    {
        double[][] probabilities = new double[_families.Length][];
        for (int k = 0; k < _families.Length; k++)
        {
            double[] fractions = _families[k].FractionsAt(x.AsSpan(_parameters[k]));
            probabilities[k] = _families[k].Probabilities(fractions, leaky: true);
        }
        return probabilities;
    }
}
