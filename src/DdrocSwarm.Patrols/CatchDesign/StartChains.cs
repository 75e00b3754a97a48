using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The chains that searches start from: a state for each place of one or two tours, and noise on the other moves.
/// A tour beside its own reverse is the most fruitful, since a robot that may go round either way is hard to time.
/// </summary>
internal sealed class StartChains
{
    /// <summary>With more links a site than this, a state for each link would be too many.</summary>
    private const int SparseDegree = 6;

    /// <summary>A start's tour need not be the very best, and lesser ones add variety.</summary>
    private const double TourEffort = 0.125;

    /// <summary>So little noise leaves only the moves that a floor or visit shares need.</summary>
    private const double Trace = 1e-9;

    /// <summary>
    /// The starts take these in turn. At a noise of 1 the other moves weigh about as much as the tour.
    /// </summary>
    private static readonly (SecondTour Second, double Noise)[] Recipes =
    [
        (SecondTour.Reversed, 0.3),
        (SecondTour.Same, 0.3),
        (SecondTour.Reversed, 0.08),
        (SecondTour.Other, 0.3),
        (SecondTour.Reversed, 3),
        (SecondTour.Same, 10),
        (SecondTour.Reversed, 0.3),
        (SecondTour.None, 0.3),
    ];

    private readonly CatchProblem _problem;
    private readonly SiteMap _map;
    private readonly RequiredTours _tours;
    private readonly Tour _shortest;

    /// <summary>Where the weights are uneven, a loop that passes busy sites more often.</summary>
    private readonly Tour _quickest;

    public StartChains(CatchProblem problem, double effort, ComputeThreadPool pool)
    {
        _problem = problem;
        _map = problem.Rules.Map;
        _tours = new RequiredTours(_map, problem.RequiredSites, pool);
        _shortest = _tours.Find(new RandomStream(problem.Seed, 0, 0), effort: 1);
        bool isEven = problem.RequiredSites.DistinctBy(site => problem.Ball.Nominal[site]).Count() == 1;
        _quickest = isEven ? _shortest : _tours.FavouringBusySites(_shortest, problem.Ball, problem.Seed, effort / 2);
    }

    private enum SecondTour
    {
        None,
        Same,
        Reversed,
        Other,
    }

    /// <summary>The shortest tour and the quickest loop, as nearly as the rules allow.</summary>
    public IEnumerable<WorkingChain> Plain() => ((Tour[])[_shortest, _quickest]).Distinct().Select(WithoutNoise);

    private WorkingChain WithoutNoise(Tour tour)
    {
        WorkingChain chain = Around([tour], Trace, new RandomStream(_problem.Seed, 1));
        return _problem.Zone.Shares is null ? ChainPruning.WithoutRareMoves(chain, Math.Sqrt(Trace), _problem) : chain;
    }

    public WorkingChain Noisy(int index)
    {
        (SecondTour second, double noise) = Recipes[index % Recipes.Length];
        bool favoursBusySites = _quickest != _shortest && _problem.Target is not null && index % 3 == 1;
        Tour tour = favoursBusySites ? _quickest : TourFor(index, 0);
        Tour[] tours = (_problem.Rules.MaySplit ? second : SecondTour.None) switch
        {
            SecondTour.None => [tour],
            SecondTour.Same => [tour, tour],
            SecondTour.Reversed when Reversed(tour) is { } back => [tour, back],
            _ => [tour, TourFor(index, 1)],
        };
        return Around(tours, noise, new RandomStream(_problem.Seed, 1, index));
    }

    private Tour TourFor(int index, int which) =>
        _tours.Find(new RandomStream(_problem.Seed, 0, index, which), TourEffort);

    private static Tour? Reversed(Tour tour)
    {
        Tour back = tour with { Sites = [.. tour.Sites.Reverse()] };
        return back.Links().Contains(-1) ? null : back;
    }

    private WorkingChain Around(Tour[] tours, double noise, RandomStream random)
    {
        MoveRules rules = _problem.Rules;
        List<Link> arrivals = [];
        List<Move> moves = [];
        foreach (Tour tour in tours)
        {
            int first = arrivals.Count;
            arrivals.AddRange(tour.Links().Select(link => tour.Map.Links[link]));
            for (int state = first; state < arrivals.Count; state++)
            {
                int next = state + 1 < arrivals.Count ? state + 1 : first;
                moves.Add(new Move(state, next, 1, arrivals[next].Time));
            }
        }

        // On a sparse map every link gets a state and the noise respects the heading, which leaves far fewer moves.
        bool hasHeading = rules.KeepsHeading || _map.Links.Length <= SparseDegree * _map.Count;
        if (hasHeading)
            arrivals.AddRange([.. _map.Links.Except(arrivals)]);
        MemoryState[] states = [.. arrivals.Select(link => StateAfter(link, hasHeading))];
        // Elsewhere a stay seldom helps, and where it does the search adds it.
        bool needsStays = _problem.Zone.Shares is not null || _problem.Strikes is [{ Watch: WatchKind.Arrival }, ..];
        moves.AddRange(Noise(needsStays ? rules : rules with { Stay = null }, states, noise, random));
        return Trimmed([.. arrivals.Select(link => StateAfter(link, rules.KeepsHeading))], [.. moves]);
    }

    private static MemoryState StateAfter(Link link, bool hasHeading) =>
        new(link.To, hasHeading ? link.From : MemoryState.Anywhere);

    private static List<Move> Noise(MoveRules rules, MemoryState[] states, double noise, RandomStream random)
    {
        ILookup<int, int> statesAt = Enumerable.Range(0, states.Length).ToLookup(state => states[state].Site);
        List<Move> moves = [];
        for (int state = 0; state < states.Length; state++)
        {
            Move[] allowed = [.. rules.Allowed(states, state, statesAt)];
            foreach (Move move in allowed)
                moves.Add(move with { Probability = noise * random.NextExponential() / Math.Sqrt(allowed.Length) });
        }
        return moves;
    }

    // Keeps the states that the first tour can reach and return from, and no more at a site than the rules allow.
    private WorkingChain Trimmed(MemoryState[] states, Move[] moves)
    {
        int[] component = Components.Label(states.Length, moves.Select(move => (move.From, move.To)));
        int most = _problem.Rules.MostStates ?? int.MaxValue;
        List<int>[] numbersAt = [.. _map.Sites.Select(_ => new List<int>())];
        int[] numbers = new int[states.Length];
        int count = 0;
        for (int state = 0; state < states.Length; state++)
        {
            List<int> here = numbersAt[states[state].Site];
            if (component[state] != component[0])
            {
                numbers[state] = -1;
                continue;
            }
            numbers[state] = here.Count < most ? count++ : here[^most];
            here.Add(numbers[state]);
        }
        return WorkingChain.Renumbered(states, moves, numbers);
    }
}
