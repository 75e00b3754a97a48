using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The barrier method: minimises a smoothed worst case less μ · Σ log x for a falling μ, by Newton steps with a line
/// search. The smoothing's own variables are minimised exactly at every point, so each step lowers one convex function
/// and the method cannot cycle.
/// </summary>
internal sealed class BarrierPath(
    ICostModel model,
    Polytope polytope,
    IWorstCaseFunction objective,
    SmoothingKind smoothing,
    NewtonSystem system,
    BoundsTracker tracker,
    ComputeThreadPool pool)
{
    // Many times what a solve takes, so they end only one that rounding has stalled.
    private const int MaxSteps = 600;
    private const int MaxStepsPerMu = 60;

    // A fall of μ that a step or two makes up for.
    private const double MuReduction = 0.2;

    // On the central path the gap is μ times the number of barrier terms. A point counts as central once a step
    // promises less than the first share of that gap, and μ stops falling at the second share of the target.
    private const double CentralityTolerance = 0.05;
    private const double FinalGapShare = 0.02;

    // If the proved gap lags this far behind that of the path, the point must be centred to a share of μ itself.
    private const double MaxGapLag = 30;
    private const double StrictCentralityTolerance = 1e-3;

    // A penalty magnifies the smoothing's error. So if some steps there do not close the gap, μ falls further.
    private const int StepsAtFinalMu = 5;
    private const double LeastGapShare = 1e-5;

    // Once μ is small enough for the target, a gap that this many steps cut by less than a tenth is down to rounding.
    private const int StallWindow = 20;
    private const double StallRatio = 0.9;

    // From then on, rough steps try a proof against a fixed adversary this often.
    private const int StepsPerProof = 4;

    // The relative change of μ over which the adversary's drift along the path is differenced.
    private const double DriftStep = 0.01;

    // Armijo's rule, which forgives a rise within the rounding of the costs and gives up on a useless step.
    private const double SufficientDecrease = 0.01;
    private const double CostRounding = 1e-13;
    private const double MinStepLength = 1e-7;

    // The multipliers z stay within these multiples of μ/x, so the Newton matrix stays near the barrier's Hessian.
    private const double MinMultiplierRatio = 0.1;
    private const double MaxMultiplierRatio = 10;

    private readonly double[] _y = new double[polytope.B.Length];
    private readonly List<double> _finalGaps = [];
    private double[] _x = [];
    private double[] _z = [];
    private double[] _costs = [];
    private double _mu;

    public void Run(double[] start, double[] costs)
    {
        int barrierTerms = start.Length + objective.BarrierTerms;
        _x = start;
        _costs = costs;
        // A penalty can make the objective far larger than any cost.
        double size = Math.Max(Vectors.MaxAbs(costs), objective.WorstCase(costs) / 2);
        _mu = Math.Max(size, double.Epsilon) / (2 * barrierTerms);
        _z = Vectors.Of(_x.Length, j => _mu / _x[j]);
        bool isCentral = false;
        int stepsAtMu = 0;
        for (int step = 0; step < MaxSteps && !tracker.Closed; step++)
        {
            pool.Cancellation.ThrowIfCancellationRequested();
            SmoothCase smooth = objective.Smoothed(_costs, _mu, smoothing);
            if (!system.Prepare(smooth.Adversary, smooth.Hessian, Vectors.Of(_x.Length, j => _z[j] / _x[j])))
                return;

            double[] adversary = smooth.Adversary;
            double finalShare = stepsAtMu < StepsAtFinalMu ? FinalGapShare : LeastGapShare;
            bool muCanFall = _mu * barrierTerms > finalShare * tracker.Target;
            bool lowersMu = muCanFall && (isCentral || stepsAtMu >= MaxStepsPerMu);
            if (lowersMu)
            {
                adversary = PredictAtNextMu(adversary);
                _mu *= MuReduction;
                stepsAtMu = 0;
            }
            else if (++stepsAtMu > MaxStepsPerMu)
            {
                return;
            }

            tracker.Share?.BeginStep(_mu * barrierTerms / tracker.Target);
            double[] right = NegativeGradient(adversary);
            (double[] dx, double[] dy) = system.Solve(right, polytope.Residual(_x));
            Vectors.AddScaled(_y, 1, dy);
            double[] adversaryChange = smooth.Hessian.Times(model.DirectionalDerivatives(dx));
            double[] nextAdversary = Vectors.Plus(adversary, 1, adversaryChange);
            tracker.Record(_x, _costs, nextAdversary, _y);
            bool isMuSmall = _mu * barrierTerms < tracker.Target;
            if (isMuSmall && !tracker.Closed && stepsAtMu % StepsPerProof == StepsPerProof - 1)
                ProveAgainst(nextAdversary);
            if (tracker.Closed || (isMuSmall && HasStalled()))
                return;

            double decrement = Vectors.Dot(right, dx);
            bool moved = lowersMu
                ? LineSearch(dx, 0, objective.Smoothed(_costs, _mu, smoothing).Value)
                : LineSearch(dx, decrement, smooth.Value);
            bool gapLags = tracker.Distance > MaxGapLag * _mu * barrierTerms;
            double tolerance = gapLags ? StrictCentralityTolerance * _mu : CentralityTolerance * _mu * barrierTerms;
            isCentral = !lowersMu && (decrement < tolerance || !moved);
        }
    }

    // Exact steps need no such proof, and the weights of a penalised objective are no distribution.
    private void ProveAgainst(double[] adversary)
    {
        if (system.Factorises || objective is not Ball)
            return;
        Iterate point = new(_x, _z, Q: [], Below: [], Room: [], Above: [], S: 0, _y);
        new FixedAdversaryProof(model, polytope, system, tracker, pool).Run(point, _costs, adversary);
    }

    private bool HasStalled()
    {
        _finalGaps.Add(tracker.Distance);
        return _finalGaps.Count > StallWindow && tracker.Distance > StallRatio * _finalGaps[^(StallWindow + 1)];
    }

    // Follows the path's tangent: the step keeps the old curvature, with the adversary carried linearly to the new μ.
    private double[] PredictAtNextMu(double[] adversary)
    {
        double[] nearby = objective.Smoothed(_costs, (1 - DriftStep) * _mu, smoothing).Adversary;
        double[] drift = Vectors.Plus(nearby, -1, adversary);
        return Vectors.Plus(adversary, (1 - MuReduction) / DriftStep, drift);
    }

    private double[] NegativeGradient(double[] adversary)
    {
        double[] right = Vectors.Plus(polytope.A.TransposeTimes(_y), _mu, Vectors.Of(_x.Length, j => 1 / _x[j]));
        Vectors.AddScaled(right.AsSpan(0, model.Variables), -1, model.Gradient(adversary));
        return right;
    }

    private bool LineSearch(double[] dx, double decrement, double value)
    {
        double noise = CostRounding * Vectors.MaxAbs(_costs);
        double longest = Math.Min(1, Iterate.FractionToBoundary * Iterate.StepToBoundary(_x, dx));
        for (double length = longest; length > MinStepLength; length /= 2)
        {
            double[] x = Vectors.Plus(_x, length, dx);
            if (model.MoveTo(x) is not { } costs)
                continue;
            double logChange = Vectors.Sum(Vectors.Of(x.Length, j => Math.Log(x[j] / _x[j])));
            double change = objective.Smoothed(costs, _mu, smoothing).Value - value - _mu * logChange;
            if (!(change <= noise - SufficientDecrease * length * decrement))
                continue;
            _z = Vectors.Of(x.Length, j => NextMultiplier(j, length, dx[j], x[j]));
            _x = x;
            _costs = costs;
            return true;
        }
        model.MoveTo(_x);
        return false;
    }

    private double NextMultiplier(int j, double length, double dx, double nextX)
    {
        double dz = (_mu - _z[j] * dx) / _x[j] - _z[j];
        return Math.Clamp(_z[j] + length * dz, MinMultiplierRatio * _mu / nextX, MaxMultiplierRatio * _mu / nextX);
    }
}
