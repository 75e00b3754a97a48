namespace DdrocSwarm.Formats;

/// <summary>Which column of an edge list holds what. A column that is not there is −1.</summary>
internal sealed class EdgeListColumns
{
    private static readonly string[] ReversePrefixes = ["reverse", "rev", "back", "r"];

    private readonly Table _table;
    private readonly Row _header;

    public EdgeListColumns(Table table, ICollection<string> notes)
    {
        _table = table;
        _header = table.Header!;
        From = table.Column(LinkColumns.From);
        To = table.Column(LinkColumns.To);
        (int Column, SizeHeading Heading)[] sizes = FindSizes();
        if (sizes.Length > 0)
        {
            Size = sizes[0].Column;
            table.RequireUniqueHeading(Size);
            Errors.At(() => table.File.Line(_header.Line), sizes[0].Heading.RequireScale);
            SizeHeading = WithUnitOfTitle(sizes[0].Heading, notes);
        }
        Cost = sizes.Select(size => size.Column).FirstOrDefault(column => ReverseOf(column) >= 0, -1);
        ReverseCost = Cost < 0 ? -1 : ReverseOf(Cost);
        (Direction, DirectionHeading) = FindDirection();
        int[] planar = FindCoordinates("x", "y");
        Geographic = planar.Length == 0;
        Coordinates = Geographic ? FindCoordinates("lon", "lat") : planar;
    }

    public int From { get; }

    public int To { get; }

    public int Size { get; } = -1;

    /// <summary>What the sizes are; null for a map in steps.</summary>
    public SizeHeading? SizeHeading { get; }

    /// <summary>A size that has a <see cref="ReverseCost"/> beside it, as in pgRouting. Often it is the size.</summary>
    public int Cost { get; }

    public int ReverseCost { get; }

    public int Direction { get; }

    public DirectionHeading? DirectionHeading { get; }

    /// <summary>East and north of the first end, then of the second; or none.</summary>
    public int[] Coordinates { get; }

    public bool Geographic { get; }

    public IEnumerable<string> UnusedHeadings
    {
        get
        {
            int[] used = [From, To, Size, Cost, ReverseCost, Direction, .. Coordinates];
            return _header.Cells.Where((_, column) => !used.Contains(column));
        }
    }

    // The columns of times, lengths and weights that hold something, the best first.
    private (int Column, SizeHeading Heading)[] FindSizes()
    {
        List<(int Column, SizeHeading Heading)> sizes = [];
        foreach ((int column, string cell) in _header.Cells.Index())
        {
            if (SizeHeading.Of(cell) is { } heading && _table.Rows.Any(row => row[column] is not ("" or "NA")))
                sizes.Add((column, heading));
        }
        return [.. sizes.OrderBy(size => size.Heading.Rank)];
    }

    private SizeHeading WithUnitOfTitle(SizeHeading heading, ICollection<string> notes)
    {
        bool isAssumed = !_table.Sample.Contains(_header);
        SizeHeading? title = SizeTitle.Of(_table.TitlesAbove(isAssumed ? _header.Line + 1 : _header.Line));
        if (heading.HasUnit || title is not { HasUnit: true })
            return heading;
        if (heading.NamesMeasure && heading.Measure != title.Measure)
        {
            notes.Add($"The unit in {Spelling.Quote(title.Written)} does not fit the column "
                + $"{Spelling.Quote(heading.Written)}, and was not used.");
            return heading;
        }
        notes.Add(title.TitleNote);
        return title;
    }

    private int ReverseOf(int column)
    {
        string key = Heading.Of(_header[column]).Key;
        return _table.Column([.. ReversePrefixes.Select(prefix => prefix + key), key + "reverse", key + "back"]);
    }

    private (int Column, DirectionHeading? Heading) FindDirection()
    {
        List<(int Column, DirectionHeading Heading)> found = [];
        foreach ((int column, string cell) in _header.Cells.Index())
        {
            if (DirectionHeading.Of(cell) is { } heading && heading.Fits(_table.Rows.Select(row => row[column])))
                found.Add((column, heading));
        }
        if (found.Count == 0)
            return (-1, null);
        (int Column, DirectionHeading Heading) best = found.MinBy(direction => direction.Heading.Rank);
        // osm2pgrouting says the same under one_way and oneway.
        if (!(_header.Cells.Contains("one_way") && _header.Cells.Contains("oneway") && ReverseCost >= 0))
            _table.RequireUniqueHeading(best.Column);
        return best;
    }

    private int[] FindCoordinates(string east, string north)
    {
        int[] columns = [AtStart(east), AtStart(north), AtEnd(east), AtEnd(north)];
        return columns.Contains(-1) ? [] : columns;

        int AtStart(string axis) => _table.Column(["from" + axis, "source" + axis, axis + "1", "start" + axis]);

        int AtEnd(string axis) => _table.Column(["to" + axis, "target" + axis, axis + "2", "end" + axis]);
    }
}
