namespace DdrocSwarm.Patrols;

/// <summary>A step from one cell to another, in columns and rows.</summary>
internal readonly record struct GridStep(int Across, int Up)
{
    /// <summary>The steps to the eight neighbours.</summary>
    public static readonly GridStep[] All =
        [new(1, 0), new(0, 1), new(-1, 0), new(0, -1), new(1, 1), new(-1, 1), new(-1, -1), new(1, -1)];

    public bool IsDiagonal => Across != 0 && Up != 0;
}
