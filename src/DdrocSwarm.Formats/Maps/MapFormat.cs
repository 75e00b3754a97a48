using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>One kind of map file. <see cref="MapFile"/> has the list of them.</summary>
/// <param name="Name">What it is called in a sentence.</param>
/// <param name="Recognises">Whether a file's content is of this kind, though it may be damaged.</param>
/// <param name="Read">Reads such a file.</param>
/// <param name="Options">The options that it uses beside the speed, as the tool spells them.</param>
internal sealed record MapFormat(
    string Name, Func<MapInput, bool> Recognises, Func<MapInput, SiteMap> Read, params string[] Options);
