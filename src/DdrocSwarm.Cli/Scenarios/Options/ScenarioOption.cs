using System.Collections.Immutable;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>The part of a run that an option belongs to, which decides the commands that take it.</summary>
internal enum OptionGroup
{
    Planning,
    Simulating,
    Cluster,
    Driving,
    Output,
}

/// <summary>Sets an option from its text. A relative path in the text starts at <paramref name="folder"/>.</summary>
internal delegate Scenario OptionParser(Scenario scenario, string text, string folder);

/// <summary>Sets an option from a JSON list or object. It returns null for a shape that it does not take.</summary>
internal delegate Scenario? JsonOptionParser(Scenario scenario, JsonField value, string folder);

/// <summary>One option, which is both a key of a scenario and a switch of the command line.</summary>
/// <param name="Group">Where it belongs.</param>
/// <param name="Name">Its name, such as <c>two-way</c>.</param>
/// <param name="Placeholder">What stands for its value in help; empty for a flag.</param>
internal sealed record ScenarioOption(OptionGroup Group, string Name, string Placeholder = "")
{
    /// <summary>One line on what it does, with its default. The schema and the manual repeat it.</summary>
    public required string Help { get; init; }

    public required OptionParser Parse { get; init; }

    /// <summary>Null for an option that takes only a single value.</summary>
    public JsonOptionParser? ParseJson { get; init; }

    public bool IsFlag => Placeholder.Length == 0;

    /// <summary>An option that takes a list: separated by commas in text, or as a JSON list.</summary>
    /// <param name="group">Where it belongs.</param>
    /// <param name="name">Its name.</param>
    /// <param name="placeholder">What stands for its value in help.</param>
    /// <param name="help">One line on what it does.</param>
    /// <param name="parseItem">Reads one entry, given its text and the folder that paths start at.</param>
    /// <param name="set">Puts the entries into the scenario.</param>
    public static ScenarioOption ForList<T>(
        OptionGroup group,
        string name,
        string placeholder,
        string help,
        Func<string, string, T> parseItem,
        Func<Scenario, ImmutableArray<T>, Scenario> set)
    {
        return new ScenarioOption(group, name, placeholder) { Help = help, Parse = FromText, ParseJson = FromJson };

        Scenario FromText(Scenario scenario, string text, string folder) =>
            set(scenario, OptionText.List(text, item => parseItem(item, folder)));

        Scenario FromJson(Scenario scenario, JsonField list, string folder)
        {
            if (list.Length == 0)
                throw list.Expected("a list of at least one value");
            return set(scenario, [.. list.List(item => parseItem(item.Word(), folder))]);
        }
    }
}
