using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Mehrotra's primal-dual method on the value-at-risk form. It is quick but has no merit function, so it gives up when it stalls.</summary>
internal sealed class PredictorCorrector(ICostModel model, Polytope polytope, DensityRatioSet ball, NewtonSystem system, BoundsTracker tracker, CancellationToken cancellation)
{
    private const int MaxSteps = 80, Patience = 8;

    private readonly int[] _open = [.. Enumerable.Range(0, ball.Count).Where(i => !ball.IsPoint && ball.Nominal[i] > 0)];
    private double[] _costs = [], _adversary = [], _response = [];

    public void Run(double[] start, double[] costs)
    {
        _costs = costs;
        Follow(Centred(start));
    }

    private void Follow(Iterate? at)
    {
        List<double> distances = [];
        for (int step = 0; at is not null; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            _adversary = ball.IsPoint ? [.. ball.Nominal] : Spread(at.Q);
            tracker.Record(at.X, _costs, _adversary, at.Y);
            if (!system.Factorises && !tracker.Closed && _open.Length > 0 && at.MeanProduct * at.Pairs < tracker.Target)
                Prove(at);
            distances.Add(tracker.Distance);
            if (tracker.Closed || step == MaxSteps || (step >= 2 * Patience && tracker.Distance > distances[step - Patience] / 2))
                return;
            at = Advance(at);
        }
    }

    // Rough steps find a good adversary long before they balance the gradient. Against a fixed one the steps are cheap and accurate.
    private void Prove(Iterate at)
    {
        tracker.ProveWith(_adversary, (point, inner) =>
            new PredictorCorrector(model, polytope, (DensityRatioSet)point.Set, system, inner, cancellation) { _costs = _costs }
                .Follow(at with { Q = [], Below = [], Room = [], Above = [] }));
        model.MoveTo(at.X);
    }

    private Iterate Centred(double[] x)
    {
        double mu = Math.Max(Vectors.MaxAbs(_costs), double.Epsilon) / (x.Length + 2 * _open.Length);
        double s = new BarrierSmoothing().Minimise(ball, _costs, mu).Threshold;
        double[] q = Vectors.Of(_open.Length, k => BarrierSmoothing.Weight(_costs[_open[k]] - s, ball.ClippedCap(_open[k]), mu));
        double[] room = Vectors.Of(_open.Length, k => BarrierSmoothing.Weight(s - _costs[_open[k]], ball.ClippedCap(_open[k]), mu));
        return new Iterate(x, Partner(x), q, Partner(q), room, Partner(room), s, new double[polytope.B.Length]);

        double[] Partner(double[] values) => Vectors.Of(values.Length, i => mu / values[i]);
    }

    private Iterate? Advance(Iterate at)
    {
        _response = Spread(Vectors.Of(_open.Length, k => 1 / (at.Below[k] / at.Q[k] + at.Above[k] / at.Room[k])));
        if (!system.Prepare(_adversary, new WorstCaseHessian(_response), Vectors.Of(at.X.Length, j => at.Z[j] / at.X[j])))
            return null;
        (Iterate affine, _) = Direction(at, 0, null);
        double mu = at.MeanProduct, reach = Math.Min(1, at.Reach(affine)), centring = Math.Pow(at.Plus(reach, affine).MeanProduct / mu, 3);
        // Products far below the proved distance would only pin the iterate to the boundary before it is feasible.
        double target = Math.Max(centring * mu, Math.Min(mu / 2, Math.Max(0.01 * tracker.Distance, 0.1 * tracker.Target) / at.Pairs));
        (Iterate step, double[] slopes) = Direction(at, target, affine);

        // The step trusts the costs to be linear. Shorten it until they nearly are, or a bridge could be starved in one go.
        double size = Vectors.MaxAbs(_costs);
        for (double length = Math.Min(1, 0.99 * at.Reach(step)); length > 1e-6; length /= 2)
        {
            Iterate next = at.Plus(length, step);
            if (model.MoveTo(next.X) is { } costs && Vectors.MaxAbs(Vectors.Plus(Vectors.Plus(costs, -1, _costs), -length, slopes)) <= 0.25 * size)
            {
                _costs = costs;
                return next;
            }
        }
        return null;
    }

    // The Newton step toward products equal to the target, less the second-order terms of an earlier step.
    private (Iterate Step, double[] Slopes) Direction(Iterate at, double target, Iterate? earlier)
    {
        double[] forZ = Shortfall(at.X, at.Z, earlier?.X, earlier?.Z), forBelow = Shortfall(at.Q, at.Below, earlier?.Q, earlier?.Below);
        double[] forAbove = Shortfall(at.Room, at.Above, earlier?.Room, earlier?.Above);
        double[] excess = Spread(Vectors.Of(_open.Length, k => _costs[_open[k]] - at.S - at.Above[k] + at.Below[k] + forBelow[k] - forAbove[k]));
        double total = Vectors.Sum(_response), lack = total > 0 ? (1 - Vectors.Sum(at.Q)) / total : 0;
        double[] standing = Vectors.Plus(new WorstCaseHessian(_response).Times(excess), lack, _response);

        double[] right = Vectors.Plus(Vectors.Plus(polytope.A.TransposeTimes(at.Y), 1, at.Z), 1, forZ);
        Vectors.AddScaled(right.AsSpan(0, model.Variables), -1, model.Gradient(Vectors.Plus(_adversary, 1, standing)));
        (double[] dx, double[] dy) = system.Solve(right, polytope.Residual(at.X));

        double[] slopes = model.DirectionalDerivatives(dx), change = Vectors.Plus(standing, 1, new WorstCaseHessian(_response).Times(slopes));
        double[] dq = Vectors.Of(_open.Length, k => change[_open[k]]), dRoom = Vectors.Of(dq.Length, k => -dq[k]);
        double ds = total > 0 ? Vectors.Dot(_response, Vectors.Plus(slopes, 1, excess)) / total - lack : 0;
        return (new Iterate(dx, Partner(forZ, at.X, at.Z, dx), dq, Partner(forBelow, at.Q, at.Below, dq),
            dRoom, Partner(forAbove, at.Room, at.Above, dRoom), ds, dy), slopes);

        double[] Shortfall(double[] lead, double[] partner, double[]? dLead, double[]? dPartner) =>
            Vectors.Of(lead.Length, i => (target - (dLead is null || dPartner is null ? 0 : dLead[i] * dPartner[i])) / lead[i] - partner[i]);

        static double[] Partner(double[] shortfall, double[] lead, double[] partner, double[] dLead) =>
            Vectors.Of(lead.Length, i => shortfall[i] - partner[i] * dLead[i] / lead[i]);
    }

    private double[] Spread(double[] values)
    {
        double[] all = new double[ball.Count];
        for (int k = 0; k < _open.Length; k++)
            all[_open[k]] = values[k];
        return all;
    }
}
