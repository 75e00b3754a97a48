using System.Text;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

internal static class InitCommand
{
    /// <summary>Writes the template, and beside it the schema that it points editors to. It replaces nothing.</summary>
    public static ExitCode Run(CommandContext context)
    {
        string path = context.Request.Input is not { Length: > 0 } input ? "scenario.json"
            : Directory.Exists(input) || Path.EndsInDirectorySeparator(input) ? Path.Combine(input, "scenario.json") : input;
        if (Path.Exists(path))
            throw new InputException("This file already exists.", "Name another, or delete it first.", path);
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(ScenarioFile.Template)));
        string schema = Path.Combine(Path.GetDirectoryName(path) ?? "", "scenario.schema.json");
        if (!Path.Exists(schema))
            AtomicFile.Write(schema, stream => stream.Write(Encoding.UTF8.GetBytes(ScenarioFile.Schema)));
        context.Terminal.WriteLine($"Wrote {path}. Edit it, or try it as it is: ddroc run {path}");
        return ExitCode.Done;
    }
}
