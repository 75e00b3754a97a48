namespace DdrocSwarm.Patrols;

/// <summary>A part of a state's probability that some of its moves divide among themselves.</summary>
/// <param name="State">The state.</param>
/// <param name="Mass">How much there is to divide.</param>
/// <param name="Start">Its first parameter.</param>
/// <param name="End">One past its last.</param>
internal readonly record struct Simplex(int State, double Mass, int Start, int End)
{
    public int Size => End - Start;
}
