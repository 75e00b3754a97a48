using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Puts a chain exactly on given visit shares. In terms of the stationary flow through each state and each parameter,
/// the shares, the balance of every state and the floor are all linear, so this is a projection on a polytope.
/// </summary>
internal sealed class VisitShareProjection
{
    private readonly ChainFamily _family;
    private readonly Polytope _polytope;

    public VisitShareProjection(ChainFamily family, double[] visits)
    {
        _family = family;
        int states = family.States.Length, flows = family.MoveOf.Length, firstPot = visits.Length + states;
        List<(int, int, double)> entries = [];
        for (int state = 0; state < states; state++)
            entries.AddRange((family.States[state], flows + state, 1), (visits.Length + state, flows + state, -1));
        foreach ((int index, Simplex pot) in family.Simplices.Index())
        {
            entries.Add((firstPot + index, flows + pot.State, -pot.Mass));
            for (int k = pot.Start; k < pot.End; k++)
                entries.AddRange((firstPot + index, k, 1), (visits.Length + family.Moves[family.MoveOf[k]].To, k, 1));
        }
        double[] right = [.. visits, .. new double[states + family.Simplices.Length]];
        _polytope = new Polytope(new SparseMatrix(right.Length, flows + states, entries), right, Vectors.Of(flows + states, _ => 1));
    }

    /// <summary>The nearest pot shares that keep the visit shares, using no move that these leave shut; null if none are found.</summary>
    public double[]? Project(double[] shares, CancellationToken cancellation)
    {
        double[] stationary = SteadyState.Of(_family.Shape, _family.Probabilities(shares, leaky: true)).States, guess = [.. shares, .. stationary];
        foreach (Simplex pot in _family.Simplices)
        {
            for (int k = pot.Start; k < pot.End; k++)
                guess[k] *= pot.Mass * stationary[pot.State];
        }
        double[] flows = _polytope.Approach(guess, cancellation);
        return Vectors.MaxAbs(_polytope.Residual(flows)) < 1e-10 ? _family.Shares(flows) : null;
    }
}
