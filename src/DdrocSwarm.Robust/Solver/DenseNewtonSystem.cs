using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Solves a step by Cholesky factorisation. A row with a slack is folded into the matrix, which keeps its order at the
/// number of variables that the costs depend on; the other rows go through a Schur complement.
/// </summary>
internal sealed class DenseNewtonSystem : NewtonSystem
{
    // Near a degenerate optimum rounding can make either matrix indefinite. A relative shift of the diagonal only
    // shortens the step, so it starts at the rounding error and grows until the factorisation works.
    private const double MinShift = 1e-15;
    private const double MaxShift = 1e-4;
    private const double ShiftGrowth = 100;

    // The Schur complement inherits the rounding of the first factorisation.
    private const double SchurShiftFactor = 10;

    private readonly IDenseCostModel _model;
    private readonly ComputeThreadPool _pool;
    private readonly Cholesky _cholesky;
    private readonly MatrixMultiplier _multiplier;

    // Aᵀ without the slacks, so that a column is a constraint.
    private readonly SparseMatrix _constraints;
    private readonly Slack[] _slacks;
    private readonly int[] _equalities;

    // The Newton matrix and then its factor U; U⁻ᵀAᵀ for the equalities; and the Gram matrix of that, factorised.
    private readonly DenseMatrix _matrix;
    private readonly DenseMatrix _border;
    private readonly DenseMatrix _schur;
    private readonly DenseMatrix _jacobian;
    private double[] _barrier = [];

    public DenseNewtonSystem(IDenseCostModel model, SparseMatrix a, ComputeThreadPool pool)
    {
        _model = model;
        _pool = pool;
        _cholesky = new Cholesky(pool);
        _multiplier = new MatrixMultiplier(pool, MicroKernel.Widest);

        int n = model.Variables;
        var transposed = a.Entries()
            .Where(entry => entry.Column < n)
            .Select(entry => (entry.Column, entry.Row, entry.Value));
        _constraints = new SparseMatrix(n, a.Rows, transposed);
        _slacks = [.. Enumerable.Range(n, a.Columns - n).Select(SlackAt).OrderBy(slack => slack.Row)];
        _equalities = [.. Enumerable.Range(0, a.Rows).Except(_slacks.Select(slack => slack.Row))];

        _matrix = new DenseMatrix(n, n);
        _border = new DenseMatrix(n, _equalities.Length);
        _schur = new DenseMatrix(_equalities.Length, _equalities.Length);
        _jacobian = new DenseMatrix(model.Outcomes, n);

        Slack SlackAt(int column) => new(a.Column(column)[0].Row, column, a.Column(column)[0].Value);
    }

    public override bool Factorises => true;

    public override bool Prepare(double[] adversary, WorstCaseHessian response, double[] barrier)
    {
        _barrier = barrier;
        for (double shift = MinShift; shift < MaxShift; shift *= ShiftGrowth)
        {
            AssembleMatrix(adversary, response);
            if (!FactorShifted(_matrix, shift))
                continue;
            AssembleSchurComplement();
            if (FactorShifted(_schur, SchurShiftFactor * shift))
                return true;
        }
        return false;
    }

    public override (double[] Dx, double[] Dy) Solve(double[] right, double[] residual)
    {
        int n = _model.Variables;
        double[] dy = new double[residual.Length];
        foreach ((int row, int column, double coefficient) in _slacks)
            dy[row] = (_barrier[column] * residual[row] / coefficient - right[column]) / coefficient;

        double[] step = Vectors.Plus(right.AsSpan(0, n), 1, _constraints.Times(dy));
        _cholesky.ForwardSubstitute(_matrix, step);
        double[] shortfall = [.. _equalities.Select(row => residual[row])];
        for (int j = 0; j < n; j++)
            Vectors.AddScaled(shortfall, -step[j], _border.Row(j));
        Vectors.AddScaled(step, 1, SolveEqualities(shortfall, dy));
        _cholesky.BackSubstitute(_matrix, step);
        Refine(step, residual, dy);

        double[] dx = new double[right.Length];
        step.CopyTo(dx, 0);
        double[] rowChange = _constraints.TransposeTimes(step);
        foreach ((int row, int column, double coefficient) in _slacks)
        {
            dx[column] = (residual[row] - rowChange[row]) / coefficient;
            dy[row] = (_barrier[column] * dx[column] - right[column]) / coefficient;
        }
        return (dx, dy);
    }

    private bool FactorShifted(DenseMatrix matrix, double shift)
    {
        for (int i = 0; i < matrix.Rows; i++)
            matrix[i, i] = matrix[i, i] == 0 ? 1 : matrix[i, i] * (1 + shift);
        return _cholesky.Factor(matrix);
    }

    // Takes out what the diagonal shift and rounding left of the equalities' residual.
    private void Refine(double[] step, double[] residual, double[] dy)
    {
        double[] rowChange = _constraints.TransposeTimes(step);
        double[] correction = SolveEqualities([.. _equalities.Select(row => residual[row] - rowChange[row])], dy);
        _cholesky.BackSubstitute(_matrix, correction);
        Vectors.AddScaled(step, 1, correction);
    }

    // Adds the multipliers that make up a shortfall of the equalities, and returns their effect on the step before back
    // substitution.
    private double[] SolveEqualities(double[] shortfall, double[] dy)
    {
        _cholesky.ForwardSubstitute(_schur, shortfall);
        _cholesky.BackSubstitute(_schur, shortfall);
        for (int k = 0; k < shortfall.Length; k++)
            dy[_equalities[k]] += shortfall[k];
        return Vectors.Of(_border.Rows, j => Vectors.Dot(shortfall, _border.Row(j)));
    }

    private void AssembleMatrix(double[] adversary, WorstCaseHessian response)
    {
        _model.WriteHessian(adversary, _matrix);
        if (!response.IsZero)
        {
            _model.WriteJacobian(_jacobian);
            response.AddTo(_matrix, 1, _jacobian, _pool);
        }
        for (int j = 0; j < _matrix.Rows; j++)
            _matrix[j, j] += _barrier[j];
        foreach ((int row, int column, double coefficient) in _slacks)
        {
            ReadOnlySpan<(int Row, double Value)> terms = _constraints.Column(row);
            double weight = _barrier[column] / (coefficient * coefficient);
            for (int a = 0; a < terms.Length; a++)
            {
                for (int b = a; b < terms.Length; b++)
                    _matrix[terms[a].Row, terms[b].Row] += weight * terms[a].Value * terms[b].Value;
            }
        }
    }

    private void AssembleSchurComplement()
    {
        _border.Clear();
        for (int k = 0; k < _equalities.Length; k++)
        {
            foreach ((int variable, double value) in _constraints.Column(_equalities[k]))
                _border[variable, k] = value;
        }
        _cholesky.SolveTransposed(_matrix, _border);
        _schur.Clear();
        _multiplier.AddGram(_schur, 1, _border);
    }

    private readonly record struct Slack(int Row, int Column, double Coefficient);
}
