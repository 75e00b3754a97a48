namespace DdrocSwarm.Robust;

/// <summary>
/// About what share of a sparse solve is done. Each step cuts the gap by about the same factor, and later steps take
/// more iterations, so the share goes as the square of the digits gained.
/// </summary>
internal sealed class SolveShare
{
    private const double GapFallPerStep = 2.5;

    // The share at the gap where a solve usually ends. Beyond that it creeps toward 1.
    private const double UsualEnd = 0.9;
    private const double Resolution = 0.01;

    private double? _firstGap;
    private double _stepStart;
    private double _stepEnd;

    /// <summary>It never falls, and stays below 1.</summary>
    public double Done { get; private set; }

    /// <summary>Begins a step at a gap that is some multiple of the one at which a solve usually ends.</summary>
    public void BeginStep(double gapMultiple)
    {
        _firstGap ??= Math.Max(gapMultiple, GapFallPerStep);
        _stepStart = ShareAt(gapMultiple, _firstGap.Value);
        _stepEnd = ShareAt(gapMultiple / GapFallPerStep, _firstGap.Value);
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

    private static double ShareAt(double gap, double firstGap)
    {
        if (gap < 1)
            return 1 - (1 - UsualEnd) * Math.Sqrt(gap);
        double digits = Math.Max(1 - Math.Log(gap, firstGap), 0);
        return UsualEnd * digits * digits;
    }
}
