using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Puts a chain exactly on given visit shares. In terms of the stationary flow through each state and each parameter,
/// the shares, the balance of every state and the floor are all linear, so this is a projection on a polytope.
/// </summary>
internal sealed class VisitShareProjection
{
    private const double MostResidual = 1e-10;
    private const double ShareTolerance = 1e-7;

    private readonly ChainFamily _family;
    private readonly Polytope _polytope;

    public VisitShareProjection(ChainFamily family, double[] visits)
    {
        _family = family;
        // Columns: the flow of each parameter, then of each state. Rows: sites, then states, then simplices.
        int states = family.States.Length;
        int firstStateColumn = family.MoveOf.Length;
        int firstStateRow = visits.Length;
        int firstSimplexRow = firstStateRow + states;
        List<(int, int, double)> entries = [];
        for (int state = 0; state < states; state++)
        {
            entries.Add((family.States[state], firstStateColumn + state, 1));
            entries.Add((firstStateRow + state, firstStateColumn + state, -1));
        }
        foreach ((int index, Simplex simplex) in family.Simplices.Index())
        {
            entries.Add((firstSimplexRow + index, firstStateColumn + simplex.State, -simplex.Mass));
            for (int k = simplex.Start; k < simplex.End; k++)
            {
                entries.Add((firstSimplexRow + index, k, 1));
                entries.Add((firstStateRow + family.Moves[family.MoveOf[k]].To, k, 1));
            }
        }
        double[] right = [.. visits, .. new double[states + family.Simplices.Length]];
        int columns = firstStateColumn + states;
        _polytope = new Polytope(new SparseMatrix(right.Length, columns, entries), right, Vectors.Of(columns, _ => 1));
    }

    /// <summary>Whether a patrol keeps the visit shares, if any are given.</summary>
    public static bool IsKept(Patrol patrol, double[]? visits)
    {
        if (visits is null)
            return true;
        double[] shares = SteadyState.Of(patrol).SiteShares(patrol, visits.Length);
        return shares.Zip(visits).All(pair => Math.Abs(pair.First / pair.Second - 1) < ShareTolerance);
    }

    /// <summary>The nearest fractions that keep the shares and open no shut move; null if none are found.</summary>
    public double[]? Project(double[] fractions, CancellationToken cancellation)
    {
        double[] stationary = SteadyState.Of(_family.Shape, _family.Probabilities(fractions, leaky: true)).States;
        double[] guess = [.. fractions, .. stationary];
        foreach (Simplex simplex in _family.Simplices)
        {
            for (int k = simplex.Start; k < simplex.End; k++)
                guess[k] *= simplex.Mass * stationary[simplex.State];
        }
        double[] flows = _polytope.Approach(guess, cancellation);
        return Vectors.MaxAbs(_polytope.Residual(flows)) < MostResidual ? _family.Fractions(flows) : null;
    }
}
