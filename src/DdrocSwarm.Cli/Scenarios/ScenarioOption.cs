using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

/// <summary>The part of a run that an option belongs to.</summary>
internal enum OptionGroup
{
    Planning,
    Simulating,
    Cluster,
    Output,
}

/// <summary>Sets an option from its text. A relative path in the text starts at <paramref name="folder"/>.</summary>
internal delegate Scenario OptionParser(Scenario scenario, string text, string folder);

/// <summary>One option, which is both a key of a scenario and a switch of the command line.</summary>
/// <param name="Group">Where it belongs.</param>
/// <param name="Name">Its name, such as <c>two-way</c>.</param>
/// <param name="Placeholder">What stands for its value in help; empty for a flag.</param>
/// <param name="Help">One line on what it does, with its default.</param>
/// <param name="Parse">Sets it from text.</param>
internal sealed record ScenarioOption(OptionGroup Group, string Name, string Placeholder, string Help, OptionParser Parse)
{
    public bool IsFlag => Placeholder.Length == 0;

    /// <summary>Sets it from a JSON list or object, where it takes one; null where the value has another shape.</summary>
    public Func<Scenario, JsonField, string, Scenario?>? ParseJson { get; init; }
}
