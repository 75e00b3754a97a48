namespace DdrocSwarm.Patrols;

/// <summary>Once round a loop, which is a chain with one move from every state. Its stops are called places.</summary>
internal sealed class Lap
{
    public Lap(Patrol loop, int firstState = 0)
    {
        States = new int[loop.States.Length];
        Arrivals = new double[States.Length + 1];
        int state = firstState;
        for (int place = 0; place < States.Length; place++)
        {
            // With one move a state, a move has the index of the state that it leaves.
            Move move = loop.Moves[state];
            States[place] = state;
            Arrivals[place + 1] = Arrivals[place] + move.Time;
            state = move.To;
        }
    }

    /// <summary>The state at each place.</summary>
    public int[] States { get; }

    /// <summary>The time from the first place to each place, and last to the first again.</summary>
    public double[] Arrivals { get; }

    public double Time => Arrivals[^1];

    /// <summary>The last place that is reached by a given time within the lap.</summary>
    public int PlaceBefore(double time)
    {
        int found = Array.BinarySearch(Arrivals, 0, States.Length, time);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>The offsets that space some robots evenly, or in steps as evenly as whole steps allow.</summary>
    public static double[] EvenOffsets(double lapTime, int robots, Clock clock)
    {
        double[] offsets = new double[robots];
        for (int robot = 0; robot < robots; robot++)
        {
            double offset = robot * lapTime / robots;
            offsets[robot] = clock == Clock.Steps ? Math.Ceiling(offset) % lapTime : offset;
        }
        return offsets;
    }
}
