using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Simulated annealing of a team's tours by ruin and recreate, as in vehicle routing. Each change takes a few strings
/// of nearby stops off their tours, and puts each stop back where it costs least, on any tour.
/// </summary>
/// <param name="table">The stops.</param>
/// <param name="tours">The tours to change.</param>
/// <param name="leastStops">How many stops a tour must keep.</param>
/// <param name="random">Draws the changes.</param>
internal sealed class TeamTourAnnealer(StopTable table, TeamTours tours, int leastStops, RandomStream random)
{
    private const int MostStrings = 3;
    private const int LongestString = 10;

    /// <summary>A stop may go back in beside so many of its nearest others.</summary>
    private const int Neighbours = 6;

    /// <summary>One place in so many is overlooked, so that the same ruin is not always mended the same way.</summary>
    private const int OverlookOdds = 50;

    /// <summary>The last temperature, in mean trips. It falls to that geometrically.</summary>
    private const double Cold = 0.2;

    /// <summary>The temperature is lowered, and cancellation looked at, after so many changes.</summary>
    private const int ChangesPerTemperature = 1024;

    private readonly List<int> _removed = [];
    private RandomStream _random = random;

    /// <summary>Tries so many changes and counts them, from a first temperature in mean trips.</summary>
    public void Run(long changes, double hot, ProgressCounter progress, CancellationToken cancellation)
    {
        for (long tried = 0; tried < changes; tried += ChangesPerTemperature)
        {
            cancellation.ThrowIfCancellationRequested();
            tours.Rescale();
            double temperature = tours.MeanTrip * hot * Math.Pow(Cold / hot, (double)tried / changes);
            for (int change = 0; change < ChangesPerTemperature; change++)
            {
                // The Metropolis rule, with its draw made first so that it is a limit on the cost.
                double limit = tours.Cost + temperature * _random.NextExponential();
                Ruin();
                if (TryRecreate(limit))
                    tours.Keep();
                else
                    tours.Undo();
            }
            progress.Add(ChangesPerTemperature);
        }
    }

    private void Ruin()
    {
        _removed.Clear();
        int centre = _random.NextInt(table.Count);
        RemoveStringAt(centre);
        ReadOnlySpan<Trip> nearest = table.Nearest(centre);
        int moreStrings = _random.NextInt(MostStrings);
        for (int rank = 0; rank < nearest.Length && moreStrings > 0; rank++)
        {
            if (tours.TourOf(nearest[rank].To) == TeamTours.None || _random.NextInt(2) == 0)
                continue;
            RemoveStringAt(nearest[rank].To);
            moreStrings--;
        }
    }

    private void RemoveStringAt(int stop)
    {
        int count = Math.Min(1 + _random.NextInt(LongestString), tours.StopsOn(tours.TourOf(stop)) - leastStops);
        if (count <= 0)
            return;
        for (int back = _random.NextInt(count); back > 0; back--)
            stop = tours.Previous(stop);
        tours.Remove(stop, count, _removed);
    }

    // No stop lowers the cost, so the attempt ends as soon as that is over the limit.
    private bool TryRecreate(double limit)
    {
        Span<int> removed = CollectionsMarshal.AsSpan(_removed);
        _random.Shuffle(removed);
        foreach (int stop in removed)
        {
            (double cost, int before) = CheapestPlace(stop);
            if (tours.Cost + cost > limit)
                return false;
            tours.Insert(stop, before);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Cost, int Before) CheapestPlace(int stop)
    {
        (double Cost, int Before, int Tour, float Detour) best = (double.PositiveInfinity, 0, TeamTours.None, 0);
        int neighboursLeft = Neighbours;
        foreach ((int near, _) in table.Nearest(stop))
        {
            int tour = tours.TourOf(near);
            if (tour == TeamTours.None)
                continue;
            float ahead = tours.Detour(stop, tours.Previous(near));
            float behind = tours.Detour(stop, near);
            float detour = Math.Min(ahead, behind);
            // On one tour the shorter detour is the cheaper, which saves working out most costs.
            if ((tour != best.Tour || detour < best.Detour) && _random.NextInt(OverlookOdds) > 0)
            {
                double cost = tours.CostOfAdding(stop, tour, detour);
                if (cost < best.Cost)
                    best = (cost, ahead <= behind ? tours.Previous(near) : near, tour, detour);
            }
            if (--neighboursLeft == 0)
                break;
        }
        return (best.Cost, best.Before);
    }
}
