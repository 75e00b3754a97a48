using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Formats;

/// <summary>Reads and writes <c>plan.json</c>. A plan reads back exactly as it was written.</summary>
public static class PlanFile
{
    /// <summary>The newest format that this version reads.</summary>
    internal const int Format = 2;

    /// <summary>Reads a plan and checks that its parts fit together. A simulation tests its claims.</summary>
    /// <exception cref="InputException">The file is missing, is no plan, is damaged, or has a newer format.</exception>
    public static Plan Read(string path) => PlanReader.Read(InputFile.Open(path));

    /// <summary>Writes a plan, creating its folder. An earlier file is replaced in one step, or not at all.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void Write(Plan plan, string path) =>
        AtomicFile.Write(path, stream => PlanWriter.Write(plan, stream));

    /// <summary>
    /// The oldest format that holds the plan. A reader of format 1 skips the fields that it does not know, so only
    /// a plan that it would misread gets format 2.
    /// </summary>
    internal static int FormatOf(Plan plan)
    {
        IEnumerable<Plan> plans = plan.Phases.Select(phase => phase.Plan).OfType<Plan>().Append(plan);
        return plans.Any(NeedsFormat2) ? 2 : 1;
    }

    private static bool NeedsFormat2(Plan plan) =>
        TeamModel.IsSpaced(plan.Patrols)
        || plan.Delays.Any(double.IsInfinity)
        || plan.Ball.Kind != BallKind.Ratio
        || !plan.Conditions.IsIdeal;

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
