using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Mehrotra's primal-dual method on the value-at-risk form: the fast path for a density-ratio set. It has no merit
/// function, so it gives up when it stalls, and <see cref="BarrierPath"/> takes over.
/// </summary>
internal sealed class PredictorCorrector(
    ICostModel model,
    Polytope polytope,
    DensityRatioSet set,
    NewtonSystem system,
    BoundsTracker tracker,
    ComputeThreadPool pool)
{
    // A solve takes 13 to 25 steps. One that does not halve its gap within the window has stalled.
    private const int MaxSteps = 80;
    private const int StallWindow = 8;

    // Mehrotra's rule: centre by the cube of the share of the complementarity that the predictor leaves.
    private const double CentringExponent = 3;

    // Products far below the proved gap, or the target, would pin the iterate to the boundary before it is feasible.
    private const double MinShareOfGap = 0.01;
    private const double MinShareOfTarget = 0.1;

    // A step trusts the costs to be linear, so it is halved until they miss that by at most this share of their size.
    // Otherwise a bridge could be starved in one go.
    private const double MaxLinearisationError = 0.25;
    private const double MinStepLength = 1e-6;

    // A proof against a fixed adversary leaves about a quarter of the gap that the products suggest.
    private const double ProofReach = 4;

    // The outcomes on which the adversary has a choice.
    private readonly int[] _free = [.. Enumerable.Range(0, set.Count).Where(i => !set.IsPoint && set.CanOccur(i))];
    private double[] _costs = [];
    private double[] _adversary = [];

    public void Run(double[] start, double[] costs)
    {
        _costs = costs;
        FollowPath(CentralIterate(start));
    }

    /// <summary>Goes on from a point of another solve, at which the model stands.</summary>
    public void Resume(Iterate point, double[] costs)
    {
        _costs = costs;
        FollowPath(point);
    }

    private void FollowPath(Iterate? point)
    {
        List<double> gaps = [];
        for (int step = 0; point is not null; step++)
        {
            pool.Cancellation.ThrowIfCancellationRequested();
            _adversary = set.IsPoint ? [.. set.Nominal] : Scatter(point.Q);
            tracker.Record(point.X, _costs, _adversary, point.Y);
            double gapMultiple = point.Complementarity * point.Pairs / (ProofReach * tracker.Target);
            bool looksConverged = gapMultiple < 1;
            if (!system.Factorises && !tracker.Closed && _free.Length > 0 && (looksConverged || HasStalled()))
                new FixedAdversaryProof(model, polytope, system, tracker, pool).Run(point, _costs, _adversary);

            gaps.Add(tracker.Distance);
            if (tracker.Closed || step == MaxSteps || HasStalled())
                return;
            tracker.Share?.BeginStep(gapMultiple);
            point = Advance(point);

            bool HasStalled() => step >= 2 * StallWindow && tracker.Distance > gaps[step - StallWindow] / 2;
        }
    }

    private Iterate CentralIterate(double[] x)
    {
        double mu = Math.Max(Vectors.MaxAbs(_costs), double.Epsilon) / (x.Length + 2 * _free.Length);
        double s = new BarrierSmoothing().Minimise(set, _costs, mu).Threshold;
        double[] q = [.. _free.Select(i => BarrierSmoothing.Weight(_costs[i] - s, set.ClippedCap(i), mu))];
        double[] room = [.. _free.Select(i => BarrierSmoothing.Weight(s - _costs[i], set.ClippedCap(i), mu))];
        return new Iterate(x, Dual(x), q, Dual(q), room, Dual(room), s, new double[polytope.B.Length]);

        double[] Dual(double[] primal) => pool.Vector(primal.Length, i => mu / primal[i]);
    }

    private Iterate? Advance(Iterate point)
    {
        double[] rates = pool.Vector(
            _free.Length, k => 1 / (point.Below[k] / point.Q[k] + point.Above[k] / point.Room[k]));
        DiagonalHessian hessian = new(Scatter(rates));
        if (!system.Prepare(_adversary, hessian, pool.Vector(point.X.Length, j => point.Z[j] / point.X[j])))
            return null;
        double[] residual = polytope.Residual(point.X);
        (Iterate predictor, _) = NewtonStep(point, residual, hessian, 0, null);
        double target = TargetProduct(point, predictor);
        (Iterate step, double[] slopes) = NewtonStep(point, residual, hessian, target, predictor);

        double tolerance = MaxLinearisationError * Vectors.MaxAbs(_costs);
        double longest = Math.Min(1, Iterate.FractionToBoundary * point.StepToBoundary(step, pool));
        for (double length = longest; length > MinStepLength; length /= 2)
        {
            Iterate next = point.Plus(length, step, pool);
            if (model.MoveTo(next.X) is not { } costs)
                continue;
            double[] change = pool.Plus(costs, -1, _costs);
            if (Vectors.MaxAbs(pool.Plus(change, -length, slopes)) <= tolerance)
            {
                _costs = costs;
                return next;
            }
        }
        return null;
    }

    private double TargetProduct(Iterate point, Iterate predictor)
    {
        double mu = point.Complementarity;
        Iterate predicted = point.Plus(Math.Min(1, point.StepToBoundary(predictor, pool)), predictor, pool);
        double centring = Math.Pow(predicted.Complementarity / mu, CentringExponent);
        double floor = Math.Max(MinShareOfGap * tracker.Distance, MinShareOfTarget * tracker.Target) / point.Pairs;
        return Math.Max(centring * mu, Math.Min(mu / 2, floor));
    }

    // The step toward products equal to the target, less the predictor's second-order terms, and the costs' slopes.
    private (Iterate Step, double[] Slopes) NewtonStep(
        Iterate point, double[] residual, DiagonalHessian hessian, double target, Iterate? predictor)
    {
        double[] zShortfall = Shortfall(point.X, point.Z, predictor?.X, predictor?.Z);
        double[] belowShortfall = Shortfall(point.Q, point.Below, predictor?.Q, predictor?.Below);
        double[] aboveShortfall = Shortfall(point.Room, point.Above, predictor?.Room, predictor?.Above);

        double[] excess = Scatter(pool.Vector(_free.Length, Excess));
        double[] right = polytope.A.PlusTransposeTimes(point.Z, 1, point.Y, pool);
        Vectors.AddScaled(right, 1, zShortfall);

        // This much of each rate brings the adversary's sum to 1.
        double levelShift = hessian.IsZero ? 0 : (1 - Vectors.Sum(point.Q)) / hessian.TotalRate;
        SaddleStep step = system is TruncatedNewtonSystem sparse && !hessian.IsZero
            ? WithAdversaryKept(sparse)
            : WithAdversaryEliminated();

        double[] dq = pool.Vector(_free.Length, k => step.Dq[_free[k]]);
        double[] dRoom = pool.Vector(_free.Length, k => -dq[k]);
        double[] dz = DualStep(zShortfall, point.X, point.Z, step.Dx);
        double[] dBelow = DualStep(belowShortfall, point.Q, point.Below, dq);
        double[] dAbove = DualStep(aboveShortfall, point.Room, point.Above, dRoom);
        return (new Iterate(step.Dx, dz, dq, dBelow, dRoom, dAbove, step.Ds - levelShift, step.Dy), step.Slopes);

        SaddleStep WithAdversaryKept(TruncatedNewtonSystem sparse)
        {
            SubtractGradient(pool.Plus(_adversary, levelShift, hessian.Rates));
            SaddleStep found = sparse.SolveSaddle(right, residual, excess, isEstimate: predictor is null);
            return found with { Dq = pool.Plus(found.Dq, levelShift, hessian.Rates) };
        }

        SaddleStep WithAdversaryEliminated()
        {
            // How the adversary would move if x stood still.
            double[] changeAtRest = pool.Plus(hessian.Times(excess), levelShift, hessian.Rates);
            SubtractGradient(pool.Plus(_adversary, 1, changeAtRest));
            (double[] dx, double[] dy) = system.Solve(right, residual);
            double[] slopes = model.DirectionalDerivatives(dx);
            double ds = hessian.IsZero
                ? 0
                : Vectors.Dot(hessian.Rates, pool.Plus(slopes, 1, excess)) / hessian.TotalRate;
            return new SaddleStep(dx, dy, pool.Plus(changeAtRest, 1, hessian.Times(slopes)), ds, slopes);
        }

        void SubtractGradient(double[] weights) =>
            Vectors.AddScaled(right.AsSpan(0, model.Variables), -1, model.Gradient(weights));

        double Excess(int k) =>
            _costs[_free[k]] - point.S - point.Above[k] + point.Below[k] + belowShortfall[k] - aboveShortfall[k];

        // What each dual variable lacks for its product to meet the target.
        double[] Shortfall(double[] primal, double[] dual, double[]? dPrimal, double[]? dDual) =>
            pool.Vector(primal.Length, i =>
            {
                double secondOrder = dPrimal is null || dDual is null ? 0 : dPrimal[i] * dDual[i];
                return (target - secondOrder) / primal[i] - dual[i];
            });

        double[] DualStep(double[] shortfall, double[] primal, double[] dual, double[] dPrimal) =>
            pool.Vector(primal.Length, i => shortfall[i] - dual[i] * dPrimal[i] / primal[i]);
    }

    // From the free outcomes to all of them.
    private double[] Scatter(double[] values)
    {
        double[] all = new double[set.Count];
        for (int k = 0; k < _free.Length; k++)
            all[_free[k]] = values[k];
        return all;
    }
}
