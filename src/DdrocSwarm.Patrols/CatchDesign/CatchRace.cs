using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The best chain found for one zone, by successive halving: many starts grow side by side, and the worse half drop
/// out until two are left to be refined and proved. The work depends on the zone and the effort, never on the clock.
/// </summary>
internal sealed class CatchRace
{
    private const int Finalists = 2;
    private const int RankDigits = 6;
    private const int MostStarts = 32;

    // The work for n sites is this factor times n to this power, in about nanoseconds of one thread.
    private const double WorkFactor = 5.5e7;
    private const double WorkExponent = 1.5;
    private const double MostWork = 8e10;

    // How the work is divided.
    private const double OpeningShare = 0.25;
    private const double HalvingShare = 0.35;
    private const double RefiningShare = 0.2;
    private const double FinishingShare = 0.2;

    /// <summary>The part of the opening's share that the progress report allots to the first starts.</summary>
    private const double ProbingShare = 0.05;

    /// <summary>Where a fixed loop already meets the target, a search seldom gains much.</summary>
    private const double EffortBesideLoop = 0.15;

    /// <summary>With no states to add, a search settles in fewer rounds.</summary>
    private const double EffortWithoutMemory = 0.2;

    /// <summary>About 500 sites and an attack of most of a lap. Past it the ticks that fit are too coarse.</summary>
    private const double MostSweepSize = 7e5;

    private readonly CatchProblem _problem;
    private readonly ComputeThreadPool _pool;
    private readonly ITaskRunner _runner;
    private readonly StartChains _starts;
    private readonly ProvedChain? _plain;
    private readonly double _work;
    private CatchStart[] _running = [];
    private Action _progress = () => { };
    private bool _isFinished;

    public CatchRace(CatchProblem problem, double effort, ComputeThreadPool pool, ITaskRunner runner)
    {
        _problem = problem;
        _pool = pool;
        _runner = runner;
        _starts = new StartChains(problem, effort, pool);
        _plain = Best(_starts.Plain().Select(chain => problem.Prove(chain, pool)));
        _work = effort * Math.Min(WorkFactor * Math.Pow(problem.Zone.Map.Count, WorkExponent), MostWork);
        if (_plain?.Score.Chance == 1 && problem.Rules.Randomness == 0)
            _work *= EffortBesideLoop;
        if (!problem.Rules.MaySplit)
            _work *= EffortWithoutMemory;
    }

    /// <summary>The figures of the leading chain, not yet proved.</summary>
    public CatchScore Estimate => _running.MinBy(start => start.Merit)?.Estimate ?? _plain?.Score ?? default;

    /// <summary>About what share of the work is done.</summary>
    public double Done { get; private set; }

    public ProvedChain Run(Action progress)
    {
        _progress = progress;
        if (NeedsSearch())
            Race();
        // A team keeps the race of every zone until all are done, so their buffers would add up.
        _problem.Buffers.Clear();
        Done = 1;
        _isFinished = true;
        MoveRules rules = _problem.Rules;
        return BestSoFar() ?? throw ChainFamilies.NoneFound(rules.Kind, rules.Randomness, _problem.Zone);
    }

    /// <summary>The best chain proved. After an interruption the leaders are proved as of their last round.</summary>
    public ProvedChain? BestSoFar()
    {
        List<ProvedChain?> chains = [_plain];
        foreach (CatchStart start in _running.OrderBy(start => start.Merit).Take(Finalists))
            chains.Add(start.Proved ?? (_isFinished ? null : _problem.Prove(start.Best, ComputeThreadPool.Serial)));
        return Best(chains);
    }

    // Of near-equals the first wins, which is the simplest.
    private ProvedChain? Best(IEnumerable<ProvedChain?> chains) =>
        chains.OfType<ProvedChain>().MinBy(chain => Math.Round(chain.Score.Rank(_problem.Target), RankDigits));

    private bool NeedsSearch()
    {
        if (_problem.Strikes.Length == 0)
            return _plain is null || _problem.ChanceWithoutStrikes > 0;
        bool isCertain = _plain?.Score.Chance == 1;
        if (isCertain && _problem.Target is (null or 1))
            return false;
        bool isAffordable = _problem.SweepSize <= MostSweepSize;
        if (!isAffordable && !isCertain)
            throw TooLarge();
        return isAffordable;
    }

    private InputException TooLarge() => new(
        Text.Of($"A design against the intruder would take hours on {_problem.Zone.Map.Count:N0} sites ")
            + "with so long an attack.",
        "Give more robots a zone each and shorten the attack, or use --watch without --catch to prove the chance of a "
            + "heading patrol.");

    private void Race()
    {
        _progress();
        Open();
        int halvings = Math.Max((int)Math.Ceiling(Math.Log2((double)_running.Length / Finalists)), 1);
        for (int halving = 0; halving < halvings; halving++)
        {
            Advance(CatchRound.Growing, HalvingShare / halvings);
            int survivors = Math.Max((_running.Length + 1) / 2, Finalists);
            _running = [.. _running.OrderBy(start => start.Merit).Take(survivors)];
        }
        Advance(CatchRound.Refining, RefiningShare);
        Advance(CatchRound.Finishing, FinishingShare);
    }

    // The first starts show what one costs, and so how many there is work for.
    private void Open()
    {
        double allowance = OpeningShare * _work;
        double mostWork = allowance / Finalists;
        AddStarts(Finalists);
        RunRound(CatchRound.Opening, first: 0, mostWork, ProbingShare);
        double spent = _running.Sum(start => start.Descent.Work);
        int pairs = (int)Math.Min(allowance / spent, MostStarts / Finalists);
        if (pairs > 1)
        {
            AddStarts((pairs - 1) * Finalists);
            RunRound(CatchRound.Opening, first: Finalists, mostWork, OpeningShare - ProbingShare);
        }
        Done = OpeningShare;
    }

    private void AddStarts(int count)
    {
        int first = _running.Length;
        DescentState fresh = ChainDescent.FirstState(_problem);
        CatchStart[] added = _pool.Map(
            count, k => new CatchStart(_starts.Noisy(first + k), new RandomStream(_problem.Seed, 2, first + k), fresh));
        _running = [.. _running, .. added];
    }

    private void Advance(CatchRound round, double share) =>
        RunRound(round, first: 0, share * _work / _running.Length, share);

    /// <summary>Takes the starts from the first on through a round, which is the given share of the race.</summary>
    private void RunRound(CatchRound round, int first, double workEach, double share)
    {
        double before = Done;
        CatchRoundTask[] tasks =
            [.. _running[first..].Select(start => new CatchRoundTask(_problem, start, round, workEach))];
        _runner.Run(tasks, _pool, ReportShare, onResult: (k, start) => _running[first + k] = start);
        Done = before + share;

        void ReportShare(double ofRound)
        {
            Done = before + ofRound * share;
            _progress();
        }
    }
}
