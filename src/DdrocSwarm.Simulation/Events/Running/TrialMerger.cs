using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Merges the trials of a comparison in order of index, and decides from the merged ones alone when to stop. To the
/// coordinator each trial is a replication.
/// </summary>
internal sealed class TrialMerger : IMerger
{
    /// <summary>Aiming at a precision stops here, since every replication's delays are kept.</summary>
    private const int MostReplications = 1024;

    private readonly Dictionary<int, TrialTally> _early = [];
    private readonly CompareOptions _options;

    /// <summary>A mean far below one move is measured to the precision of this share of a move.</summary>
    private readonly double _leastMean;

    private ImmutableArray<(string, Estimate?)> _intervals = [];

    /// <summary>The number of replications at which the precision is next looked at.</summary>
    private int _goal;

    public TrialMerger(Plan plan, EventSchedule schedule, CompareOptions options)
    {
        _options = options;
        _goal = options.Replications ?? Merger.Fewest;
        _leastMean = plan.Map.Links.Average(link => link.Time) / 10;
        IEnumerable<string> names = schedule.Rules.Prepend(MeasuredPatrol.PlanName);
        Patrols = [.. names.Select(name => new PatrolTotals(name, plan, schedule))];
    }

    public PatrolTotals[] Patrols { get; }

    public int Merged { get; private set; }

    public int Replications => Merged / Patrols.Length;

    public long Moves { get; private set; }

    public bool Done => Replications >= _goal;

    public int Limit => (int)Math.Min((long)_goal * Patrols.Length, int.MaxValue);

    /// <summary>Whether the run stopped short of the precision that it aimed at.</summary>
    public bool IsImprecise { get; private set; }

    public bool Has(int replication) => replication < Merged || _early.ContainsKey(replication);

    public void Add(Tally tally)
    {
        if (!Has(tally.Replication))
            _early.Add(tally.Replication, tally.Trial!);
        while (!Done && _early.Remove(Merged, out TrialTally? next))
        {
            Patrols[Merged % Patrols.Length].Add(next);
            Moves += next.Moves;
            Merged++;
            if (Done && _options.Replications is null)
                RaiseGoalIfImprecise();
        }
    }

    public SimulationProgress Progress(int workers) => new(Replications, _goal, Moves, _intervals, workers);

    private void RaiseGoalIfImprecise()
    {
        Estimate[] worstCases = Array.ConvertAll(Patrols, patrol => patrol.WorstCase());
        _intervals = [.. Patrols.Zip(worstCases, (patrol, worst) => (patrol.Name, (Estimate?)worst))];
        IsImprecise = !worstCases.All(IsPrecise);
        if (IsImprecise)
            _goal = Math.Min(2 * _goal, MostReplications);
    }

    // No number of replications closes an interval that has no upper end.
    private bool IsPrecise(Estimate worst) =>
        double.IsInfinity(worst.High)
        || (worst.High - worst.Low) / 2 <= _options.Precision * Math.Max(worst.Mean, _leastMean);
}
