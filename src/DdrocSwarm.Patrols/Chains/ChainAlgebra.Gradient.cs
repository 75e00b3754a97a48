using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

// The steps of Delays run backwards. A name that starts with "by" holds the derivative of the weighted sum by that quantity.
internal sealed partial class ChainAlgebra
{
    private SparseFactors<Dual<Real>>? _perturbed;

    /// <summary>
    /// The derivative by each move's probability of Σ weights · delay + Σ prices · share, at the last call of <see cref="Delays"/>.
    /// Only differences between the moves of one state have meaning.
    /// </summary>
    public double[] Gradient(ReadOnlySpan<double> weights, ReadOnlySpan<double> prices)
    {
        double byRemainder = Vectors.Sum(weights) / _cycle;
        double[] byToRoot = Vectors.Plus(new double[shape.Count], byRemainder, _arrival), byFromArrival = new double[shape.Count], byFlow = FlowPrices(prices);
        Dual<Real>[] entries = (_perturbed ??= new SparseFactors<Dual<Real>>(shape.Pattern)).Entries;
        Array.Clear(entries);
        double byCycle = BackThroughSites(weights, byToRoot, byFromArrival, byFlow, entries);

        double[] viaArrival = Solve(byFromArrival), viaRoot = SolveTransposed(byToRoot), byArrival = Vectors.Plus(viaArrival, byRemainder, _toRoot);
        double[] gradient = new double[_p.Length];
        for (int move = 0; move < _p.Length; move++)
        {
            int from = shape.From[move];
            double byShare = shape.Time[move] * (byCycle + byArrival[shape.To[move]] + byRemainder * shape.Time[move] / 2);
            byFlow[from] += _p[move] * byShare;
            gradient[move] = _flow[from] * byShare + shape.Time[move] * viaRoot[from];
            if (from != shape.To[move])
                entries[shape.Slot[move]] -= Dual<Real>.From(_p[move]);
        }
        double[] viaFlow = Solve(byFlow);

        // The derivative of Σ W·G by the matrix is −(G Wᵀ G)ᵀ, which is how the selected inverse changes along Wᵀ.
        entries[shape.Pattern.Rank[_root]] += Dual<Real>.From(1);
        _perturbed.FactorFromRowSums();
        Dual<Real>[] changed = _perturbed.SelectedInverse();
        for (int move = 0; move < _p.Length; move++)
        {
            int from = shape.From[move], to = shape.To[move];
            gradient[move] += changed[shape.Pattern.Rank[from]].Slope.Value - changed[shape.Pattern.Mirror(shape.Slot[move])].Slope.Value
                + _fromArrival[from] * (viaArrival[to] - viaArrival[from]) + viaRoot[from] * (_toRoot[to] - _toRoot[from])
                + _flow[from] * (viaFlow[to] - viaFlow[from]);
        }
        return gradient;
    }

    private double[] FlowPrices(ReadOnlySpan<double> prices)
    {
        double[] byFlow = new double[shape.Count];
        if (prices.IsEmpty)
            return byFlow;
        double total = Vectors.Sum(_flow), mean = Vectors.Dot(prices, SiteShares);
        for (int site = 0; site < prices.Length; site++)
        {
            foreach (int state in shape.StatesAt[site])
                byFlow[state] = (prices[site] - mean) / total;
        }
        return byFlow;
    }

    // Adds each site's part to the derivatives, writes Wᵀ as slopes with row sums on the diagonal, and returns the derivative by the cycle time.
    private double BackThroughSites(ReadOnlySpan<double> weights, double[] byToRoot, double[] byFromArrival, double[] byFlow, Dual<Real>[] entries)
    {
        double byCycle = 0;
        Real[] buffer = new Real[(int)Math.Sqrt(_scratch.Length)];
        for (int site = 0; site < weights.Length; site++)
        {
            if (weights[site] == 0)
                continue;
            int[] states = shape.StatesAt[site], block = shape.Blocks[site];
            int n = states.Length;
            Real[] solution = _solutions[site];
            Span<Real> adjoint = buffer.AsSpan(0, n + 1);
            for (int k = 0; k < n; k++)
                adjoint[k] = new Real(-weights[site] * _fromArrival[states[k]] / _cycle);
            adjoint[n] = new Real(weights[site]);
            SolveBordered(site, adjoint, transposed: true);
            byCycle += adjoint[n].Value - weights[site] * (_delays[site] + StepOffset - solution[n].Value) / _cycle;
            for (int k = 0; k < n; k++)
            {
                double mu = solution[k].Value;
                byToRoot[states[k]] += adjoint[k].Value;
                byFromArrival[states[k]] -= weights[site] * mu / _cycle;
                byFlow[states[k]] -= adjoint[n].Value * mu;
                for (int other = 0; other < n; other++)
                {
                    Dual<Real> slope = new(default, -mu * adjoint[other]);
                    entries[block[k * n + k]] += slope;
                    if (other != k)
                        entries[block[k * n + other]] = slope;
                }
            }
        }
        return byCycle;
    }
}
