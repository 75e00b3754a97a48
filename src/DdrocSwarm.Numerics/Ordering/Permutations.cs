namespace DdrocSwarm.Numerics;

/// <summary>Orders of the numbers from 0 up to some count.</summary>
internal static class Permutations
{
    /// <summary>The place of each number in an order.</summary>
    public static int[] Inverse(int[] order)
    {
        int[] rank = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
            rank[order[place]] = place;
        return rank;
    }
}
