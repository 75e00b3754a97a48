using System.Runtime.CompilerServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The quickest trips between any stops, for one thread. The time of a trip that is too far for the table is
/// searched for when it is first needed, and kept.
/// </summary>
internal sealed class Trips(StopTable table)
{
    private readonly ShortestPaths _paths = new(table.Map);
    private readonly Dictionary<(int From, int To), float> _farTimes = [];

    public StopTable Table => table;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Time(int from, int to)
    {
        float time = table.TimeIfNear(from, to);
        return float.IsFinite(time) ? time : FarTime(from, to);
    }

    /// <summary>The time of all the trips between stops in a cyclic order.</summary>
    public double Length(int[] order) =>
        order.Select((stop, place) => (double)Time(stop, order[(place + 1) % order.Length])).Sum();

    /// <summary>The nearest stop that is not taken, of which there must be one.</summary>
    public int NearestFree(int from, bool[] isTaken)
    {
        Trip best = Trip.None;
        foreach (Trip trip in table.Nearest(from))
        {
            if (!isTaken[trip.To] && (trip.Time, trip.To).CompareTo((best.Time, best.To)) < 0)
                best = trip;
        }
        if (best != Trip.None)
            return best.To;
        bool IsFree(int site) => table.StopAt(site) is >= 0 and int stop && !isTaken[stop];
        return table.StopAt(_paths.Search([table.Sites[from]], IsFree).Goal);
    }

    /// <summary>The sites of the closed walk that makes the trips between stops in a cyclic order.</summary>
    public int[] Walk(int[] order, CancellationToken cancellation)
    {
        List<int> walk = [];
        for (int place = 0; place < order.Length; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            int next = table.Sites[order[(place + 1) % order.Length]];
            walk.AddRange(_paths.Search(table.Sites[order[place]], next).To(next));
        }
        return [.. walk];
    }

    private float FarTime(int from, int to)
    {
        if (_farTimes.TryGetValue((from, to), out float time))
            return time;
        return _farTimes[(from, to)] = table.TimeFound(_paths.Search(table.Sites[from], table.Sites[to]), from, to);
    }
}
