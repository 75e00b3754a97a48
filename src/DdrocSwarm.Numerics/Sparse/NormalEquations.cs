namespace DdrocSwarm.Numerics;

/// <summary>
/// Solves A·W·Aᵀ y = r for a sparse A and changing positive diagonal weights W. Rows of A may depend on each other.
/// </summary>
internal sealed class NormalEquations
{
    // A longer column would fill the matrix, so it borders it as a row and column, with −1/w on the diagonal.
    private const int DenseColumnLength = 48;

    // Bordering pays only while most columns are left inside.
    private const int MinColumnsPerBorder = 4;

    // The shift keeps a dependent row's pivot positive; a few rounds of refinement take its effect out again.
    private const double RelativeShift = 1e-12;
    private const int MaxRefinements = 4;

    // Residuals, relative to the first, that are down to rounding. A projection only preconditions, so needs less.
    private const double SolveTolerance = 1e-13;
    private const double ProjectionTolerance = 1e-11;

    private readonly SparseMatrix _a;
    private readonly SparsePattern _pattern;
    private readonly SparseFactors<Real> _factors;
    private readonly int[] _slots;
    private readonly double[] _work;

    // For each column of A, its row in the border, or −1.
    private readonly int[] _border;
    private double[] _weights = [];

    public NormalEquations(SparseMatrix a)
    {
        _a = a;
        _border = new int[a.Columns];
        List<(int Row, int Column)> entries = [];
        int borders = 0;
        for (int column = 0; column < a.Columns; column++)
        {
            bool hasRoom = a.Columns > MinColumnsPerBorder * (borders + 1) && borders < a.Rows / DenseColumnLength;
            _border[column] = -1;
            if (a.Column(column).Length > DenseColumnLength && hasRoom)
                _border[column] = a.Rows + borders++;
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
        _pattern = new SparsePattern(a.Rows + borders, entries);
        _slots = [.. entries.Select(entry => _pattern.Slot(entry.Row, entry.Column))];
        _factors = new SparseFactors<Real>(_pattern);
        _work = new double[_pattern.Size];
    }

    public void Factor(double[] weights)
    {
        _weights = weights;
        Real[] entries = _factors.Entries;
        Array.Clear(entries);
        double[] scale = new double[_a.Rows];
        int next = 0;
        for (int column = 0; column < _a.Columns; column++)
        {
            if (_border[column] >= 0)
                entries[_pattern.Rank[_border[column]]] = new Real(-1 / weights[column]);
            foreach ((int row, double value) in _a.Column(column))
            {
                scale[row] += weights[column] * value * value;
                if (_border[column] >= 0)
                {
                    int slot = _slots[next++];
                    entries[slot] = new Real(value);
                    entries[_pattern.Mirror(slot)] = new Real(value);
                    continue;
                }
                foreach ((_, double other) in _a.Column(column))
                    entries[_slots[next++]] += new Real(weights[column] * value * other);
            }
        }
        for (int row = 0; row < _a.Rows; row++)
            entries[_pattern.Rank[row]] += new Real(scale[row] > 0 ? RelativeShift * scale[row] : 1);
        _factors.Factor();
    }

    public double[] Solve(double[] right)
    {
        double[] y = new double[_a.Rows];
        double[] residual = right;
        double tolerance = SolveTolerance * Vectors.MaxAbs(right);
        for (int round = 0; round < MaxRefinements && Vectors.MaxAbs(residual) > tolerance; round++)
        {
            Vectors.AddScaled(y, 1, SolveShifted(residual));
            residual = Vectors.Plus(right, -1, _a.Times(Vectors.Times(_weights, _a.TransposeTimes(y))));
        }
        return y;
    }

    /// <summary>Takes Aᵀy from a vector so that A·W times it vanishes, and takes y from the multipliers.</summary>
    public void Project(double[] vector, double[] multipliers)
    {
        double largestResidual = 0;
        for (int round = 0; round < MaxRefinements; round++)
        {
            Array.Clear(_work);
            _a.AddTimes(_work, vector, _weights);
            double residual = Vectors.MaxAbs(_work);
            largestResidual = Math.Max(largestResidual, residual);
            if (residual <= ProjectionTolerance * largestResidual)
                return;
            _factors.SolveInPlace(Real.View(_work));
            _a.AddTransposeTimes(vector, -1, _work);
            Vectors.AddScaled(multipliers, -1, _work);
        }
    }

    private double[] SolveShifted(double[] right)
    {
        Array.Clear(_work);
        right.CopyTo(_work, 0);
        _factors.SolveInPlace(Real.View(_work));
        return _work;
    }
}
