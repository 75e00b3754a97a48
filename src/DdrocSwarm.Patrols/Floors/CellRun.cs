namespace DdrocSwarm.Patrols;

/// <summary>Cells that lie side by side in one row.</summary>
internal readonly record struct CellRun(int First, int Length)
{
    public int End => First + Length;
}
