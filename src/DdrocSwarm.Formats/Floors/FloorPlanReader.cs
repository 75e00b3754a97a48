using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Makes a map from an occupancy map, with the areas as its weights and the floor as its background.</summary>
internal static class FloorPlanReader
{
    /// <summary>The options that only a floor plan takes.</summary>
    public static readonly string[] Options = ["--robot-radius", "--range", "--start", "--keep-out"];

    public static bool Recognises(MapInput input) => OccupancyMapReader.Recognises(input.YamlKeys);

    public static MapBuilder Read(MapInput input)
    {
        MapReadOptions options = input.Options;
        FloorOptions robot = new(
            options.RobotRadius ?? FloorOptions.DefaultRobotRadius,
            options.Range ?? FloorOptions.DefaultRange,
            options.Start);
        OccupancyGrid grid = OccupancyMapReader.Read(input.File, input.Notes);
        if (options.KeepOut is { } mask)
            OccupancyMapReader.ApplyMask(InputFile.Open(mask), grid, input.Notes);
        FloorSurvey survey = FloorSurveyor.Survey(grid, robot, input.Notes, input.Options.Progress);

        Roadmap roadmap = survey.Roadmap;
        int[] sites = [.. Enumerable.Range(0, roadmap.Cells.Count)];
        MapBuilder builder = new()
        {
            Measure = Measure.Metres,
            Weights = Array.ConvertAll(sites, survey.WeightOf),
            Background = FloorPicture.Draw(survey),
        };
        foreach (int site in sites)
            builder.Add(survey.NameOf(site), survey.PositionOf(site));
        foreach (Roadmap.Edge edge in roadmap.Edges)
            builder.Link(edge.From, edge.To, builder.Distance(edge.From, edge.To).GetValueOrDefault(), twoWay: true);
        return builder;
    }
}
