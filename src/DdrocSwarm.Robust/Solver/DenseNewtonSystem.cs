using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Solves a step by Cholesky factorisation. A row with a slack is folded into the matrix, which keeps its order at the number of
/// variables that the costs depend on; the other rows go through a Schur complement.
/// </summary>
internal sealed class DenseNewtonSystem : NewtonSystem
{
    private readonly IDenseCostModel _model;
    private readonly ComputeThreadPool _pool;
    private readonly Cholesky _cholesky;
    private readonly SparseMatrix _rows;
    private readonly (int Column, double Value)[] _slack;
    private readonly int[] _equalities;
    private readonly DenseMatrix _matrix, _jacobian, _side, _schur;
    private double[] _barrier = [];

    public DenseNewtonSystem(IDenseCostModel model, SparseMatrix a, ComputeThreadPool pool)
    {
        (_model, _pool, _cholesky, _slack) = (model, pool, new Cholesky(pool), new (int, double)[a.Rows]);
        int n = model.Variables;
        for (int column = n; column < a.Columns; column++)
            _slack[a.Column(column)[0].Row] = (column, a.Column(column)[0].Value);
        _rows = new SparseMatrix(n, a.Rows, a.Entries().Where(entry => entry.Column < n).Select(entry => (entry.Column, entry.Row, entry.Value)));
        _equalities = [.. Enumerable.Range(0, a.Rows).Where(row => _slack[row].Value == 0)];
        (_matrix, _jacobian) = (new DenseMatrix(n, n), new DenseMatrix(model.Outcomes, n));
        (_side, _schur) = (new DenseMatrix(n, _equalities.Length), new DenseMatrix(_equalities.Length, _equalities.Length));
    }

    public override bool Factorises => true;

    public override bool Prepare(double[] adversary, WorstCaseHessian response, double[] barrier)
    {
        _barrier = barrier;
        // Near a degenerate optimum rounding can make either matrix indefinite. A shift only shortens the step.
        for (double shift = 1e-15; shift < 1e-4; shift *= 100)
        {
            Assemble(adversary, response);
            if (!_cholesky.Factor(Shifted(_matrix, shift)))
                continue;
            _side.Clear();
            _schur.Clear();
            for (int k = 0; k < _equalities.Length; k++)
            {
                foreach ((int variable, double value) in _rows.Column(_equalities[k]))
                    _side[variable, k] = value;
            }
            _cholesky.SolveTransposed(_matrix, _side);
            new MatrixMultiplier(_pool, MicroKernel.Widest).AddGram(_schur, 1, _side);
            if (_cholesky.Factor(Shifted(_schur, 10 * shift)))
                return true;
        }
        return false;
    }

    public override (double[] Dx, double[] Dy) Solve(double[] right, double[] residual)
    {
        int n = _model.Variables;
        double[] dx = new double[right.Length], dy = new double[residual.Length];
        for (int row = 0; row < dy.Length; row++)
        {
            if (_slack[row] is (int column, not 0 and double value))
                dy[row] = (_barrier[column] * residual[row] / value - right[column]) / value;
        }
        double[] step = Vectors.Plus(right.AsSpan(0, n), 1, _rows.Times(dy));
        _cholesky.ForwardSubstitute(_matrix, step);
        double[] wanted = Vectors.Of(_equalities.Length, k => residual[_equalities[k]]);
        for (int j = 0; j < n; j++)
            Vectors.AddScaled(wanted, -step[j], _side.Row(j));
        Vectors.AddScaled(step, 1, Meet(wanted, dy));
        _cholesky.BackSubstitute(_matrix, step);

        // A second round takes out what the diagonal shift and rounding left of the equalities' residual.
        double[] used = _rows.TransposeTimes(step), correction = Meet(Vectors.Of(_equalities.Length, k => residual[_equalities[k]] - used[_equalities[k]]), dy);
        _cholesky.BackSubstitute(_matrix, correction);
        Vectors.AddScaled(step, 1, correction);
        used = _rows.TransposeTimes(step);

        step.CopyTo(dx, 0);
        for (int row = 0; row < dy.Length; row++)
        {
            if (_slack[row] is not (int column, not 0 and double value))
                continue;
            dx[column] = (residual[row] - used[row]) / value;
            dy[row] = (_barrier[column] * dx[column] - right[column]) / value;
        }
        return (dx, dy);
    }

    private static DenseMatrix Shifted(DenseMatrix matrix, double shift)
    {
        for (int i = 0; i < matrix.Rows; i++)
            matrix[i, i] = matrix[i, i] == 0 ? 1 : matrix[i, i] * (1 + shift);
        return matrix;
    }

    // Adds the multipliers that make up a shortfall of the equalities, and returns their effect on the step before back substitution.
    private double[] Meet(double[] shortfall, double[] dy)
    {
        _cholesky.ForwardSubstitute(_schur, shortfall);
        _cholesky.BackSubstitute(_schur, shortfall);
        for (int k = 0; k < shortfall.Length; k++)
            dy[_equalities[k]] += shortfall[k];
        return Vectors.Of(_side.Rows, j => Vectors.Dot(shortfall, _side.Row(j)));
    }

    private void Assemble(double[] adversary, WorstCaseHessian response)
    {
        _model.WriteHessian(adversary, _matrix);
        if (!response.IsZero)
        {
            response.WriteGramFactor(_model, _jacobian, _pool);
            new MatrixMultiplier(_pool, MicroKernel.Widest).AddGram(_matrix, 1, _jacobian);
        }
        for (int j = 0; j < _matrix.Rows; j++)
            _matrix[j, j] += _barrier[j];
        for (int row = 0; row < _slack.Length; row++)
        {
            if (_slack[row] is not (int column, not 0 and double value))
                continue;
            ReadOnlySpan<(int Row, double Value)> terms = _rows.Column(row);
            double weight = _barrier[column] / (value * value);
            for (int a = 0; a < terms.Length; a++)
            {
                for (int b = a; b < terms.Length; b++)
                    _matrix[terms[a].Row, terms[b].Row] += weight * terms[a].Value * terms[b].Value;
            }
        }
    }
}
