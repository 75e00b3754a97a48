using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a table with one link a row.</summary>
internal sealed class EdgeListReader
{
    /// <summary>The reverse cost that osm2po gives a one-way street.</summary>
    private const double ProhibitiveCost = 1_000_000;

    private readonly Table _table;
    private readonly MapInput _input;
    private readonly EdgeListColumns _columns;
    private readonly NumberReader _numbers;
    private readonly MapBuilder _builder;

    // The least size of the rows between two sites, kept only where nothing says which way they lead.
    private readonly Dictionary<(int From, int To), double> _assumedTwoWay = [];
    private int _closedByCost;

    private EdgeListReader(Table table, MapInput input)
    {
        _table = table;
        _input = input;
        _columns = new EdgeListColumns(table, input.Notes);
        _numbers = table.Numbers(input.Notes, [_columns.Size, _columns.ReverseCost, .. _columns.Coordinates]);
        _builder = new MapBuilder
        {
            Measure = _columns.SizeHeading?.Measure ?? Measure.Steps,
            Geographic = _columns.Geographic,
            SortsNumbers = true,
        };
    }

    public static MapBuilder Read(Table table, MapInput input)
    {
        table.NoteSkipped(input.Notes);
        EdgeListReader reader = new(table, input);
        foreach (Row row in table.Rows)
            Errors.At(() => table.File.Line(row.Line), () => reader.AddRow(row));
        reader.NoteAssumptions();
        return reader._builder;
    }

    private void AddRow(Row row)
    {
        _table.RequireFits(row);
        if (Numeral.IsMissing(row[_columns.From]) || Numeral.IsMissing(row[_columns.To]))
        {
            throw new InputException(
                $"The row {_table.Quote(row)} does not name both ends of a link.", "Complete it, or remove it.");
        }
        int from = _builder.Site(row[_columns.From]);
        int to = _builder.Site(row[_columns.To]);
        if (_columns.ReverseCost >= 0)
            AddEachWay(row, from, to);
        else
            AddLink(row, from, to);
        if (_columns.Coordinates is [int fromEast, int fromNorth, int toEast, int toNorth])
        {
            Place(from, row, fromEast, fromNorth);
            Place(to, row, toEast, toNorth);
        }
    }

    private void AddLink(Row row, int from, int to)
    {
        double size = ReadSize(row, _columns.Size);
        Direction direction = StatedDirection(row);
        if (direction == Direction.Both && _input.Options.Directed)
            direction = Direction.Forward;
        _builder.Link(from, to, size, direction);
        if (_columns.DirectionHeading is null && direction == Direction.Both && from != to)
            _assumedTwoWay[(from, to)] = Math.Min(size, _assumedTwoWay.GetValueOrDefault((from, to), size));
    }

    private void AddEachWay(Row row, int from, int to)
    {
        Direction direction = StatedDirection(row);
        int backwardSize = _columns.Size == _columns.Cost ? _columns.ReverseCost : _columns.Size;
        bool forwardIsOpen = IsOpen(row, _columns.Cost);
        bool backwardIsOpen = IsOpen(row, _columns.ReverseCost);
        _closedByCost += forwardIsOpen && backwardIsOpen ? 0 : 1;
        if (direction.HasFlag(Direction.Forward) && forwardIsOpen)
            _builder.Link(from, to, ReadSize(row, _columns.Size), twoWay: false);
        if (direction.HasFlag(Direction.Backward) && backwardIsOpen)
            _builder.Link(to, from, ReadSize(row, backwardSize), twoWay: false);
    }

    private Direction StatedDirection(Row row) =>
        _columns.DirectionHeading?.Read(row[_columns.Direction]) ?? Direction.Both;

    // In pgRouting a negative cost is no link.
    private static bool IsOpen(Row row, int cost) =>
        !MatrixCells.IsBlank(row[cost]) && !MatrixCells.IsNonFinite(row[cost]) && !row[cost].StartsWith('-')
        && Numeral.Invariant(row[cost]) != ProhibitiveCost;

    private double ReadSize(Row row, int column) => _columns.SizeHeading is { } heading
        ? heading.Read(row[column], number => _numbers.NotNegative(number, row.Line, heading.Noun))
        : 1;

    private void Place(int site, Row row, int east, int north)
    {
        if (row[east].Length > 0)
            _builder.Place(site, new Position(Coordinate(east), Coordinate(north)));

        double Coordinate(int column) => _numbers.Read(row[column], row.Line, "coordinate");
    }

    private void NoteAssumptions()
    {
        Row header = _table.Header!;
        UnusedData.Note("Columns", _columns.UnusedHeadings, _input, UnusedData.EffectOn(_builder.Measure));
        if (_columns.ReverseCost >= 0)
            NoteCosts(header);
        if (header[_columns.From] == "from_node_id" && _columns.SizeHeading is { Written: "length" })
            _input.Notes.Add("'length' was read as metres. GMNS often has miles or km: head it length_mi if so.");
        NoteLikelyDirected();
    }

    private void NoteCosts(Row header)
    {
        string cost = Spelling.Quote(header[_columns.Cost]);
        string reverse = Spelling.Quote(header[_columns.ReverseCost]);
        if (_closedByCost > 0)
        {
            _input.Notes.Add($"In {Spelling.Count(_closedByCost, "row")}, {cost} or {reverse} is negative, empty or "
                + "a million, so there is no link that way.");
        }
        if (_columns.Cost != _columns.Size)
        {
            _input.Notes.Add($"{cost} and {reverse} only decide which ways a link leads, and its size is "
                + $"{Spelling.Quote(header[_columns.Size])}. Remove that column to use them as times.");
        }
        if (_input.Options.Directed)
            _input.Notes.Add($"--directed has no effect, as {reverse} gives the way back.");
    }

    // Whoever lists some links both ways probably means each row to be one-way.
    private void NoteLikelyDirected()
    {
        int mirrored = 0;
        bool differs = false;
        foreach (((int from, int to), double size) in _assumedTwoWay)
        {
            bool isMirrored = _assumedTwoWay.TryGetValue((to, from), out double back);
            mirrored += isMirrored ? 1 : 0;
            differs |= !isMirrored || back != size;
        }
        if (mirrored > 0 && differs)
        {
            _input.Notes.Add(Text.Of($"Every row was read as two-way, though {mirrored:N0} of ")
                + Text.Of($"{_assumedTwoWay.Count:N0} are also listed the other way round. ")
                + "If each row is one direction, use --directed.");
        }
    }
}
