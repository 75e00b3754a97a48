namespace DdrocSwarm.Patrols;

/// <summary>Names the part of a larger job, such as one design of a sweep, before each of that part's stages.</summary>
internal sealed class LabelledProgress(IProgress<PlanProgress> progress, string label) : IProgress<PlanProgress>
{
    public static LabelledProgress? Of(IProgress<PlanProgress>? progress, string label) =>
        progress is null ? null : new LabelledProgress(progress, label);

    public void Report(PlanProgress value) => progress.Report(value with { Stage = $"{label}, {value.Stage}" });
}
