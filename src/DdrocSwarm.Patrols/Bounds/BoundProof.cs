using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The proof that no single robot, with any memory and any randomness, has a lower worst case than some value. It holds
/// for any functions and any adversary, so a poor search for them costs tightness and never truth.
/// <para>
/// Fix a target site, and let h be the time from the start of a move until the robot next reaches the target. Take a
/// function φ for each site, with φ(h) = h²/2 at the target. Over a round trip of length L from the target, the terms
/// φ_from(h) − φ_to(h − time) of its moves telescope to L²/2, which is the total wait of the incidents that appear
/// there meanwhile, at one a second. So if each move is charged the least that its term can be, the target's mean delay
/// is at least the charge per second. A long route is made of cycles, so under any adversary the mean delay is at least
/// the least charge per second of any cycle.
/// </para>
/// </summary>
internal static class BoundProof
{
    /// <param name="graph">The moves allowed.</param>
    /// <param name="ball">The distributions of incidents.</param>
    /// <param name="functions">For each target, φ at each site. The entry at the target itself is not used.</param>
    /// <param name="adversary">Any guess at the worst distribution.</param>
    public static double Prove(MoveGraph graph, Ball ball, Quadratic[][] functions, double[] adversary)
    {
        double[] q = ball.Project(adversary);
        double[] charges = new double[graph.Moves.Length];
        for (int target = 0; target < graph.Sites; target++)
        {
            if (q[target] == 0)
                continue;
            foreach ((int e, Link move) in graph.Moves.Index())
                charges[e] += q[target] * LeastTerm(graph, target, functions[target], move);
        }
        double bound = MinimumCycleRatio.LowerBound(graph.Sites, graph.Moves, charges) - graph.Map.Clock.HalfStep();
        return Math.Max(bound, 0);
    }

    private static double LeastTerm(MoveGraph graph, int target, Quadratic[] functions, Link move)
    {
        Quadratic from = move.From == target ? Quadratic.HalfSquare : functions[move.From];
        if (move.To == target)
            return from.At(move.Time);

        // As a function of the time g still to go after the move, the term is from(time + g) − to(g).
        Quadratic to = functions[move.To];
        Quadratic growth = new(from.Curvature - to.Curvature, from.SlopeAt(move.Time) - to.Slope);
        return from.At(move.Time) + growth.MinimumFrom(graph.Distance(move.To, target));
    }
}
