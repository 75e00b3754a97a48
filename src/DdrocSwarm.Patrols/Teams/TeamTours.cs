using System.Runtime.CompilerServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// One tour for each robot, which between them hold every stop, as doubly linked lists. Their cost is
/// Σ weight · lapᵖᵒʷᵉʳ. Changes can be kept or undone.
/// </summary>
internal sealed class TeamTours
{
    public const int None = -1;

    private readonly Trips _trips;
    private readonly double[] _weights;
    private readonly int _power;
    private readonly double[] _stretches;
    private readonly Stop[] _stops;
    private readonly Totals[] _tours;

    // Laps are measured in this unit, which keeps their powers near 1.
    private double _usualLap;

    // What each change replaced, since the changes were last kept.
    private readonly Stack<(int Index, Stop Before)> _stopChanges = [];
    private readonly Stack<(int Index, Totals Before)> _tourChanges = [];
    private double _keptCost;

    /// <param name="trips">The trips between stops, of which every site is one.</param>
    /// <param name="orders">The stops of each tour in turn. At least one tour has two.</param>
    /// <param name="weights">What each stop adds to the weight of its tour.</param>
    /// <param name="power">1 weighs the mean lap, and more the longest ones.</param>
    /// <param name="stretches">How many times as long as it is each tour's lap counts.</param>
    public TeamTours(Trips trips, int[][] orders, double[] weights, int power, double[] stretches)
    {
        _trips = trips;
        _weights = weights;
        _power = power;
        _stretches = stretches;
        _stops = new Stop[weights.Length];
        _tours = new Totals[orders.Length];
        foreach ((int tour, int[] order) in orders.Index())
        {
            foreach ((int place, int stop) in order.Index())
            {
                int next = order[(place + 1) % order.Length];
                _stops[stop].Tour = tour;
                Join(stop, next, trips.Time(stop, next));
            }
            double lap = trips.Length(order) + order.Sum(DwellAt);
            _tours[tour] = new Totals(order.Length, lap, order.Sum(stop => weights[stop]), Cost: 0);
        }
        _usualLap = _tours.Max(tour => tour.Lap);
        Rescale();
    }

    public double Cost { get; private set; }

    public double MeanTrip => _tours.Sum(tour => tour.Lap) / _stops.Length;

    /// <summary>The tour of a stop, or <see cref="None"/> while it is taken off.</summary>
    public int TourOf(int stop) => _stops[stop].Tour;

    public int Next(int stop) => _stops[stop].Next;

    public int Previous(int stop) => _stops[stop].Previous;

    public int StopsOn(int tour) => _tours[tour].Stops;

    /// <summary>Keeps the tours, and scales their cost so that a second more on a usual lap costs 1.</summary>
    public void Rescale()
    {
        double WeightedPower(Totals tour, int index) => tour.Weight * Power(_stretches[index] * tour.Lap / _usualLap);
        _usualLap *= Math.Pow(_tours.Select(WeightedPower).Average(), 1.0 / _power);
        for (int tour = 0; tour < _tours.Length; tour++)
            _tours[tour].Cost = CostOf(tour, _tours[tour].Lap, _tours[tour].Weight);
        Cost = _tours.Sum(tour => tour.Cost);
        Keep();
    }

    /// <summary>Takes some stops in a row off their tour, unless that would leave a trip to a far stop.</summary>
    public void Remove(int first, int count, List<int> removed)
    {
        (int tour, int before, _, _) = _stops[first];
        int after = first;
        for (int k = 0; k < count; k++)
            after = Next(after);
        float shortCut = before == after ? 0 : _trips.Table.TimeIfNear(before, after);
        if (float.IsInfinity(shortCut))
            return;

        double time = (double)shortCut - _stops[before].ToNext;
        double weight = 0;
        for (int stop = first; stop != after; stop = Next(stop))
        {
            time -= _stops[stop].ToNext + DwellAt(stop);
            weight -= _weights[stop];
            Changing(stop).Tour = None;
            removed.Add(stop);
        }
        Join(before, after, shortCut);
        AddTo(tour, -count, time, weight);
    }

    /// <summary>The travel that a stop adds if it is put in after another; infinite if a trip would be far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Detour(int stop, int before)
    {
        ref Stop at = ref _stops[before];
        return _trips.Table.TimeIfNear(before, stop) + _trips.Table.TimeIfNear(stop, at.Next) - at.ToNext;
    }

    /// <summary>What it costs to add a stop to a tour with a given detour.</summary>
    public double CostOfAdding(int stop, int tour, float detour)
    {
        ref Totals totals = ref _tours[tour];
        return CostOf(tour, totals.Lap + detour + DwellAt(stop), totals.Weight + _weights[stop]) - totals.Cost;
    }

    public void Insert(int stop, int before)
    {
        (int tour, _, int after, float direct) = _stops[before];
        float there = _trips.Time(before, stop);
        float onward = _trips.Time(stop, after);
        Changing(stop).Tour = tour;
        Join(before, stop, there);
        Join(stop, after, onward);
        AddTo(tour, 1, (double)there + onward - direct + DwellAt(stop), _weights[stop]);
    }

    public void Keep()
    {
        _stopChanges.Clear();
        _tourChanges.Clear();
        _keptCost = Cost;
    }

    public void Undo()
    {
        while (_stopChanges.TryPop(out (int Index, Stop Before) change))
            _stops[change.Index] = change.Before;
        while (_tourChanges.TryPop(out (int Index, Totals Before) change))
            _tours[change.Index] = change.Before;
        Cost = _keptCost;
    }

    /// <summary>The stops of each tour in turn.</summary>
    public int[][] Orders()
    {
        int[][] orders = new int[_tours.Length][];
        for (int first = 0; first < _stops.Length; first++)
            orders[TourOf(first)] ??= OrderFrom(first);
        return orders;
    }

    private int[] OrderFrom(int first)
    {
        int[] order = new int[StopsOn(TourOf(first))];
        for (int place = 0; place < order.Length; place++)
            order[place] = place == 0 ? first : Next(order[place - 1]);
        return order;
    }

    private double DwellAt(int stop) => _trips.Table.Map.Conditions.DwellAt(stop);

    private void Join(int from, int to, float time)
    {
        ref Stop start = ref Changing(from);
        start.Next = to;
        start.ToNext = time;
        Changing(to).Previous = from;
    }

    private ref Stop Changing(int stop)
    {
        _stopChanges.Push((stop, _stops[stop]));
        return ref _stops[stop];
    }

    private void AddTo(int index, int stops, double time, double weight)
    {
        ref Totals tour = ref _tours[index];
        _tourChanges.Push((index, tour));
        double cost = CostOf(index, tour.Lap + time, tour.Weight + weight);
        Cost += cost - tour.Cost;
        tour = new Totals(tour.Stops + stops, tour.Lap + time, tour.Weight + weight, cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOf(int tour, double lap, double weight) =>
        weight * Power(_stretches[tour] * lap / _usualLap) * _usualLap / _power;

    // By repeated squaring, which is several times as quick as Math.Pow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Power(double value)
    {
        double result = 1;
        for (int bits = _power; bits > 0; bits >>= 1, value *= value)
            result *= int.IsOddInteger(bits) ? value : 1;
        return result;
    }

    private record struct Stop(int Tour, int Previous, int Next, float ToNext);

    private record struct Totals(int Stops, double Lap, double Weight, double Cost);
}
