namespace DdrocSwarm.Numerics;

/// <summary>
/// The shape of one supernode's frontal matrix, and where its data lie. That matrix is dense. Its first rows are the
/// pivots, and the others, its boundary, are rows of its parent's too.
/// </summary>
internal struct Front
{
    // From this size on, the dense kernels repay packing their operands.
    private const int MinBlockedWidth = 2;
    private const int MinBlockedBoundary = 18;

    /// <summary>The number of pivots.</summary>
    public int Width;

    /// <summary>The number of rows.</summary>
    public int Size;

    public int Parent;

    /// <summary>The step of the elimination at which its first pivot is taken.</summary>
    public int FirstStep;

    /// <summary>Where its rows begin in any list of the rows of all fronts.</summary>
    public int FirstRow;

    /// <summary>Where its rows of the factor begin. Each runs from its pivot to the end of the front.</summary>
    public int FirstFactor;

    /// <summary>Where its matrix lies: in a thread's workspace, or for a branch's root among those kept.</summary>
    public int Offset;

    public bool EndsBranch;

    /// <summary>Whether it has no child in its own branch.</summary>
    public bool IsLeaf;

    /// <summary>Whether it is the first of its parent's children in their branch.</summary>
    public bool IsFirstChild;

    public readonly int Boundary => Size - Width;

    /// <summary>Whether the dense kernels work on its boundary. Their tiles overhang, so it has a margin.</summary>
    public readonly bool IsBlocked => Width >= MinBlockedWidth && Boundary >= MinBlockedBoundary;

    /// <summary>The distance between the rows of its matrix.</summary>
    public readonly int Stride => IsBlocked ? Size + MicroKernel.MaxColumns : Size;

    /// <summary>The numbers that its matrix takes up.</summary>
    public readonly int Area => checked(Stride * (IsBlocked ? Size + MicroKernel.Rows : Size));

    public readonly int FactorLength => Width * Size - Width * (Width - 1) / 2;
}
