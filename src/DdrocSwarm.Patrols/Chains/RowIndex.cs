namespace DdrocSwarm.Patrols;

/// <summary>Indexes a list that is ordered by row, such as moves by the state that they leave.</summary>
internal static class RowIndex
{
    /// <summary>Where each row begins in the list, and at the end the list's length.</summary>
    public static int[] Starts(int rows, IEnumerable<int> rowOfEach)
    {
        int[] starts = new int[rows + 1];
        foreach (int row in rowOfEach)
            starts[row + 1]++;
        for (int row = 0; row < rows; row++)
            starts[row + 1] += starts[row];
        return starts;
    }
}
