namespace DdrocSwarm.Patrols;

/// <summary>The settings of one descent.</summary>
/// <param name="Width">The share of the chance over which its minimum is softened.</param>
/// <param name="Resolution">The ticks in the mean time between two choices of the robot.</param>
/// <param name="Evaluations">The most evaluations of the objective.</param>
internal sealed record SearchStage(double Width, double Resolution, int Evaluations)
{
    /// <summary>Moves below this probability are shut afterwards.</summary>
    public double Pruning { get; init; } = 0.004;

    /// <summary>Whether every move counts in full and times are rounded up, as they will be in the proof.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Whether the delay counts even where only the greatest chance is asked for.</summary>
    public bool IsFinal { get; init; }
}

/// <summary>The stages of a search, from a broad view on coarse ticks to a sharp one on fine ticks.</summary>
internal static class SearchStages
{
    private const int Evaluations = 60;
    private const int FinalEvaluations = 80;
    private const double CoarseResolution = 6;
    private const double GrowingResolution = 12;
    private const double RefiningResolution = 32;
    private const double FinalResolution = 200;

    /// <summary>A wide smoothing lets bad moves fade before a sharp one would be stuck on them.</summary>
    public static IReadOnlyList<SearchStage> Opening { get; } =
    [
        new(Width: 0.25, CoarseResolution, Evaluations) { Pruning = 0.002 },
        new(Width: 0.08, CoarseResolution, Evaluations),
        new(Width: 0.03, GrowingResolution, Evaluations),
    ];

    public static SearchStage Growing { get; } = new(Width: 0.03, GrowingResolution, Evaluations);

    public static SearchStage Refining { get; } = new(Width: 0.01, RefiningResolution, Evaluations) { IsFinal = true };

    /// <summary>
    /// The first is the last in which moves fade. What is rare after it is not worth its weak moment.
    /// </summary>
    public static IReadOnlyList<SearchStage> Finishing { get; } =
    [
        new(Width: 0.004, FinalResolution / 2, FinalEvaluations) { IsFinal = true, Pruning = 0.01 },
        Strict(width: 0.003),
        Strict(width: 0.001),
        Strict(width: 0.0003),
    ];

    private static SearchStage Strict(double width) =>
        new(width, FinalResolution, FinalEvaluations) { IsFinal = true, IsStrict = true, Pruning = 1e-4 };
}
