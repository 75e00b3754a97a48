using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DdrocSwarm.Formats;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>Changes each numeric field of a plan in turn. The run must fail, or the manual must own up to it.</summary>
public partial class PlanFieldTests : ActorTests
{
    /// <summary>So little is simulated that no edit is caught by luck.</summary>
    private static readonly SimulationOptions Short = new() { Replications = 2, Horizon = 400, Rate = 0.1 };

    [Fact]
    public async Task The_fields_that_can_be_changed_unnoticed_are_those_that_the_manual_takes_on_trust()
    {
        SortedSet<string> unnoticed = [];
        foreach ((int seed, Plan plan) in SamplePlans().Index())
            unnoticed.UnionWith(await UnnoticedFields(JsonNode.Parse(PlanFile.ToBytes(plan)), seed));

        string[] trusted = FieldsTakenOnTrust();
        string[] unlisted = [.. unnoticed.Where(field => !trusted.Any(name => Covers(name, field)))];
        string[] outdated = [.. trusted.Where(name => !unnoticed.Any(field => Covers(name, field)))];
        Assert.True(unlisted.Length == 0, $"Check these, or list them in validation.md: {string.Join(' ', unlisted)}");
        Assert.True(outdated.Length == 0, $"No edit of these passed: {string.Join(' ', outdated)}");
    }

    private static IEnumerable<Plan> SamplePlans()
    {
        SiteMap timed = Maps.Random(5, 2, Clock.Seconds, 1);
        PlanOptions pair = Plans.Plain with { Robots = 2 };
        yield return Planner.Solve(MapGenerators.Grid(2, 3), new PlanOptions { Attack = 8, Bound = true });
        yield return Planner.Solve(Maps.Path(6), pair with { Team = TeamKind.Zones });
        yield return Planner.Solve(timed, pair with { Team = TeamKind.Zones, Breakdowns = [new(1, 100, 300)] });
        yield return Planner.Solve(Maps.Path(5), pair with { Team = TeamKind.Spaced });
        yield return Planner.Evaluate(timed, Walks.Random(timed), new() { Watch = WatchKind.Arrival, Attack = 60 });
        yield return Planner.Solve(Maps.Path(2), Plans.Plain with { DelayLimits = [0.2, null], Visits = Visits.Free });
        yield return Plans.Ring(3, robots: 2, Clock.Seconds);
        RobotConditions looking = new() { Dwell = [2], Detection = [0.8] };
        yield return Planner.Evaluate(timed, Walks.Random(timed), Plans.Plain with { Conditions = looking });
        RobotConditions late = new() { Jitter = 0.5 };
        yield return Planner.Evaluate(timed, Walks.Random(timed), Plans.Plain with { Conditions = late });
    }

    private static bool Covers(string listed, string field) =>
        field == listed || field.StartsWith(listed + ".", StringComparison.Ordinal);

    /// <summary>The names in the first column of the manual's table.</summary>
    private static string[] FieldsTakenOnTrust()
    {
        IEnumerable<string> section = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "validation.md"))
            .SkipWhile(line => line != "## Taken on trust")
            .Skip(1)
            .TakeWhile(line => !line.StartsWith('#'));
        IEnumerable<string> cells = section.Where(line => line.StartsWith('|')).Select(line => line.Split('|')[1]);
        return [.. cells.SelectMany(cell => CodeSpan().Matches(cell)).Select(match => match.Groups[1].Value)];
    }

    /// <summary>Every number in a document, with its path. Of a list's indices only a row's column is kept.</summary>
    private static IEnumerable<(string Path, JsonNode Number)> Numbers(JsonNode node) => node switch
    {
        JsonObject members => members.SelectMany(member => Numbers(member.Value)),
        JsonArray items => items.SelectMany(Numbers),
        JsonValue value when value.GetValueKind() == JsonValueKind.Number =>
            [(ListIndex().Replace(node.GetPath()[2..], ""), node)],
        _ => [],
    };

    private static double[] EditsOf(double value)
    {
        double step = double.IsInteger(value) ? 1 : Math.Max(0.2 * Math.Abs(value), 0.01);
        return [value - step, value + step];
    }

    /// <summary>The plan with one number changed. A distribution is rescaled, or no reader would accept it.</summary>
    private static JsonNode Edited(JsonNode plan, int position, double value)
    {
        JsonNode copy = plan.DeepClone();
        (string path, JsonNode number) = Numbers(copy).ElementAt(position);
        JsonNode parent = number.Parent;
        number.ReplaceWith(value);
        if (FieldOf(path) is "nominal" or "adversary" or "saddle")
        {
            double sum = parent.AsArray().Sum(share => (double)share);
            foreach (JsonNode share in parent.AsArray().ToArray())
                share.ReplaceWith(sum > 0 ? (double)share / sum : 0);
        }
        return copy;
    }

    private static string FieldOf(string path) => path.Split('[')[0].Replace("phases.plan.", "");

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex CodeSpan();

    [GeneratedRegex(@"(?<!\])\[\d+\]")]
    private static partial Regex ListIndex();

    private async Task<List<string>> UnnoticedFields(JsonNode plan, int seed)
    {
        Assert.True(await Passes(plan), "The plan fails before any edit.");
        RandomStream random = new(seed);
        List<string> unnoticed = [];
        (string Path, JsonNode Number)[] numbers = [.. Numbers(plan)];
        foreach (IGrouping<string, int> positions in Enumerable.Range(0, numbers.Length).GroupBy(k => numbers[k].Path))
        {
            int position = positions.ElementAt(random.NextInt(positions.Count()));
            foreach (double value in EditsOf((double)numbers[position].Number))
            {
                if (await Passes(Edited(plan, position, value)))
                    unnoticed.Add(FieldOf(positions.Key));
            }
        }
        return unnoticed;
    }

    private async Task<bool> Passes(JsonNode plan)
    {
        try
        {
            Plan read = PlanFile.FromBytes(Encoding.UTF8.GetBytes(plan.ToJsonString()), "plan.json");
            return (await Simulate(read, Short)).Agrees;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
