using System.Text;
using System.Text.Json;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>Reads scenarios, and holds those that ship inside the tool.</summary>
internal static class ScenarioFile
{
    private const int Format = 1;

    /// <summary>What runs when no input is given.</summary>
    public static Scenario BuiltIn =>
        Read(InputFile.FromBytes(Embedded("built-in.json"), "built-in.json")) with { IsBuiltIn = true };

    /// <summary>A commented scenario to start from, which needs no other file.</summary>
    public static string Template => Encoding.UTF8.GetString(Embedded("template.json"));

    /// <summary>The JSON schema for editors, which the template looks for beside itself.</summary>
    public static string Schema => Encoding.UTF8.GetString(Embedded("scenario.schema.json"));

    /// <summary>Opens a scenario, or a map as a scenario that sets nothing else.</summary>
    public static Scenario Open(string path) => Open(InputFile.Open(path));

    public static Scenario Open(InputFile file)
    {
        HashSet<string> keys = JsonFile.TopKeys(file);
        RefuseOutputFile(file, keys);
        bool isScenario = file.IsJsonObject && !MapFile.IsMap(keys);
        Scenario scenario = isScenario ? file.BlameEncoding(() => Read(file)) : new() { Map = MapSources.File(file) };
        return scenario with { Source = file.Name, File = file };
    }

    private static void RefuseOutputFile(InputFile file, HashSet<string> keys)
    {
        if (PlanFile.IsPlan(keys))
        {
            throw file.Error(
                "This is a plan, not a map or a scenario.",
                "Test it with 'ddroc simulate', or give the map it was made from.");
        }
        if (keys.Contains("agrees"))
        {
            throw file.Error(
                "This is the result of a simulation, not a map or a scenario.",
                "Give the map or the scenario it came from.");
        }
    }

    private static Scenario Read(InputFile file)
    {
        using JsonFile json = new(file);
        JsonMembers members = json.Root.Members();
        members.RequireFormat(Format, "scenario");
        IEnumerable<string> optionNames = ScenarioOptions.All.Select(option => option.Name);
        members = members.Only([.. optionNames, "$schema", "description", "format"]);
        List<string> notes = [];
        file.NoteEncoding(notes);
        string folder = Path.GetDirectoryName(file.Name) is { Length: > 0 } parent ? parent : ".";
        string? description = members.Optional("description")?.String();
        Scenario scenario = new() { Source = file.Name, Description = description, Notes = [.. notes] };
        foreach (ScenarioOption option in ScenarioOptions.All)
        {
            if (members.Optional(option.Name) is { } value)
                scenario = WithOption(scenario, option, value, folder);
        }
        return scenario;
    }

    private static Scenario WithOption(Scenario scenario, ScenarioOption option, JsonField value, string folder)
    {
        string? excluded = ScenarioOptions.ExcludedBy(option.Name, scenario.Ball)
            .FirstOrDefault(scenario.FromFile.Contains);
        if (excluded is not null)
            throw ScenarioOptions.Conflict($"'{excluded}'", $"'{option.Name}'").At(value.Place);
        Scenario parsed = Errors.At(Place, () => Parse(scenario, option, value, folder));
        return parsed with { FromFile = parsed.FromFile.Add(option.Name) };

        string Place() => $"{value.Place}, '{option.Name}'";
    }

    private static Scenario Parse(Scenario scenario, ScenarioOption option, JsonField value, string folder)
    {
        if (value.Kind is JsonValueKind.Array or JsonValueKind.Object)
        {
            string expected = option.IsFlag ? "true or false" : $"a single value ({option.Placeholder})";
            return option.ParseJson?.Invoke(scenario, value, folder) ?? throw value.Expected(expected);
        }
        string text = value.Word();
        // In quotes, "2,5" is more likely a decimal comma than the list that it is on the command line.
        if (option.ParseJson is not null && OptionText.IsNumberWithComma(text))
            throw value.Expected("a number with a decimal point, or a list in [ ]");
        return option.Parse(scenario, text, folder);
    }

    private static byte[] Embedded(string name)
    {
        using Stream stream = typeof(ScenarioFile).Assembly.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
