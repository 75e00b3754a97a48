using System.Text;
using System.Text.Json;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>Reads scenarios, and holds those that ship inside the tool.</summary>
internal static class ScenarioFile
{
    private const int Format = 1;

    /// <summary>What runs when no input is given.</summary>
    public static Scenario BuiltIn => Read(InputFile.FromBytes(Embedded("built-in.json"), "built-in.json"));

    /// <summary>A commented scenario to start from, which needs no other file.</summary>
    public static string Template => Encoding.UTF8.GetString(Embedded("template.json"));

    /// <summary>The JSON schema for editors, which the template looks for beside itself as <c>scenario.schema.json</c>.</summary>
    public static string Schema => Encoding.UTF8.GetString(Embedded("scenario.schema.json"));

    /// <summary>Opens a scenario, or a map as a scenario that sets nothing else.</summary>
    public static Scenario Open(string path) => Open(InputFile.Open(path));

    public static Scenario Open(InputFile file)
    {
        HashSet<string> keys = JsonFile.TopKeys(file);
        if (PlanFile.IsPlan(keys))
            throw file.Error("This is a plan, not a map or a scenario.", "Test it with 'ddroc simulate', or give the map it was made from.");
        if (keys.Contains("agrees"))
            throw file.Error("This is the result of a simulation, not a map or a scenario.", "Give the map or the scenario it came from.");
        return file.IsJsonObject && !MapFile.IsMap(keys)
            ? Read(file)
            : new Scenario { Source = file.Name, Map = (speed, notes) => MapFile.Read(file, speed, notes) };
    }

    private static Scenario Read(InputFile file)
    {
        using JsonFile json = new(file);
        JsonMembers members = json.Root.Members();
        members.RequireFormat(Format, "scenario");
        members = members.Only([.. ScenarioOptions.All.Select(option => option.Name), "$schema", "description", "format"]);
        List<string> notes = [], given = [];
        file.NoteEncoding(notes);
        string folder = Path.GetDirectoryName(file.Name) is { Length: > 0 } parent ? parent : ".";
        Scenario scenario = new() { Source = file.Name, Description = members.Optional("description")?.String(), Notes = [.. notes] };
        foreach (ScenarioOption option in ScenarioOptions.All)
        {
            if (members.Optional(option.Name) is not { } value)
                continue;
            if (ScenarioOptions.RivalsOf(option.Name).FirstOrDefault(given.Contains) is { } rival)
                throw ScenarioOptions.Conflict($"'{rival}'", $"'{option.Name}'").At(value.Place);
            scenario = Errors.At(() => $"{value.Place}, '{option.Name}'", () => Set(scenario, option, value, folder));
            given.Add(option.Name);
        }
        return scenario with { FromFile = [.. given] };
    }

    private static Scenario Set(Scenario scenario, ScenarioOption option, JsonField value, string folder)
    {
        if (value.Kind is JsonValueKind.Array or JsonValueKind.Object)
        {
            return option.ParseJson?.Invoke(scenario, value, folder)
                ?? throw value.Expected(option.IsFlag ? "true or false" : $"a single value ({option.Placeholder})");
        }
        // In quotes, "2,5" is more likely a decimal comma than the list that it is on the command line.
        return option.ParseJson is not null && value.Word().Contains(',') && Numeral.Of(value.Word()).IsNumber
            ? throw value.Expected("a number with a decimal point, or a list in [ ]")
            : option.Parse(scenario, value.Word(), folder);
    }

    private static byte[] Embedded(string name)
    {
        using Stream stream = typeof(ScenarioFile).Assembly.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
