using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Writes <c>sweep.csv</c> along the chance: a row for each design, then one for each reference.</summary>
internal static class CatchSweepFile
{
    public static void Write(Sweep sweep, string path)
    {
        IEnumerable<Line> designs = sweep.Points.Select(point => new Line(FiguresOf(point.Plan), point));
        IEnumerable<Line> references = sweep.References.Select(reference => new Line(reference, Design: null));
        CsvFile.Write(path, designs.Concat(references),
        [
            ("catch", line => line.Design is { IsMax: true } ? "max" : line.Design?.Value),
            ("patrol", line => line.Figures.Name),
            ("chance", line => line.Figures.Chance),
            ("reached", line => line.Design is { } design ? sweep.ReachesChance(design) : null),
            ("worst_case", line => line.Figures.WorstCase),
            ("nominal_delay", line => line.Figures.NominalDelay),
            ("delay_error", line => line.Design?.Plan.DelayError),
            ("status", line => JsonOutput.EnumName(line.Design?.Plan.Status)),
            ("memory", line => line.Design?.Plan.Memory),
            ("team", line => JsonOutput.EnumName(line.Design?.Plan.Team)),
        ]);
    }

    private static SweepReference FiguresOf(Plan plan) =>
        new("design", plan.WorstCase, plan.NominalDelay, plan.Catch?.Chance);

    private sealed record Line(SweepReference Figures, SweepPoint? Design);
}
