namespace DdrocSwarm.Patrols;

/// <summary>One variable of a reversible design, and what a unit of it adds.</summary>
/// <param name="A">One end. The flow between the ends adds to the Laplacian, unless they are the same.</param>
/// <param name="B">The other end.</param>
/// <param name="Time">What it adds to the time share of each end.</param>
/// <param name="ResidualTime">What it adds to the mean time left of the move under way.</param>
internal readonly record struct FlowVariable(int A, int B, double Time, double ResidualTime);
