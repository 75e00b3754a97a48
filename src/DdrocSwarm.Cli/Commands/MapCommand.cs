using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Shows how a map was read. It takes a map that is not connected, since the page helps to mend one.</summary>
internal static class MapCommand
{
    private const string JsonName = "map.json";
    private const string PageName = "map.html";

    public static IEnumerable<ScenarioOption> Options() =>
    [
        MapOptionTable.Map,
        .. MapOptionTable.Reading,
        .. FloorOptionTable.All,
        .. CommandCatalog.Only("nominal", "name", "out", "log-file", "json"),
    ];

    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.OpenScenario();
        List<string> notes = [.. scenario.Notes];
        SiteMap map = context.Log.WithStage(
            "reading the map",
            tracker => scenario.File is { } file ? file.BlameEncoding(() => Load(tracker)) : Load(tracker));
        context.Log.Notes(notes);

        string title = scenario.Name ?? scenario.InputName;
        OutputFolder folder = new(scenario, context.Log, [JsonName, PageName]);
        folder.Write(JsonName, path => MapFile.Write(map, path));
        folder.Write(PageName, path => ReportFile.WriteMap(map, title, path, notes));
        context.Print(scenario, terminal => Print(terminal, title, map), () => InlineMapWriter.ToBytes(map));
        folder.Announce();
        return ExitCode.Done;

        SiteMap Load(ProgressTracker tracker)
        {
            ScenarioMap sites = ScenarioMap.LoadUnchecked(scenario, notes, tracker);
            if (scenario.Nominal is not { } nominal)
                return sites.Map;
            return sites.Map.WithWeights(nominal(sites.Map, notes, sites.Removed));
        }
    }

    private static void Print(Terminal terminal, string title, SiteMap map)
    {
        Summary summary = MapFindings.Of(map);
        terminal.WriteLine($"{title}: {string.Join(", ", summary.Findings.Take(2).Select(each => each.Answer))}");
        terminal.WriteLine();
        foreach (Finding finding in summary.Findings)
            terminal.WriteLine(finding.Detail);
    }
}
