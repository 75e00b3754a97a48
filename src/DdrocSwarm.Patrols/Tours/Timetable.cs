namespace DdrocSwarm.Patrols;

/// <summary>When each site is visited by robots spaced evenly around a chain that has one move from every state.</summary>
internal sealed class Timetable
{
    private readonly Dictionary<int, (double Gap, int State)[]> _gaps;
    private readonly Clock _clock;

    public Timetable(Patrol cycle, int robots, Clock clock)
    {
        (List<(double Time, int State)> visits, double lap) = Round(cycle, 0);
        // In seconds the pattern repeats every lap/robots. In steps the robots must keep to whole steps, so the spacing may be uneven.
        (double period, int copies) = clock == Clock.Steps ? (lap, (int)Math.Min(robots, lap)) : (lap / robots, 1);
        _clock = clock;
        _gaps = visits.GroupBy(visit => cycle.States[visit.State]).ToDictionary(site => site.Key, site =>
        {
            (double Time, int State)[] all = [.. site.SelectMany(visit => Enumerable.Range(0, copies)
                .Select(robot => ((visit.Time + Math.Floor(robot * lap / copies)) % period, visit.State))).Order()];
            return all.Select((visit, k) => ((k + 1 < all.Length ? all[k + 1].Time : all[0].Time + period) - visit.Time, visit.State)).ToArray();
        });
    }

    public static bool Fits(Patrol patrol) => patrol.Moves.Length == patrol.States.Length;

    public static bool IsSharedLoop(Patrol patrol) => patrol is { Robots: > 1, States.Length: > 1 } && Fits(patrol);

    /// <summary>The state nearest to each robot's even place around the cycle, with the first robot at a given one.</summary>
    public static int[] EvenStarts(Patrol cycle, int first)
    {
        (List<(double Time, int State)> visits, double lap) = Round(cycle, first);
        visits.Add((lap, first));
        int[] starts = new int[cycle.Robots];
        for (int robot = 0, k = 0; robot < starts.Length; starts[robot++] = visits[k].State)
        {
            while (k + 1 < visits.Count && visits[k].Time + visits[k + 1].Time < 2 * lap * robot / starts.Length)
                k++;
        }
        return starts;
    }

    public double Delay(int site) =>
        _gaps[site].Sum(visit => visit.Gap * visit.Gap) / (2 * _gaps[site].Sum(visit => visit.Gap)) - (_clock == Clock.Steps ? 0.5 : 0);

    /// <summary>The longest time that a site goes unvisited, and the state whose visit begins it.</summary>
    public (double Gap, int State) LongestGap(int site) => _gaps[site].MaxBy(visit => visit.Gap);

    private static (List<(double Time, int State)> Visits, double Lap) Round(Patrol cycle, int first)
    {
        List<(double Time, int State)> visits = [];
        double lap = 0;
        for (int state = first; visits.Count < cycle.States.Length; (state, lap) = (cycle.Moves[state].To, lap + cycle.Moves[state].Time))
            visits.Add((lap, state));
        return (visits, lap);
    }
}
