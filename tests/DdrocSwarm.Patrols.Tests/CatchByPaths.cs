namespace DdrocSwarm.Patrols.Tests;

/// <summary>The chance of meeting the watching intruder, by following every path with its true times.</summary>
internal static class CatchByPaths
{
    public static double Least(
        Patrol patrol, IReadOnlyList<double?> attack, WatchKind watch, RobotConditions conditions = null)
    {
        IEnumerable<int> attacked = Enumerable.Range(0, attack.Count).Where(site => attack[site] is not null);
        return attacked.Min(site => AtEachStart(patrol, site, attack[site].Value, watch, Detection(site)).Min());

        double Detection(int site) => conditions?.DetectionAt(site) ?? 1;
    }

    /// <summary>By move for a watcher of departures, and by state for one of arrivals.</summary>
    public static double[] AtEachStart(Patrol patrol, int site, double attack, WatchKind watch, double detection = 1)
    {
        Move[][] rows = [.. patrol.Moves.GroupBy(move => move.From).Select(row => row.ToArray())];
        Dictionary<(int, double), double> known = [];
        return watch == WatchKind.Departure
            ? [.. patrol.Moves.Select(move => After(move, attack))]
            : [.. rows.Select((_, state) => From(state, attack))];

        double After(Move move, double left)
        {
            left = Math.Round(left - move.Time, 9);
            if (left < -1e-8)
                return 0;
            double now = patrol.States[move.To] == site ? detection : 0;
            return now == 1 ? 1 : now + (1 - now) * From(move.To, left);
        }

        double From(int state, double left)
        {
            if (!known.TryGetValue((state, left), out double chance))
                known[(state, left)] = chance = rows[state].Sum(move => move.Probability * After(move, left));
            return chance;
        }
    }
}
