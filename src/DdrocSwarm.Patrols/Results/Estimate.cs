namespace DdrocSwarm.Patrols;

/// <summary>A measured figure and its 95% interval, from the spread between independent replications.</summary>
/// <param name="Mean">The figure.</param>
/// <param name="Low">The lower end of the interval.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Estimate(double Mean, double Low, double High);
