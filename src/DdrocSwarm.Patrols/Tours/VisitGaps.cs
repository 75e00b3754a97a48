namespace DdrocSwarm.Patrols;

/// <summary>
/// What follows for a site whose visits repeat with known gaps, if each visit misses an incident with some chance.
/// </summary>
internal static class VisitGaps
{
    /// <summary>The mean delay at a site of a map that is visited at even intervals.</summary>
    public static double EvenDelay(double gap, SiteMap map, int site) =>
        gap / 2 + gap * map.Conditions.MissesAt(site) - map.Clock.HalfStep();

    /// <summary>What misses add to the mean delay.</summary>
    public static double DelayFromMisses(ReadOnlySpan<double> gaps, double miss)
    {
        // The mean wait from the last visit of a round: each gap counts if all the visits before it missed.
        double wait = 0;
        double allMissed = 1;
        foreach (double gap in gaps)
        {
            allMissed *= miss;
            wait += allMissed * gap;
        }
        wait /= 1 - allMissed;

        // An incident falls in a gap in proportion to its length, and then has the wait from the visit at its end.
        double weighted = 0;
        double period = 0;
        for (int k = gaps.Length - 1; k >= 0; k--)
        {
            weighted += gaps[k] * wait;
            period += gaps[k];
            wait = miss * (gaps[k] + wait);
        }
        return weighted / period;
    }

    /// <summary>The chance of a delay at least as long as a time above 0. It holds on both clocks.</summary>
    public static double Survival(double[] gaps, double miss, double time)
    {
        // Any stretch of one period holds every visit once.
        double period = gaps.Sum();
        double periods = Math.Floor(time / period);
        double rest = time - periods * period;
        double waiting = 0;
        for (int first = 0; first < gaps.Length; first++)
        {
            double allMissed = 1;
            double sinceFirstVisit = 0;
            for (int next = first + 1; allMissed > 0 && sinceFirstVisit < rest; next++)
            {
                // If this visit finds them, the incidents of the gap's early part have waited long enough.
                waiting += allMissed * (1 - miss) * Math.Max(gaps[first] + sinceFirstVisit - rest, 0);
                allMissed *= miss;
                sinceFirstVisit += gaps[next % gaps.Length];
            }
            waiting += allMissed * gaps[first];
        }
        return Math.Pow(miss, periods * gaps.Length) * waiting / period;
    }

    /// <summary>The fewest visits within a time of the start of a gap, and which gap has so few.</summary>
    public static (double Visits, int Gap) FewestVisits(double[] gaps, double time)
    {
        double period = gaps.Sum();
        double periods = Math.Floor(time / period);
        double rest = time - periods * period;
        int weakest = Enumerable.Range(0, gaps.Length).MinBy(VisitsFrom);
        return (periods * gaps.Length + VisitsFrom(weakest), weakest);

        int VisitsFrom(int first)
        {
            int visits = 0;
            for (double elapsed = gaps[first]; elapsed <= rest; elapsed += gaps[(first + visits) % gaps.Length])
                visits++;
            return visits;
        }
    }
}
