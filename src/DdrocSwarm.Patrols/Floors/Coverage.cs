using System.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Counts, for each cell of the reachable floor, the sites that see it.</summary>
internal sealed class Coverage
{
    // Other cells start from here, so they never count as unseen or as seen by only one site.
    private const ushort NotFloor = 2;

    private readonly ushort[] _watchers;

    public Coverage(bool[] reachable)
    {
        _watchers = Array.ConvertAll(reachable, isFloor => isFloor ? (ushort)0 : NotFloor);
        FloorCells = reachable.AsSpan().Count(true);
        UnseenCells = FloorCells;
    }

    public int FloorCells { get; }

    public int UnseenCells { get; private set; }

    public bool IsUnseen(int cell) => _watchers[cell] == 0;

    /// <summary>How many unseen cells a site with this view would see.</summary>
    public int Gain(ReadOnlySpan<CellRun> view) => Count(view, watchers: 0);

    /// <summary>How many cells would be unseen without the site that has this view.</summary>
    public int Loss(ReadOnlySpan<CellRun> view) => Count(view, watchers: 1);

    public void Add(ReadOnlySpan<CellRun> view)
    {
        UnseenCells -= Gain(view);
        Change(view, 1);
    }

    /// <summary>Takes away a view that was added, and returns how many cells it alone saw.</summary>
    public int Remove(ReadOnlySpan<CellRun> view)
    {
        int loss = Loss(view);
        UnseenCells += loss;
        Change(view, -1);
        return loss;
    }

    private int Count(ReadOnlySpan<CellRun> view, ushort watchers)
    {
        int count = 0;
        foreach (CellRun run in view)
            count += _watchers.AsSpan(run.First, run.Length).Count(watchers);
        return count;
    }

    private void Change(ReadOnlySpan<CellRun> view, int change)
    {
        // Unsigned sums wrap, so adding the largest value subtracts one.
        ushort addend = unchecked((ushort)change);
        Vector<ushort> addends = new(addend);
        foreach (CellRun run in view)
        {
            int cell = run.First;
            for (; cell + Vector<ushort>.Count <= run.End; cell += Vector<ushort>.Count)
                (new Vector<ushort>(_watchers, cell) + addends).CopyTo(_watchers, cell);
            for (; cell < run.End; cell++)
                _watchers[cell] += addend;
        }
    }
}
