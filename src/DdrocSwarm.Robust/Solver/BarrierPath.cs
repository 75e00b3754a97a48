using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Minimises a smoothed worst case less μ · Σ log x for a falling μ, by Newton steps with a line search. The smoothing's own
/// variables are minimised exactly at every point, so each step lowers one convex function and the method cannot cycle.
/// </summary>
internal sealed class BarrierPath(
    ICostModel model, Polytope polytope, Ball ball, SmoothingKind smoothing, NewtonSystem system, BoundsTracker tracker, CancellationToken cancellation)
{
    private const int MaxSteps = 600, MostStepsAtOneLevel = 60;
    private const double Shrink = 0.2;

    private double[] _x = [], _z = [], _y = new double[polytope.B.Length], _costs = [];
    private double _mu;

    public void Run(double[] start, double[] costs)
    {
        int pairs = start.Length + (ball.IsPoint ? 0 : ball.Count);
        (_x, _costs, _mu) = (start, costs, Math.Max(Vectors.MaxAbs(costs), double.Epsilon) / (2 * pairs));
        _z = Vectors.Of(_x.Length, j => _mu / _x[j]);
        bool centred = false;
        for (int step = 0, atLevel = 0; step < MaxSteps && !tracker.Closed; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            SmoothCase smooth = ball.Smoothed(_costs, _mu, smoothing);
            if (!system.Prepare(smooth.Adversary, smooth.Hessian, Vectors.Of(_x.Length, j => _z[j] / _x[j])))
                return;
            double[] adversary = smooth.Adversary;
            bool lowered = (centred || atLevel >= MostStepsAtOneLevel) && _mu * pairs > 0.02 * tracker.Target;
            if (lowered)
            {
                // Follow the path's tangent: the old curvature, with the adversary carried linearly to the new μ.
                double[] drift = Vectors.Plus(ball.Smoothed(_costs, 0.99 * _mu, smoothing).Adversary, -1, adversary);
                adversary = Vectors.Plus(adversary, (1 - Shrink) / 0.01, drift);
                (_mu, atLevel) = (Shrink * _mu, 0);
            }
            else if (++atLevel > MostStepsAtOneLevel)
                return;

            double[] right = Descent(adversary);
            (double[] dx, double[] dy) = system.Solve(right, polytope.Residual(_x));
            Vectors.AddScaled(_y, 1, dy);
            tracker.Record(_x, _costs, Vectors.Plus(adversary, 1, smooth.Hessian.Times(model.DirectionalDerivatives(dx))), _y);
            double decrement = Vectors.Dot(right, dx);
            double length = tracker.Closed ? 0 : Search(dx, lowered ? 0 : decrement, lowered ? ball.Smoothed(_costs, _mu, smoothing).Value : smooth.Value);
            centred = !lowered && (decrement < 0.05 * _mu * pairs || length == 0);
        }
    }

    private double[] Descent(double[] adversary)
    {
        double[] right = Vectors.Plus(polytope.A.TransposeTimes(_y), _mu, Vectors.Of(_x.Length, j => 1 / _x[j]));
        Vectors.AddScaled(right.AsSpan(0, model.Variables), -1, model.Gradient(adversary));
        return right;
    }

    private double Search(double[] dx, double decrement, double value)
    {
        double noise = 1e-13 * Vectors.MaxAbs(_costs);
        for (double length = Math.Min(1, 0.99 * Iterate.Reach(_x, dx)); length > 1e-7; length /= 2)
        {
            double[] x = Vectors.Plus(_x, length, dx);
            if (model.MoveTo(x) is not { } costs)
                continue;
            double change = ball.Smoothed(costs, _mu, smoothing).Value - value - _mu * Vectors.Sum(Vectors.Of(x.Length, j => Math.Log(x[j] / _x[j])));
            if (!(change <= noise - 0.01 * length * decrement))
                continue;
            _z = Vectors.Of(x.Length, j => Math.Clamp(_z[j] + length * ((_mu - _z[j] * dx[j]) / _x[j] - _z[j]), 0.1 * _mu / x[j], 10 * _mu / x[j]));
            (_x, _costs) = (x, costs);
            return length;
        }
        model.MoveTo(_x);
        return 0;
    }
}
