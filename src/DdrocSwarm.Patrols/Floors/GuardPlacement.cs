namespace DdrocSwarm.Patrols;

/// <summary>
/// Chooses few cells from which nearly all the reachable floor is in sight: a greedy set cover, with hill climbing.
/// Every cell of the floor is counted, and nothing is random.
/// </summary>
internal sealed class GuardPlacement
{
    /// <summary>The share of the reachable floor that is always in sight. The rest would take many sites.</summary>
    public const double SeenShare = 0.99;

    // Candidates are this close, so that one is near every good place, and hill climbing does the rest.
    private const double CandidatesPerRange = 4;
    private const double MaxSpacingMetres = 1.5;
    private const int MinSpacingCells = 2;
    private const int StepShrinkage = 3;
    private const int ThinningRounds = 2;

    // Specks split a view into hundreds of beams. So that a noisy floor takes no longer than a few seconds, each stage
    // has this much of FieldOfView.Work: past it guards stay where they are, and there are fewer candidates.
    private const long WorkPerStage = 5_000_000;
    private const int ViewsPerCandidate = 4;
    private const int FewestCandidates = 16;

    // Spreading the sites out before each is added closes gaps that would otherwise get a site of their own.
    private static readonly double[] Stages = [0.85, 0.92, 0.955, 0.975, 0.985, SeenShare];

    private readonly ClearanceMap _clearance;
    private readonly OccupancyGrid _grid;
    private readonly bool[] _reachable;
    private readonly FieldOfView _view;
    private readonly Coverage _coverage;
    private readonly int _spacing;
    private readonly List<int> _guards = [];
    private long _workAllowed;

    private GuardPlacement(ClearanceMap clearance, bool[] reachable, double rangeCells)
    {
        _clearance = clearance;
        _grid = clearance.Grid;
        _reachable = reachable;
        _view = new FieldOfView(_grid, rangeCells);
        _coverage = new Coverage(reachable);
        double spacing = Math.Min(rangeCells / CandidatesPerRange, MaxSpacingMetres / _grid.Frame.Resolution);
        _spacing = Math.Max(MinSpacingCells, (int)spacing);
    }

    /// <summary>The guards' cells, all different.</summary>
    public static List<int> Choose(
        ClearanceMap clearance, bool[] reachable, double rangeCells, IProgress<PlanProgress>? progress)
    {
        ProgressCounter stages = new(progress, "placing sites", Stages.Length + ThinningRounds);
        GuardPlacement placement = new(clearance, reachable, rangeCells);
        foreach (double share in Stages)
        {
            placement.AddUntil(share);
            placement.Spread();
            stages.Add();
        }
        for (int round = 0; round < ThinningRounds && placement.RemoveSpare(); round++)
        {
            placement.Spread();
            stages.Add();
        }
        placement.RemoveSpare();
        return placement._guards;
    }

    private int UnseenAllowed(double share) => (int)((1 - share) * _coverage.FloorCells);

    // Lazy greedy: a gain can only fall as guards are added, so only the best candidate's needs to be found again.
    private void AddUntil(double share)
    {
        PriorityQueue<int, (int NegatedGain, int Cell)> candidates = new();
        while (_coverage.UnseenCells > UnseenAllowed(share))
        {
            if (candidates.Count == 0)
            {
                foreach (int candidate in Affordable(UnseenCandidates()))
                    candidates.Enqueue(candidate, (int.MinValue, candidate));
            }
            int cell = candidates.Dequeue();
            ReadOnlySpan<CellRun> view = _view.From(cell);
            int gain = _coverage.Gain(view);
            if (gain == 0)
                continue;
            if (candidates.TryPeek(out _, out (int NegatedGain, int Cell) next) && gain < -(long)next.NegatedGain)
            {
                candidates.Enqueue(cell, (-gain, cell));
                continue;
            }
            _coverage.Add(view);
            _guards.Add(cell);
        }
    }

    // The unseen cell with the most room in each square block of the grid.
    private int[] UnseenCandidates()
    {
        int blocksAcross = _grid.Width / _spacing + 1;
        int[] best = new int[blocksAcross * (_grid.Height / _spacing + 1)];
        for (int cell = 0; cell < _reachable.Length; cell++)
        {
            if (!_coverage.IsUnseen(cell))
                continue;
            int block = _grid.RowOf(cell) / _spacing * blocksAcross + _grid.ColumnOf(cell) / _spacing;
            if (_clearance[cell] > _clearance[best[block]])
                best[block] = cell;
        }
        return Array.FindAll(best, cell => cell != 0);
    }

    private IEnumerable<int> Affordable(int[] candidates)
    {
        long workBefore = _view.Work;
        foreach (int probe in EvenlyChosen(candidates, FewestCandidates))
            _view.From(probe);
        long workPerView = 1 + (_view.Work - workBefore) / FewestCandidates;
        return EvenlyChosen(candidates, Math.Max(FewestCandidates, WorkPerStage / (ViewsPerCandidate * workPerView)));
    }

    private static IEnumerable<int> EvenlyChosen(int[] cells, long most)
    {
        int count = (int)Math.Min(cells.Length, most);
        return Enumerable.Range(0, count).Select(index => cells[(long)index * cells.Length / count]);
    }

    private void Spread()
    {
        _workAllowed += WorkPerStage;
        for (int distance = _spacing; distance > 0; distance /= StepShrinkage)
        {
            for (int guard = 0; guard < _guards.Count && _view.Work < _workAllowed; guard++)
                _guards[guard] = Climb(_guards[guard], distance);
        }
    }

    // Moves a guard to where it alone sees the most, among the cells at a distance that have no less room.
    private int Climb(int guard, int distance)
    {
        int best = guard;
        int bestGain = _coverage.Remove(_view.From(guard));
        foreach (GridStep step in GridStep.All)
        {
            if (_grid.Shifted(guard, step, distance) is not int cell || !_reachable[cell])
                continue;
            if (_clearance[cell] < _clearance.Capped(guard))
                continue;
            int gain = _coverage.Gain(_view.From(cell));
            bool hasMoreRoom = _clearance[cell] > _clearance[best];
            if (gain > bestGain || (gain == bestGain && hasMoreRoom))
            {
                best = cell;
                bestGain = gain;
            }
        }
        _coverage.Add(_view.From(best));
        return best;
    }

    // Removes the guards that the goal can do without, the least useful first, and says whether there were any.
    private bool RemoveSpare()
    {
        int before = _guards.Count;
        int[] byLoss = [.. _guards.OrderBy(guard => _coverage.Loss(_view.From(guard)))];
        foreach (int guard in byLoss)
        {
            ReadOnlySpan<CellRun> view = _view.From(guard);
            if (_coverage.UnseenCells + _coverage.Loss(view) <= UnseenAllowed(SeenShare))
            {
                _coverage.Remove(view);
                _guards.Remove(guard);
            }
        }
        return _guards.Count < before;
    }
}
