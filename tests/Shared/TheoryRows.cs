namespace DdrocSwarm.Testing;

/// <summary>Theory data from a query of tuples.</summary>
internal static class TheoryRows
{
    public static TheoryData<TA, TB> Of<TA, TB>(IEnumerable<(TA, TB)> rows)
    {
        TheoryData<TA, TB> data = [];
        foreach ((TA a, TB b) in rows)
            data.Add(a, b);
        return data;
    }

    public static TheoryData<TA, TB, TC> Of<TA, TB, TC>(IEnumerable<(TA, TB, TC)> rows)
    {
        TheoryData<TA, TB, TC> data = [];
        foreach ((TA a, TB b, TC c) in rows)
            data.Add(a, b, c);
        return data;
    }
}
