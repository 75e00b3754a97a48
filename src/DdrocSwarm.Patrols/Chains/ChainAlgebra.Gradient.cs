using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

// Reverse-mode differentiation of Delays. A name that starts with "by" holds the derivative of the weighted sum by
// that quantity, and one that starts with "via" holds such a derivative carried back through a solve with G.
internal sealed partial class ChainAlgebra
{
    private SparseFactors<Dual<Real>>? _perturbed;

    /// <summary>
    /// The derivative by each move's probability of Σ weights · delay + Σ prices · share, at the last call of
    /// <see cref="Delays"/>. Only differences between the moves of one state have meaning.
    /// </summary>
    public double[] Gradient(ReadOnlySpan<double> weights, ReadOnlySpan<double> prices)
    {
        double byResidualTime = Vectors.Sum(weights) / _cycleTime;
        double[] byTimeToRoot = Vectors.Plus(new double[shape.Count], byResidualTime, _timeHeadingTo);
        double[] byOccupancy = new double[shape.Count];
        double[] byVisits = PricesByVisits(prices);
        _perturbed ??= new SparseFactors<Dual<Real>>(shape.Pattern);
        Dual<Real>[] entries = _perturbed.Entries;
        Array.Clear(entries);
        double byCycleTime = BackThroughSites(weights, byTimeToRoot, byOccupancy, byVisits, entries);

        double[] viaOccupancy = Solve(byOccupancy);
        double[] viaTimeToRoot = SolveTransposed(byTimeToRoot);
        double[] byTimeHeadingTo = Vectors.Plus(viaOccupancy, byResidualTime, _timeToRoot);
        double[] gradient = new double[_probabilities.Length];
        for (int move = 0; move < gradient.Length; move++)
        {
            int from = shape.From[move];
            int to = shape.To[move];
            double time = shape.Time[move];
            double byMovesPerCycle = time * (byCycleTime + byTimeHeadingTo[to] + byResidualTime * time / 2);
            if (_halfVariances is not null)
                byMovesPerCycle += byResidualTime * _halfVariances[move];
            byVisits[from] += _probabilities[move] * byMovesPerCycle;
            gradient[move] = _visits[from] * byMovesPerCycle + time * viaTimeToRoot[from];
            if (from != to)
                entries[shape.Slot[move]] -= Dual<Real>.From(_probabilities[move]);
        }
        double[] viaVisits = Solve(byVisits);

        // The derivative of Σ W·G by the matrix is −(G Wᵀ G)ᵀ, which is how the selected inverse changes along Wᵀ.
        entries[shape.Pattern.Rank[_root]] += Dual<Real>.From(1);
        _perturbed.FactorFromRowSums();
        Dual<Real>[] changed = _perturbed.SelectedInverse();
        for (int move = 0; move < gradient.Length; move++)
        {
            int from = shape.From[move];
            int to = shape.To[move];
            double onDiagonal = changed[shape.Pattern.Rank[from]].Slope.Value;
            double offDiagonal = changed[shape.Pattern.Mirror(shape.Slot[move])].Slope.Value;
            double throughOccupancy = _occupancy[from] * (viaOccupancy[to] - viaOccupancy[from]);
            double throughTimeToRoot = viaTimeToRoot[from] * (_timeToRoot[to] - _timeToRoot[from]);
            double throughVisits = _visits[from] * (viaVisits[to] - viaVisits[from]);
            gradient[move] += onDiagonal - offDiagonal + throughOccupancy + throughTimeToRoot + throughVisits;
        }
        return gradient;
    }

    // The derivative of Σ prices · share by each state's visits in a cycle.
    private double[] PricesByVisits(ReadOnlySpan<double> prices)
    {
        double[] byVisits = new double[shape.Count];
        if (prices.IsEmpty)
            return byVisits;
        double total = Vectors.Sum(_visits);
        double meanPrice = Vectors.Dot(prices, SiteShares);
        for (int site = 0; site < prices.Length; site++)
        {
            foreach (int state in shape.StatesAt[site])
                byVisits[state] = (prices[site] - meanPrice) / total;
        }
        return byVisits;
    }

    // Adds each site's part to the derivatives, and returns the derivative by the cycle time.
    // W, the derivative by G, goes transposed into the slopes of the entries, with its row sums on the diagonal.
    private double BackThroughSites(
        ReadOnlySpan<double> weights,
        double[] byTimeToRoot,
        double[] byOccupancy,
        double[] byVisits,
        Dual<Real>[] entries)
    {
        double byCycleTime = 0;
        int largestSystem = (int)Math.Sqrt(_borderedMatrix.Length);
        Real[] buffer = new Real[largestSystem];
        for (int site = 0; site < weights.Length; site++)
        {
            double weight = weights[site];
            if (weight == 0)
                continue;
            int[] states = shape.StatesAt[site];
            int[] block = shape.Blocks[site];
            int n = states.Length;
            Span<Real> adjoint = buffer.AsSpan(0, n + 1);
            for (int k = 0; k < n; k++)
                adjoint[k] = new Real(-weight * _occupancy[states[k]] / _cycleTime);
            adjoint[n] = new Real(weight);
            SolveBordered(site, adjoint, transposed: true);

            Real[] solution = _solutions[site];
            double withoutKappa = _delays[site] + clock.HalfStep() - solution[n].Value;
            byCycleTime += adjoint[n].Value - weight * withoutKappa / _cycleTime;
            for (int k = 0; k < n; k++)
            {
                double mu = solution[k].Value;
                byTimeToRoot[states[k]] += adjoint[k].Value;
                byOccupancy[states[k]] -= weight * mu / _cycleTime;
                byVisits[states[k]] -= adjoint[n].Value * mu;
                for (int other = 0; other < n; other++)
                {
                    Dual<Real> slope = new(default, -mu * adjoint[other]);
                    entries[block[k * n + k]] += slope;
                    if (other != k)
                        entries[block[k * n + other]] = slope;
                }
            }
        }
        return byCycleTime;
    }
}
