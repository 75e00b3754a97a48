using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>
/// Joins lines where they share a point, and cuts them into stretches between sites. A site is a junction, a dead
/// end, a point where the direction of travel changes, or a point that the caller keeps.
/// </summary>
internal sealed class LineNetwork(bool geographic)
{
    private readonly List<Position> _positions = [];
    private readonly List<List<int>> _neighbours = [];
    private readonly HashSet<int> _kept = [];

    // Each segment is here under both orders of its ends, so lines that overlap are one segment.
    private readonly Dictionary<(int From, int To), bool> _isOpen = [];

    public bool Geographic => geographic;

    public IReadOnlyList<Position> Positions => _positions;

    public int AddPoint(Position position)
    {
        _positions.Add(position);
        _neighbours.Add([]);
        return _positions.Count - 1;
    }

    /// <summary>Makes a site of the point, even if a line only passes through it.</summary>
    public void Keep(int point) => _kept.Add(point);

    public void AddSegment(int from, int to, Direction direction)
    {
        if (from == to)
            return;
        Open(from, to, direction.HasFlag(Direction.Forward));
        Open(to, from, direction.HasFlag(Direction.Backward));
        Limits.Require(_isOpen.Count / 2, Limits.Links, "segments of lines");
    }

    public bool IsDeadEnd(int point) => _neighbours[point].Count == 1;

    /// <summary>
    /// The stretches, each as its points in order. A loop, or a second way between the same two sites, is cut at
    /// points along it, since a map would otherwise drop it and it would never be patrolled.
    /// </summary>
    public List<int[]> Stretches()
    {
        HashSet<(int, int)> joined = [];
        List<int[]> stretches = [];
        // A single segment has no point to be cut at, so it has the first claim on its two sites.
        foreach (int[] whole in WholeStretches().OrderBy(points => points.Length > 2).ThenBy(Length))
        {
            (int first, int last) = (whole[0], whole[^1]);
            Direction direction = DirectionOf(whole);
            bool forwardIsTaken = direction.HasFlag(Direction.Forward) && !joined.Add((first, last));
            bool backwardIsTaken = direction.HasFlag(Direction.Backward) && !joined.Add((last, first));
            if (first == last)
                stretches.AddRange(Cut(whole, parts: 3));
            else
                stretches.AddRange(Cut(whole, parts: forwardIsTaken || backwardIsTaken ? 2 : 1));
        }
        return stretches;
    }

    /// <summary>Adds the stretches as links, after a site for each of their ends in the order of the points.</summary>
    /// <param name="stretches">From <see cref="Stretches"/>.</param>
    /// <param name="builder">A map in metres.</param>
    /// <param name="addSite">Adds the site for a point to the map, and returns its index.</param>
    public void AddTo(List<int[]> stretches, MapBuilder builder, Func<int, int> addSite)
    {
        Dictionary<int, int> sites = [];
        foreach (int point in stretches.SelectMany(points => new[] { points[0], points[^1] }).Distinct().Order())
            sites[point] = addSite(point);
        foreach (int[] points in stretches)
            builder.Link(sites[points[0]], sites[points[^1]], Length(points), DirectionOf(points));
    }

    public double Length(int[] points) =>
        points.Zip(points.Skip(1), (from, to) => Geodesy.Metres(_positions[from], _positions[to], geographic)).Sum();

    private static IEnumerable<int[]> Cut(int[] points, int parts)
    {
        int segments = points.Length - 1;
        for (int part = 0; part < parts; part++)
            yield return points[(segments * part / parts)..(segments * (part + 1) / parts + 1)];
    }

    private void Open(int from, int to, bool isOpen)
    {
        if (_isOpen.TryAdd((from, to), isOpen))
            _neighbours[from].Add(to);
        else
            _isOpen[(from, to)] |= isOpen;
    }

    private Direction DirectionOf(int[] points) => DirectionOf(points[0], points[1]);

    private Direction DirectionOf(int from, int to) =>
        (_isOpen[(from, to)] ? Direction.Forward : Direction.None)
        | (_isOpen[(to, from)] ? Direction.Backward : Direction.None);

    private bool IsSite(int point) =>
        _kept.Contains(point)
        || _neighbours[point] is not [int before, int after]
        || DirectionOf(before, point) != DirectionOf(point, after);

    private List<int[]> WholeStretches()
    {
        List<int[]> stretches = [];
        HashSet<(int, int)> walked = [];
        // What is left once every site has had its turn are rings without one, which begin at their first point.
        foreach (int start in Enumerable.Range(0, _positions.Count).OrderBy(point => !IsSite(point)))
        {
            foreach (int next in _neighbours[start])
            {
                if (!walked.Contains((start, next)))
                    stretches.Add(Walk(start, next, walked));
            }
        }
        return stretches;
    }

    private int[] Walk(int start, int next, HashSet<(int, int)> walked)
    {
        List<int> points = [start];
        while (true)
        {
            int previous = points[^1];
            walked.Add((previous, next));
            walked.Add((next, previous));
            points.Add(next);
            if (next == start || IsSite(next))
                return [.. points];
            next = _neighbours[next][0] == previous ? _neighbours[next][1] : _neighbours[next][0];
        }
    }
}
