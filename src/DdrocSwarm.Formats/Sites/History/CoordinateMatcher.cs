using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Matches incidents with the sites nearest to them, and accounts for those that are off the map.</summary>
internal sealed class CoordinateMatcher
{
    /// <summary>Satellite fixes and geocoded addresses can be this many metres off, however fine the map is.</summary>
    private const double GeographicError = 50;

    private readonly SiteMap _map;
    private readonly MapFrame _frame;
    private readonly InputFile _file;
    private readonly ICollection<string> _notes;
    private readonly Func<Row, Position?> _positionOf;
    private readonly Dictionary<string, KdTree> _sitesByLevel;
    private readonly int _levelColumn;
    private readonly double _maxDistance;

    private readonly List<double> _matchedDistances = [];
    private readonly Group _matched = new();
    private readonly Group _tooFar = new();
    private readonly Group _unplaced = new();
    private bool _fitsWhenSwapped;

    public CoordinateMatcher(SiteMap map, CoordinateColumns columns, double? maxDistance, ICollection<string> notes)
    {
        _map = map;
        _frame = MapFrame.Of(map, columns);
        _file = columns.Table.File;
        _notes = notes;
        _positionOf = columns.CreateReader(_frame.InDegrees, notes);
        _levelColumn = map.Levels.Distinct().Count() > 1 ? columns.Level : -1;
        _sitesByLevel = Enumerable.Range(0, map.Count)
            .GroupBy(site => _levelColumn < 0 ? "" : Spelling.Loose(map.Levels[site]))
            .ToDictionary(level => level.Key, TreeOf);
        _maxDistance = maxDistance ?? DefaultMaxDistance();
        Columns = [columns.X, columns.Y, _levelColumn];
    }

    /// <summary>The columns that say where an incident was.</summary>
    public int[] Columns { get; }

    public bool IsUsed => _matched.Rows + _tooFar.Rows + _unplaced.Rows > 0;

    /// <summary>The nearest site, or null for a row that <see cref="Report"/> will account for.</summary>
    public int? Match(Row row, double count)
    {
        if (_positionOf(row) is not { } position
            || !_sitesByLevel.TryGetValue(Spelling.Loose(row[_levelColumn]), out KdTree? sites))
        {
            _unplaced.Add(row.Line, count);
            return null;
        }
        if (!_frame.Holds(position))
        {
            _unplaced.Add(row.Line, count);
            TrySwapped(position, sites);
            return null;
        }
        (int site, double distance) = Nearest(position, sites);
        if (distance > _maxDistance)
        {
            _tooFar.Add(row.Line, count, site, distance);
            TrySwapped(position, sites);
            return null;
        }
        _matched.Add(row.Line, count, site, distance);
        _matchedDistances.Add(distance);
        return site;
    }

    /// <summary>Notes the distances, and refuses incidents off the map unless they may be left out.</summary>
    public void Report(bool skipOffMap, bool anyOnMap)
    {
        if (_tooFar.Rows + _unplaced.Rows > 0)
        {
            if (!skipOffMap)
            {
                int line = _tooFar.Rows > 0 ? _tooFar.FirstLine : _unplaced.FirstLine;
                throw _file.Error(line, $"The history has {DescribeOffMap()}.", Remedy(anyOnMap));
            }
            _notes.Add($"Left out of {_file.ShortName}: {DescribeOffMap()}.");
        }
        if (_matched.Rows == 0)
            return;
        _matchedDistances.Sort();
        double median = (_matchedDistances[(_matched.Rows - 1) / 2] + _matchedDistances[_matched.Rows / 2]) / 2;
        _notes.Add($"Matched {_matched.Incidents} of {_file.ShortName} to the nearest site by coordinates. "
            + $"The median distance is {Length(median)}; {DescribeFarthest(_matched)}.");
        if (_frame.InDegrees && !_map.Geographic)
            _notes.Add("The map's x and y were taken as longitude and latitude for that.");
    }

    private static string Length(double metres) => metres switch
    {
        < 10 => Text.Of($"{metres:0.#} m"),
        < 10_000 => Text.Of($"{metres:N0} m"),
        _ => Text.Of($"{metres / 1_000:N0} km"),
    };

    private KdTree TreeOf(IEnumerable<int> sites) =>
        new(sites.Select(site => (_frame.ToPoint(_map.Positions[site]), site)));

    // Whatever happens along a link is within half its length of a site. The other half is for what lies beside it.
    private double DefaultMaxDistance()
    {
        IEnumerable<double> lengths =
            _map.Links.Select(link => _frame.Distance(_map.Positions[link.From], _map.Positions[link.To]));
        return Math.Max(lengths.DefaultIfEmpty().Max(), _frame.InDegrees ? GeographicError : 0);
    }

    private (int Site, double Distance) Nearest(Position position, KdTree sites)
    {
        int site = sites.Nearest(_frame.ToPoint(position));
        return (site, _frame.Distance(position, _map.Positions[site]));
    }

    // The first row off the map is enough to show it.
    private void TrySwapped(Position position, KdTree sites)
    {
        Position swapped = new(position.Y, position.X);
        if (_tooFar.Rows + _unplaced.Rows == 1 && _frame.Holds(swapped))
            _fitsWhenSwapped = Nearest(swapped, sites).Distance <= _maxDistance;
    }

    private string DescribeOffMap()
    {
        List<string> parts = [];
        if (_tooFar.Rows > 0)
        {
            string limit = Length(_maxDistance);
            parts.Add($"{_tooFar.Incidents} more than {limit} from the nearest site ({DescribeFarthest(_tooFar)})");
        }
        if (_unplaced.Rows > 0)
        {
            string kind = _frame.InDegrees ? "latitude and longitude" : "coordinates";
            string level = _levelColumn < 0 ? "" : $" on one of the levels {Text.Some(_map.Levels.Distinct())}";
            string first = Text.Of($"the first on line {_unplaced.FirstLine}");
            parts.Add($"{_unplaced.Incidents} without a known site or valid {kind}{level} ({first})");
        }
        return string.Join(", and ", parts);
    }

    private string DescribeFarthest(Group group)
    {
        (int line, int site, double distance) = group.Farthest;
        return Text.Of($"the farthest, on line {line}, is {Length(distance)} from '{_map.Sites[site]}'");
    }

    private string Remedy(bool anyOnMap)
    {
        if (anyOnMap)
        {
            string widen = _tooFar.Rows > 0 ? " To count those that are too far, raise --match-distance." : "";
            return $"Correct them, or leave them out with --skip-unknown.{widen}";
        }
        return _fitsWhenSwapped
            ? "The two coordinates seem to be swapped: exchange them, or their headings."
            : "Check that the history is for this map and in its frame, or raise --match-distance.";
    }

    /// <summary>The rows that met one fate.</summary>
    private sealed class Group
    {
        private double _incidents;

        public int Rows { get; private set; }

        public int FirstLine { get; private set; }

        public (int Line, int Site, double Distance) Farthest { get; private set; }

        public string Incidents => Spelling.Count((long)_incidents, "incident");

        public void Add(int line, double count, int site = 0, double distance = 0)
        {
            if (Rows == 0)
                FirstLine = line;
            if (Rows == 0 || distance > Farthest.Distance)
                Farthest = (line, site, distance);
            Rows++;
            _incidents += count;
        }
    }
}
