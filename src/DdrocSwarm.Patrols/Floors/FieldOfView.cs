using System.Runtime.InteropServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Finds what is in sight of a cell, by shadow casting row by row. A cell is in sight if its centre is within range
/// and the line to it touches no obstacle, not even at a corner.
/// </summary>
internal sealed class FieldOfView
{
    // Obstacles grow by this part of a cell, so that rounding never lets a line slip past a corner or beyond the range.
    private const double Tolerance = 1e-6;
    private const double HalfCell = 0.5 - Tolerance;

    private readonly OccupancyGrid _grid;

    // For each distance in rows, how many columns to either side are within range.
    private readonly int[] _halfWidths;
    private readonly List<CellRun> _runs = [];
    private List<Beam> _beams = [];
    private List<Beam> _nextBeams = [];

    public FieldOfView(OccupancyGrid grid, double rangeCells)
    {
        _grid = grid;
        double range = Math.Min(rangeCells, grid.Width + grid.Height) - Tolerance;
        _halfWidths = new int[(int)range + 1];
        for (int rows = 0; rows < _halfWidths.Length; rows++)
            _halfWidths[rows] = (int)Math.Sqrt(range * range - (double)rows * rows);
    }

    /// <summary>How often a beam has crossed a row: a measure of time that is the same on any machine.</summary>
    public long Work { get; private set; }

    private ReadOnlySpan<byte> Cells => MemoryMarshal.AsBytes<Occupancy>(_grid.Cells.AsSpan());

    /// <summary>The cells in sight of a free cell, each once. They are valid until the next call.</summary>
    public ReadOnlySpan<CellRun> From(int eye)
    {
        int left = Cells[..eye].LastIndexOfAnyExcept((byte)Occupancy.Free) + 1 - eye;
        int right = Cells[eye..].IndexOfAnyExcept((byte)Occupancy.Free) - 1;
        _runs.Clear();
        AddRun(eye, left, right, _halfWidths[0]);
        Beam whole = new((left - HalfCell) / 0.5, (right + HalfCell) / 0.5);
        Sweep(eye, whole, _grid.Stride);
        Sweep(eye, whole, -_grid.Stride);
        return CollectionsMarshal.AsSpan(_runs);
    }

    // No beam passes the grid's border, so the sweep ends there at the latest.
    private void Sweep(int eye, Beam whole, int rowStep)
    {
        int column = _grid.ColumnOf(eye);
        _beams.Clear();
        _beams.Add(whole);
        for (int rows = 1; rows < _halfWidths.Length && _beams.Count > 0; rows++)
        {
            int reach = _halfWidths[rows - 1] + 1;
            int leftmost = Math.Max(-reach, -column);
            int rightmost = Math.Min(reach, _grid.Width - 1 - column);
            Work += _beams.Count;
            _nextBeams.Clear();
            foreach (Beam beam in _beams)
                CrossRow(beam, rows, eye + rows * rowStep, leftmost, rightmost);
            (_beams, _nextBeams) = (_nextBeams, _beams);
        }
    }

    // Splits a beam among the gaps between the row's obstacles. Columns count from the middle, in line with the eye.
    private void CrossRow(Beam beam, int rows, int middle, int leftmost, int rightmost)
    {
        double near = rows - 0.5;
        double far = rows + 0.5;
        int left = Math.Max(leftmost, (int)Math.Floor(beam.Left * (beam.Left < 0 ? far : near)));
        int last = Math.Min(rightmost, (int)Math.Ceiling(beam.Right * (beam.Right > 0 ? far : near)));
        while (left <= last)
        {
            int blocked = Cells.Slice(middle + left, last - left + 1).IndexOf((byte)Occupancy.Free);
            if (blocked < 0)
                return;
            left += blocked;
            int free = Cells.Slice(middle + left, last - left + 1).IndexOfAnyExcept((byte)Occupancy.Free);
            int right = free < 0 ? last : left + free - 1;

            Beam entering = beam.Through(left, right, near);
            int firstSeen = Math.Max(left, (int)Math.Ceiling(entering.Left * rows));
            int lastSeen = Math.Min(right, (int)Math.Floor(entering.Right * rows));
            AddRun(middle, firstSeen, lastSeen, _halfWidths[rows]);
            Beam leaving = entering.Through(left, right, far);
            if (leaving.Left < leaving.Right)
                _nextBeams.Add(leaving);
            left = right + 2;
        }
    }

    private void AddRun(int middle, int left, int right, int halfWidth)
    {
        int first = Math.Max(left, -halfWidth);
        int last = Math.Min(right, halfWidth);
        if (first <= last)
            _runs.Add(new CellRun(middle + first, last - first + 1));
    }

    /// <summary>The lines of sight between two slopes, in columns for each row.</summary>
    private readonly record struct Beam(double Left, double Right)
    {
        /// <summary>The part of the beam that lies within the given columns at a distance in rows.</summary>
        public Beam Through(int left, int right, double rows) => new(
            double.MaxNative(Left, (left - HalfCell) / rows),
            double.MinNative(Right, (right + HalfCell) / rows));
    }
}
