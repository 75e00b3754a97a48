using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Looks for the functions and the adversary that make <see cref="BoundProof"/> strongest. By duality they are those at
/// the rates of moves that minimise the worst case of <see cref="RelaxedDelays"/>. That is a convex problem over
/// circulations, solved by a barrier method whose barrier and smoothings narrow together.
/// </summary>
internal sealed class BoundSearch
{
    // The first width, as a share of the way across the map: wide enough for a start that knows nothing.
    private const double FirstWidthShare = 0.1;

    // A fall of the width that a few Newton steps make up for.
    private const double WidthReduction = 0.25;

    // Each round leaves a bound that is low by some widths. These end the search at about a part in ten million, and in
    // any case where rounding takes over.
    private const double FinalWidthShare = 5e-9;
    private const int MaxRounds = 20;
    private const int MaxStepsPerRound = 40;

    // The proof loses the square root of what a Newton step still promises, so each round goes on until that is a tiny
    // share of the barrier parameter. Below the second share it falls quadratically, unless it is down to rounding.
    private const double FinalDecrement = 1e-13;
    private const double QuadraticDecrement = 1e-5;

    // Armijo's rule, which forgives a rise within the rounding of the delays.
    private const double SufficientDecrease = 0.01;
    private const double DelayRounding = 1e-13;
    private const double MinStepLength = 1e-6;

    private readonly Ball _ball;
    private readonly RelaxedDelays _model;
    private readonly Polytope _circulations;
    private readonly NewtonSystem _system;
    private readonly CancellationToken _cancellation;
    private readonly double[] _multipliers;
    private double[] _rates;
    private double[] _delays = [];

    private BoundSearch(MoveGraph graph, Ball ball, ComputeThreadPool pool)
    {
        _ball = ball;
        _model = new RelaxedDelays(graph, ball, pool);
        _circulations = Circulations(graph);
        _system = NewtonSystem.For(_model, _circulations, pool);
        _cancellation = pool.Cancellation;
        _multipliers = new double[graph.Sites];
        double evenRate = 1 / graph.Moves.Sum(move => move.Time);
        _rates = _circulations.Approach(Vectors.Of(graph.Moves.Length, _ => evenRate), _cancellation);
    }

    // The barrier parameter. The barriers have a few terms for each site, so in all they weigh a few widths.
    private double Mu => _model.Width / _model.Outcomes;

    /// <summary>The best bound proved. <paramref name="progress"/> hears about what share is done.</summary>
    public static double Run(MoveGraph graph, Ball ball, ComputeThreadPool pool, Action<double>? progress = null)
    {
        BoundSearch search = new(graph, ball, pool);
        double width = FirstWidthShare * Enumerable.Range(0, graph.Sites).Max(site => graph.Distance(0, site));
        double firstWidth = width;
        double best = 0;
        for (int round = 0; round < MaxRounds && width > FinalWidthShare * best; round++)
        {
            if (search.Centre(width) is not { } adversary)
                break;
            best = Math.Max(best, BoundProof.Prove(graph, ball, search._model.Functions(), adversary));
            width *= WidthReduction;
            if (best > 0)
                progress?.Invoke(Math.Clamp(Math.Log(width / firstWidth, FinalWidthShare * best / firstWidth), 0, 1));
        }
        return best;
    }

    // Row 0 makes the moves fill the time. Each other row balances a site, and site 0 then balances by itself.
    private static Polytope Circulations(MoveGraph graph)
    {
        List<(int, int, double)> entries = [];
        foreach ((int e, (int from, int to, double time)) in graph.Moves.Index())
        {
            entries.Add((0, e, time));
            if (from != 0)
                entries.Add((from, e, 1));
            if (to != 0)
                entries.Add((to, e, -1));
        }
        double[] right = new double[graph.Sites];
        right[0] = 1;
        double[] upperBounds = [.. graph.Moves.Select(move => 1 / move.Time)];
        return new Polytope(new SparseMatrix(graph.Sites, graph.Moves.Length, entries), right, upperBounds);
    }

    // Takes Newton steps at one width, and returns the adversary where they end; null if rounding has prevailed.
    private double[]? Centre(double width)
    {
        _model.Width = width;
        if (_model.MoveTo(_rates) is not { } delays)
            return null;
        _delays = delays;
        double lastDecrement = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            _cancellation.ThrowIfCancellationRequested();
            SmoothCase smooth = _ball.Smoothed(_delays, Mu, SmoothingKind.Barrier);
            double[] barrierSlopes = [.. _rates.Select(rate => Mu / rate)];
            double[] barrierCurvatures = [.. _rates.Select(rate => Mu / (rate * rate))];
            if (!_system.Prepare(smooth.Adversary, smooth.Hessian, barrierCurvatures))
                return smooth.Adversary;

            double[] right = Vectors.Plus(_circulations.A.TransposeTimes(_multipliers), 1, barrierSlopes);
            Vectors.AddScaled(right, -1, _model.Gradient(smooth.Adversary));
            (double[] dx, double[] dy) = _system.Solve(right, _circulations.Residual(_rates));
            Vectors.AddScaled(_multipliers, 1, dy);
            double decrement = Vectors.Dot(right, dx);
            bool isRounding = decrement < QuadraticDecrement * Mu && decrement > lastDecrement / 2;
            bool isDone = decrement < FinalDecrement * Mu || isRounding || step == MaxStepsPerRound;
            if (isDone || !LineSearch(dx, decrement, smooth.Value))
                return smooth.Adversary;
            lastDecrement = decrement;
        }
    }

    private bool LineSearch(double[] dx, double decrement, double value)
    {
        double noise = DelayRounding * Vectors.MaxAbs(_delays);
        double longest = Math.Min(1, Iterate.FractionToBoundary * Iterate.StepToBoundary(_rates, dx));
        for (double length = longest; length > MinStepLength; length /= 2)
        {
            double[] rates = Vectors.Plus(_rates, length, dx);
            if (_model.MoveTo(rates) is not { } delays)
                continue;
            double logChange = Vectors.Sum(Vectors.Of(rates.Length, e => Math.Log(rates[e] / _rates[e])));
            double change = _ball.Smoothed(delays, Mu, SmoothingKind.Barrier).Value - value - Mu * logChange;
            if (change <= noise - SufficientDecrease * length * decrement)
            {
                _rates = rates;
                _delays = delays;
                return true;
            }
        }
        _model.MoveTo(_rates);
        return false;
    }
}
