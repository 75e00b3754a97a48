using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// An intruder who knows nothing of the patrol but what he has watched. From half of the replications he learns the
/// site and the cue at which he is met least often. He is judged on the other half, where his luck cannot follow him.
/// </summary>
internal sealed class LearningIntruder(SiteMap map, EventSchedule schedule)
{
    /// <summary>The half-width of a 95% interval, in standard errors.</summary>
    private const double Z = 1.96;

    private readonly int _cues = StrikeRecorder.CueCount(map);
    private readonly long[] _watchedCues = new long[StrikeRecorder.CueCount(map)];
    private readonly long[] _watchedMet = new long[StrikeCount(map, schedule)];
    private readonly RatioEstimator[] _fresh = new RatioEstimator[StrikeCount(map, schedule)];

    public void Add(TrialTally tally, bool isFresh)
    {
        for (int strike = 0; strike < tally.Met.Length; strike++)
        {
            if (isFresh)
                _fresh[strike].Add(tally.Met[strike], tally.Departures[strike % _cues]);
            else
                _watchedMet[strike] += tally.Met[strike];
        }
        for (int cue = 0; cue < _cues && !isFresh; cue++)
            _watchedCues[cue] += tally.Departures[cue];
    }

    /// <summary>What he chose and how it went; null if his cue was too rare in the fresh replications.</summary>
    public LearnedStrike? BestStrike()
    {
        if (_fresh.Length == 0)
            return null;
        // Going by the upper limit keeps him from trusting a cue that he has seen only a few times.
        int best = Enumerable.Range(0, _fresh.Length)
            .MinBy(strike => Wilson(_watchedMet[strike], _watchedCues[strike % _cues]).High);
        RatioEstimator outcome = _fresh[best];
        if (outcome.Estimate is not { } between)
            return null;

        // Replications that all agree show no spread, but prove no more than as many independent strikes would.
        (double low, double high) = Wilson(between.Mean * outcome.Count, outcome.Count);
        Estimate met = new(between.Mean, Math.Min(between.Low, low), Math.Min(1, Math.Max(between.High, high)));
        (int target, int cue) = Math.DivRem(best, _cues);
        (int from, int to) = StrikeRecorder.MoveOf(map, cue);
        return new LearnedStrike(schedule.Targets[target], schedule.Attack[target], from, to, met);
    }

    private static int StrikeCount(SiteMap map, EventSchedule schedule) =>
        schedule.Targets.Length * StrikeRecorder.CueCount(map);

    private static (double Low, double High) Wilson(double met, double strikes)
    {
        if (strikes == 0)
            return (0, double.PositiveInfinity);
        double centre = (met + Z * Z / 2) / (strikes + Z * Z);
        double half = Z * Math.Sqrt(met * (strikes - met) / strikes + Z * Z / 4) / (strikes + Z * Z);
        return (Math.Max(0, centre - half), centre + half);
    }
}
