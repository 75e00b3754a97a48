using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// What missed incidents add to the delays of a reversible chain, and its derivatives. With one state at a site, each
/// miss costs a mean time between visits. That is c/v for c misses and v visits in a unit of time, and since v is
/// linear in the flows it is convex. The derivatives are taken at the last call of <see cref="AddDelays"/>.
/// </summary>
internal sealed class MissCosts
{
    private readonly double[] _misses;

    // For each site, the variables that bring it visits, in rising order, and how many a unit of each brings.
    private readonly List<(int Variable, double Visits)>[] _sources;

    private double[] _rates = [];

    /// <summary>With given visit shares, variable 0 is the number of moves in a unit of time.</summary>
    public MissCosts(FlowVariable[] variables, double[]? shares, SiteMap map)
    {
        _misses = Vectors.Of(map.Count, map.Conditions.MissesAt);
        _sources = [.. _misses.Select(_ => new List<(int, double)>())];
        if (shares is not null)
        {
            foreach ((int site, double share) in shares.Index())
                _sources[site].Add((0, share));
            return;
        }
        foreach ((int index, FlowVariable variable) in variables.Index())
        {
            _sources[variable.A].Add((index, 1));
            if (variable.B != variable.A)
                _sources[variable.B].Add((index, 1));
        }
    }

    private int Sites => _misses.Length;

    public void AddDelays(ReadOnlySpan<double> x, double[] delays)
    {
        _rates = VisitRates(x);
        for (int site = 0; site < Sites; site++)
            delays[site] += _misses[site] / _rates[site];
    }

    public void AddJacobianRow(int site, Span<double> row) => AddByRate(site, Slope(site), row);

    public void AddGradient(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        for (int site = 0; site < Sites; site++)
            AddByRate(site, weights[site] * Slope(site), gradient);
    }

    public void AddDirectionalDerivatives(ReadOnlySpan<double> direction, double[] derivatives)
    {
        double[] changes = VisitRates(direction);
        for (int site = 0; site < Sites; site++)
            derivatives[site] += Slope(site) * changes[site];
    }

    public void AddHessian(ReadOnlySpan<double> weights, DenseMatrix upper)
    {
        for (int site = 0; site < Sites; site++)
        {
            double curvature = weights[site] * Curvature(site);
            foreach ((int index, (int row, double visits)) in _sources[site].Index())
            {
                foreach ((int column, double otherVisits) in _sources[site].Skip(index))
                    upper[row, column] += curvature * visits * otherVisits;
            }
        }
    }

    public void AddHessianTimes(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction, Span<double> product)
    {
        double[] changes = VisitRates(direction);
        for (int site = 0; site < Sites; site++)
            AddByRate(site, weights[site] * Curvature(site) * changes[site], product);
    }

    public void AddHessianDiagonal(ReadOnlySpan<double> weights, Span<double> diagonal)
    {
        for (int site = 0; site < Sites; site++)
        {
            foreach ((int variable, double visits) in _sources[site])
                diagonal[variable] += weights[site] * Curvature(site) * visits * visits;
        }
    }

    // The first and second derivatives of a site's cost by its rate of visits.
    private double Slope(int site) => -_misses[site] / (_rates[site] * _rates[site]);

    private double Curvature(int site) => -2 * Slope(site) / _rates[site];

    private double[] VisitRates(ReadOnlySpan<double> x)
    {
        double[] rates = new double[Sites];
        for (int site = 0; site < Sites; site++)
        {
            foreach ((int variable, double visits) in _sources[site])
                rates[site] += visits * x[variable];
        }
        return rates;
    }

    // Carries a derivative by a site's rate of visits back to the variables.
    private void AddByRate(int site, double byRate, Span<double> byVariable)
    {
        foreach ((int variable, double visits) in _sources[site])
            byVariable[variable] += byRate * visits;
    }
}
