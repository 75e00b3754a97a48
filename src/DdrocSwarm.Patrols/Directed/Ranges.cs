namespace DdrocSwarm.Patrols;

/// <summary>Places several vectors in one.</summary>
internal static class Ranges
{
    /// <summary>The ranges that vectors of the given lengths take when laid end to end.</summary>
    public static Range[] EndToEnd(IEnumerable<int> lengths)
    {
        List<Range> ranges = [];
        int start = 0;
        foreach (int length in lengths)
        {
            ranges.Add(start..(start + length));
            start += length;
        }
        return [.. ranges];
    }
}
