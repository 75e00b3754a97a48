using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads and writes <c>plan.json</c>. A plan reads back exactly as it was written.</summary>
public static class PlanFile
{
    internal const int Format = 1;

    /// <summary>Reads a plan and checks that its parts fit together. A simulation tests its claims.</summary>
    /// <exception cref="InputException">The file is missing, is no plan, is damaged, or has a newer format.</exception>
    public static Plan Read(string path) => PlanReader.Read(InputFile.Open(path));

    /// <summary>Writes a plan, creating its folder. An earlier file is replaced in one step, or not at all.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void Write(Plan plan, string path) =>
        AtomicFile.Write(path, stream => PlanWriter.Write(plan, stream));

    internal static byte[] ToBytes(Plan plan)
    {
        using MemoryStream stream = new();
        PlanWriter.Write(plan, stream);
        return stream.ToArray();
    }

    internal static Plan FromBytes(byte[] bytes, string name) => PlanReader.Read(InputFile.FromBytes(bytes, name));

    /// <summary>Whether the file is meant as a plan, sound or not. One that cannot be read is none.</summary>
    internal static bool Looks(string path)
    {
        try
        {
            return IsPlan(JsonFile.TopKeys(InputFile.Open(path)));
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Whether a JSON file with these outermost keys is a plan.</summary>
    internal static bool IsPlan(HashSet<string> keys) =>
        !keys.Contains("map") && (keys.Contains("patrols") || keys.Contains("status") || keys.Contains("delays"));
}
