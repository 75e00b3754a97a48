using System.Text;
using DdrocSwarm.Formats;

namespace DdrocSwarm.Cli;

internal static class InitCommand
{
    private const string DefaultName = "scenario.json";

    /// <summary>Writes the template, and beside it the schema that it points editors to. It replaces nothing.</summary>
    public static ExitCode Run(CommandContext context)
    {
        string path = ScenarioPath(context.Request.Input);
        if (Path.Exists(path))
            throw new InputException("This file already exists.", "Name another, or delete it first.", path);
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(ScenarioFile.Template)));
        string schema = Path.Combine(Path.GetDirectoryName(path) ?? "", "scenario.schema.json");
        if (!Path.Exists(schema))
            AtomicFile.Write(schema, stream => stream.Write(Encoding.UTF8.GetBytes(ScenarioFile.Schema)));
        context.Terminal.WriteLine($"Wrote {path}. Edit it, or try it as it is: ddroc run {path}");
        return ExitCode.Done;
    }

    private static string ScenarioPath(string? input)
    {
        if (string.IsNullOrEmpty(input))
            return DefaultName;
        bool isFolder = Directory.Exists(input) || Path.EndsInDirectorySeparator(input);
        return isFolder ? Path.Combine(input, DefaultName) : input;
    }
}
