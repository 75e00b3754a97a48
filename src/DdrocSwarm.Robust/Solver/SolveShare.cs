namespace DdrocSwarm.Robust;

/// <summary>
/// About what share of a solve by conjugate gradients is done. Their iterations grow as one over the root of the gap,
/// which a step cuts about fourfold, so each step takes as long as all those before it.
/// </summary>
internal sealed class SolveShare
{
    private const double GrowthPerStep = 2;

    // The share at the gap where a solve usually ends. Beyond that it creeps toward 1.
    private const double UsualEnd = 0.9;
    private const double Resolution = 0.01;

    private double _stepStart;
    private double _stepEnd;

    /// <summary>It never falls, and stays below 1.</summary>
    public double Done { get; private set; }

    /// <summary>Begins a step at a gap that is some multiple of the one at which a solve usually ends.</summary>
    public void BeginStep(double gapMultiple)
    {
        double work = gapMultiple > 0 ? 1 / Math.Sqrt(gapMultiple) : 0;
        _stepStart = ShareAfter(work);
        _stepEnd = ShareAfter(GrowthPerStep * work);
    }

    /// <summary>Notes the share of the step that is done, and says whether the whole has moved visibly.</summary>
    public bool Advance(double shareOfStep)
    {
        double done = double.Lerp(_stepStart, _stepEnd, Math.Clamp(shareOfStep, 0, 1));
        bool hasMoved = done >= Done + Resolution;
        if (hasMoved)
            Done = done;
        return hasMoved;
    }

    private static double ShareAfter(double work) => work <= 1 ? UsualEnd * work : 1 - (1 - UsualEnd) / work;
}
