using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>The classical figures of a single chain.</summary>
/// <param name="Stationary">The share of moves that end at each site.</param>
/// <param name="Kemeny">
/// The Kemeny constant in moves, counting a return to the start: 1 plus the mean number of moves to a state drawn from
/// π.
/// </param>
/// <param name="EntropyRate">The uncertainty of the next move, in bits.</param>
public sealed record ChainFigures(ImmutableArray<double> Stationary, double Kemeny, double EntropyRate);
