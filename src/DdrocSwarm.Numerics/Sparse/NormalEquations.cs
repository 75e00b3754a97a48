namespace DdrocSwarm.Numerics;

/// <summary>Solves A·W·Aᵀ y = r for a sparse A and changing positive diagonal weights W. Rows of A may depend on each other.</summary>
internal sealed class NormalEquations
{
    // A longer column would fill the matrix, so it becomes a row and column of its own, with −1/w on the diagonal.
    private const int LongColumn = 48;

    private readonly SparseMatrix _a;
    private readonly int[] _border, _slots;
    private readonly SparsePattern _pattern;
    private readonly SparseFactors<Real> _factors;
    private readonly double[] _work;
    private double[] _weights = [];

    public NormalEquations(SparseMatrix a)
    {
        _a = a;
        _border = new int[a.Columns];
        List<(int Row, int Column)> entries = [];
        int size = a.Rows;
        for (int column = 0; column < a.Columns; column++)
        {
            _border[column] = a.Column(column).Length > LongColumn && a.Columns > 4 * (size - a.Rows + 1) && size - a.Rows < a.Rows / LongColumn ? size++ : -1;
            foreach ((int row, _) in a.Column(column))
            {
                if (_border[column] >= 0)
                {
                    entries.Add((row, _border[column]));
                    continue;
                }
                foreach ((int other, _) in a.Column(column))
                    entries.Add((row, other));
            }
        }
        _pattern = new SparsePattern(size, entries);
        _slots = [.. entries.Select(entry => _pattern.Slot(entry.Row, entry.Column))];
        (_factors, _work) = (new SparseFactors<Real>(_pattern), new double[size]);
    }

    public void Factor(double[] weights)
    {
        _weights = weights;
        Real[] entries = _factors.Entries;
        Array.Clear(entries);
        double[] scale = new double[_a.Rows];
        for (int column = 0, next = 0; column < _a.Columns; column++)
        {
            if (_border[column] >= 0)
                entries[_pattern.Rank[_border[column]]] = new Real(-1 / weights[column]);
            foreach ((int row, double value) in _a.Column(column))
            {
                scale[row] += weights[column] * value * value;
                if (_border[column] >= 0)
                {
                    entries[_slots[next]] = entries[_pattern.Mirror(_slots[next++])] = new Real(value);
                    continue;
                }
                foreach ((_, double other) in _a.Column(column))
                    entries[_slots[next++]] += new Real(weights[column] * value * other);
            }
        }
        // The shift keeps a dependent row's pivot positive; refinement takes its effect out again.
        for (int row = 0; row < _a.Rows; row++)
            entries[_pattern.Rank[row]] += new Real(scale[row] > 0 ? 1e-12 * scale[row] : 1);
        _factors.Factor();
    }

    public double[] Solve(double[] right)
    {
        double[] y = new double[_a.Rows], left = right;
        double size = Vectors.MaxAbs(right);
        for (int round = 0; round < 4 && Vectors.MaxAbs(left) > 1e-13 * size; round++)
        {
            Vectors.AddScaled(y, 1, Roughly(left));
            left = Vectors.Plus(right, -1, _a.Times(Vectors.Times(_weights, _a.TransposeTimes(y))));
        }
        return y;
    }

    /// <summary>Takes Aᵀy from a vector so that A·W times it vanishes, and takes y from the multipliers.</summary>
    public void Project(double[] vector, double[] multipliers)
    {
        double size = 0;
        for (int round = 0; round < 4; round++)
        {
            Array.Clear(_work);
            _a.AddTimes(_work, vector, _weights);
            double left = Vectors.MaxAbs(_work);
            if (left <= 1e-11 * (size = Math.Max(size, left)))
                return;
            _factors.SolveInPlace(Real.View(_work));
            _a.AddTransposeTimes(vector, -1, _work);
            Vectors.AddScaled(multipliers, -1, _work);
        }
    }

    private double[] Roughly(double[] right)
    {
        Array.Clear(_work);
        right.CopyTo(_work, 0);
        _factors.SolveInPlace(Real.View(_work));
        return _work;
    }
}
