using System.Runtime.Intrinsics.X86;
using System.Text.Json.Nodes;

namespace DdrocSwarm.Cli.Tests;

/// <summary>
/// Seeded plans and results that the first release wrote. Later releases may add fields and reword notes,
/// but the same command must still give the same figures.
/// </summary>
public sealed class PinnedRunTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(AppContext.BaseDirectory, "Fixtures");

    /// <summary>A search follows the last bits of exp, log and multiply-add, which differ between platforms.</summary>
    private static readonly bool RoundsAsPinned = OperatingSystem.IsLinux() && Fma.IsSupported;

    private static readonly Dictionary<string, string[]> Commands = File
        .ReadLines(Path.Combine(Fixtures, "pinned-runs.txt"))
        .Select(line => line.Split(": "))
        .ToDictionary(parts => parts[0], parts => parts[1].Split(' '));

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Names => [.. Commands.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_command_gives_its_pinned_plan(string name)
    {
        string[] command = Commands[name];
        string[] options = Without("--adversary", command[1..]);

        Outcome outcome = Ddroc.Run(["plan", Path.Combine(Fixtures, command[0]), .. options, "--out", _scratch.Folder]);

        Assert.True(outcome.Code == 0, outcome.Error);
        JsonNode pinned = Read(Path.Combine(Fixtures, name, "plan.json"));
        JsonNode made = Read(_scratch["plan.json"]);
        if (RoundsAsPinned)
            AssertContains(pinned, made);
        else
            Assert.InRange((double)made["worstCase"] / (double)pinned["worstCase"], 0.99, 1.01);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_pinned_plan_gives_its_pinned_result(string name)
    {
        string plan = Path.Combine(Fixtures, name, "plan.json");
        string[] options = [.. Only("--adversary", Commands[name]), .. Only("--seed", Commands[name])];

        Outcome outcome = Ddroc.Run(["simulate", plan, .. options, "--replications", "16", "--out", _scratch.Folder]);

        Assert.True(outcome.Code == 0, outcome.Error);
        AssertContains(Read(Path.Combine(Fixtures, name, "result.json")), Read(_scratch["result.json"]));
    }

    public void Dispose() => _scratch.Dispose();

    private static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path));

    private static string[] Only(string option, string[] args)
    {
        int at = Array.IndexOf(args, option);
        return at < 0 ? [] : args[at..(at + 2)];
    }

    private static string[] Without(string option, string[] args)
    {
        int at = Array.IndexOf(args, option);
        return at < 0 ? args : [.. args[..at], .. args[(at + 2)..]];
    }

    private static void AssertContains(JsonNode pinned, JsonNode made)
    {
        switch (pinned)
        {
            case JsonObject members:
                // Notes are prose, and the families of checks grow.
                foreach ((string key, JsonNode member) in members.Where(pair => pair.Key is not ("notes" or "checks")))
                    AssertContains(member, made[key]);
                break;
            case JsonArray items:
                Assert.True(items.Count == made?.AsArray().Count, $"{pinned.GetPath()} has another length.");
                foreach ((int index, JsonNode item) in items.Index())
                    AssertContains(item, made[index]);
                break;
            case JsonValue value when value.TryGetValue(out double number):
                bool same = made is not null && Math.Abs((double)made - number) <= 1e-9 * Math.Abs(number) + 1e-12;
                Assert.True(same, $"{pinned.GetPath()} was {number} and is now {made}.");
                break;
            default:
                Assert.True(JsonNode.DeepEquals(pinned, made), $"{(pinned ?? made)?.GetPath()} is now {made}.");
                break;
        }
    }
}
