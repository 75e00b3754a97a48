using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>One start of a design, with all that one round of its search passes on to the next.</summary>
/// <param name="Best">The most promising chain so far.</param>
/// <param name="Random">Varies the ticks, and what is tried.</param>
/// <param name="Descent">What its descents have learnt and spent.</param>
internal sealed record CatchStart(WorkingChain Best, RandomStream Random, DescentState Descent)
{
    /// <summary>How promising the best chain is. Lower is better.</summary>
    public double Merit { get; init; } = double.PositiveInfinity;

    /// <summary>Its figures, on ticks that it was not tuned to; null before the first descent.</summary>
    public CatchScore? Estimate { get; init; }

    /// <summary>The best chain that has been finished and proved.</summary>
    public ProvedChain? Proved { get; init; }
}

/// <summary>The rounds of a search, in order.</summary>
internal enum CatchRound
{
    Opening,
    Growing,
    Refining,
    Finishing,
}

/// <summary>Takes a start through one round, with about so many nanoseconds of work.</summary>
internal sealed record CatchRoundTask(CatchProblem Problem, CatchStart Start, CatchRound Round, double Work)
    : IPlanTask<CatchStart>
{
    public CatchStart Run(ComputeThreadPool pool, Action<double> onShare)
    {
        CatchSearch search = new(Problem, Start, pool, spent => onShare(spent / Work));
        return Round switch
        {
            CatchRound.Opening => search.Open(Work),
            CatchRound.Growing => search.Grow(SearchStages.Growing, Work),
            CatchRound.Refining => search.Grow(SearchStages.Refining, Work),
            _ => search.Finish(Work),
        };
    }
}
