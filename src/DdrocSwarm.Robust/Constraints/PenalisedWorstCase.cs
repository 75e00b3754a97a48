using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// A worst case plus a penalty times the largest violation of some constraints, if that is positive. The costs are
/// those of the objective and then each constraint's, less its bound. Without an objective it is the largest violation
/// alone, of either sign.
/// </summary>
internal sealed class PenalisedWorstCase : IWorstCaseFunction
{
    private readonly Ball? _objective;
    private readonly Ball[] _constraints;
    private readonly double _penalty;

    // Chooses among the constraints and, if there is an objective, a last entry for no violation at all.
    private readonly DensityRatioSet _choice;

    public PenalisedWorstCase(Ball? objective, Ball[] constraints, double penalty)
    {
        _objective = objective;
        _constraints = constraints;
        _penalty = penalty;
        int choices = constraints.Length + (objective is null ? 0 : 1);
        _choice = DensityRatioSet.Simplex([.. Enumerable.Repeat(true, choices)]);
        Blocks = new Range[constraints.Length];
        int next = ObjectiveCount;
        foreach ((int k, Ball ball) in constraints.Index())
        {
            Blocks[k] = next..(next + ball.Count);
            next += ball.Count;
        }
        BarrierTerms = next + _choice.Count;
    }

    public int BarrierTerms { get; }

    /// <summary>Where each constraint's costs lie. Its weights there add up to its multiplier.</summary>
    public Range[] Blocks { get; }

    private int ObjectiveCount => _objective?.Count ?? 0;

    public double WorstCase(IReadOnlyList<double> costs)
    {
        double[] all = [.. costs];
        double violation = _constraints.Zip(Blocks, (ball, block) => ball.WorstCase(all[block])).Max();
        if (_objective is null)
            return _penalty * violation;
        return _objective.WorstCase(all[..ObjectiveCount]) + _penalty * Math.Max(violation, 0);
    }

    public SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind)
    {
        SmoothCase[] parts = [.. _constraints.Zip(Blocks, (ball, block) => ball.Smoothed(costs[block], width, kind))];
        double[] violations = Vectors.Of(_choice.Count, k => k < parts.Length ? _penalty * parts[k].Value : 0);
        SmoothCase choice = _choice.SmoothedExactly(violations, width, SmoothingKind.Barrier);
        SmoothCase? objective = _objective?.Smoothed(costs[..ObjectiveCount], width, kind);

        double[] weights = new double[costs.Length];
        objective?.Adversary.CopyTo(weights, 0);
        for (int k = 0; k < parts.Length; k++)
            Vectors.AddScaled(weights.AsSpan(Blocks[k]), _penalty * choice.Adversary[k], parts[k].Adversary);
        double value = choice.Value + (objective?.Value ?? 0);
        return new SmoothCase(value, weights, new ChainRuleHessian(this, objective?.Hessian, parts, choice));
    }

    // Beside an objective any multipliers of 0 or more give a bound, by weak duality. Alone they must be a choice.
    public double[] Project(double[] guess)
    {
        double[] multipliers = [.. Blocks.Select(block => Math.Max(Vectors.Sum(guess.AsSpan(block)), 0))];
        double[] weights = new double[guess.Length];
        if (_objective is null)
            multipliers = [.. _choice.Project([.. multipliers.Select(m => m / _penalty)]).Select(m => _penalty * m)];
        else
            _objective.Project(guess[..ObjectiveCount]).CopyTo(weights, 0);
        foreach ((int k, Range block) in Blocks.Index())
        {
            double sum = Vectors.Sum(guess.AsSpan(block));
            double[] shares = sum > 0 ? [.. guess[block].Select(weight => weight / sum)] : [.. _constraints[k].Nominal];
            Vectors.AddScaled(weights.AsSpan(block), multipliers[k], _constraints[k].Project(shares));
        }
        return weights;
    }

    // Each adversary responds within its own block, and the choice among the constraints to their worst cases.
    private sealed class ChainRuleHessian(
        PenalisedWorstCase function, WorstCaseHessian? objective, SmoothCase[] parts, SmoothCase choice)
        : WorstCaseHessian
    {
        private readonly double _penalty = function._penalty;
        private readonly Range[] _blocks = function.Blocks;

        public override double[] Times(double[] costChange)
        {
            double[] violationChange = new double[choice.Adversary.Length];
            for (int k = 0; k < parts.Length; k++)
                violationChange[k] = _penalty * Vectors.Dot(parts[k].Adversary, costChange.AsSpan(_blocks[k]));
            double[] choiceChange = choice.Hessian.Times(violationChange);

            double[] change = new double[costChange.Length];
            objective?.Times(costChange[..function.ObjectiveCount]).CopyTo(change, 0);
            foreach ((int k, Range block) in _blocks.Index())
            {
                double[] ownChange = parts[k].Hessian.Times(costChange[block]);
                Vectors.AddScaled(change.AsSpan(block), _penalty * choice.Adversary[k], ownChange);
                Vectors.AddScaled(change.AsSpan(block), _penalty * choiceChange[k], parts[k].Adversary);
            }
            return change;
        }

        public override void AddTo(DenseMatrix target, double scale, DenseMatrix jacobian, ComputeThreadPool pool)
        {
            DenseMatrix violations = new(choice.Adversary.Length, jacobian.Columns);
            foreach ((int k, Range block) in _blocks.Index())
            {
                (int first, int count) = block.GetOffsetAndLength(jacobian.Rows);
                DenseMatrix rows = jacobian.Submatrix(first, 0, count, jacobian.Columns);
                Vectors.AddScaled(violations.Row(k), _penalty, rows.TransposeTimes(parts[k].Adversary));
                parts[k].Hessian.AddTo(target, scale * _penalty * choice.Adversary[k], rows, pool);
            }
            choice.Hessian.AddTo(target, scale, violations, pool);
            objective?.AddTo(target, scale, jacobian.Submatrix(0, 0, function.ObjectiveCount, jacobian.Columns), pool);
        }
    }
}
