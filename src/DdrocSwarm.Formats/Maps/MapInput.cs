namespace DdrocSwarm.Formats;

/// <summary>A file that is being read as a map, with the signs by which formats are told apart.</summary>
internal sealed class MapInput(InputFile file, MapReadOptions options, ICollection<string> notes)
{
    public InputFile File => file;

    public MapReadOptions Options => options;

    public ICollection<string> Notes => notes;

    /// <summary>The outermost keys, if the file is a JSON object.</summary>
    public HashSet<string> JsonKeys => field ??= JsonFile.TopKeys(file);

    /// <summary>The outermost keys, if the file is a YAML mapping.</summary>
    public HashSet<string> YamlKeys => field ??= YamlFile.TopKeys(file);

    /// <summary>The name of the outermost element, if the file is XML.</summary>
    public string? XmlRoot => field ??= XmlFile.RootName(file);
}
