using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class PlanFileTests
{
    private const string Minimal = """
        {
          "format": 1, "clock": "steps", "status": "optimal",
          "sites": ["gate", "yard"], "nominal": [0.5, 0.5], "radius": 1,
          "patrols": [{ "robots": 1, "states": [0, 1], "moves": [[0, 1, 1.0, 1.0], [1, 0, 1.0, 1.0]] }],
          "delays": [0.5, 0.5], "adversary": [0.5, 0.5], "worstCase": 0.5, "lowerBound": 0.5
        }
        """;

    private static readonly string Limited = Minimal.Replace(
        "\"worstCase\"",
        """ "limits": [{ "site": 1, "limit": 0.75, "cost": 0.125 }], "worstCaseWithoutLimits": 0.375, "worstCase" """);

    private static readonly string Real = Minimal.Replace(
        "\"steps\"", """ "seconds", "dwell": [0.5, 0], "detection": [1, 0.75], "jitter": 0.25 """);

    private static readonly string Fixture = Shipped("Fixtures/plan-format-1.json");
    private static readonly string CatchFixture = Shipped("Fixtures/plan-catch.json");

    [Fact]
    public void A_plan_of_format_1_opens_with_every_part()
    {
        Plan plan = PlanFile.Read(Fixture);
        Assert.Equal("gate>Café 2; Café>gate 3; Café>東門 4; 東門>gate 3", Links(plan.Map));
        Assert.Equal((true, new Position(8.501, 47.251)), (plan.Map.Geographic, plan.Map.Positions[2]));
        Assert.Equal(PlanStatus.Local, plan.Status);
        Assert.Equal(PatrolKind.Heading, plan.Kind);
        Assert.Equal(TeamKind.Zones, plan.Team);
        double?[] figures = [plan.WorstCase, plan.LowerBound, plan.CutBound, plan.DelayError, plan.Randomness];
        Assert.Equal([2.5, null, 2.25, 0.002, 0.1], figures);
        Assert.Equal<double>([0.5, 0.5, 0], plan.Saddle);
        Assert.Equal<int>([0, 0, 1], plan.Zones);
        Baseline walk = new("random walk", double.PositiveInfinity, 3.5, new Intruder(2.5, 0.25, 2, 0));
        Assert.Equal(walk, plan.Baselines.Single());
        Assert.Equal<Bounds>([new(double.PositiveInfinity, null), new(2.5, 2.25)], plan.Trace);
        Phase phase = plan.Phases[0];
        Assert.Equal((100, 1, 2), (phase.Start, phase.Robots.Single(), phase.Plan.Figures.Kemeny));
        Assert.Same(plan.Map, phase.Plan.Map);
        Assert.Null(plan.Phases[1].Plan);
    }

    [Fact]
    public void It_is_written_back_byte_for_byte()
    {
        using ScratchFolder folder = new();
        string copy = Path.Combine(folder.Root, "new", "plan.json");
        PlanFile.Write(PlanFile.Read(Fixture), copy);
        // The fixture is older than this field, which is written even where it is null.
        string withoutNewField = Regex.Replace(File.ReadAllText(copy), " *\"anyPatrolBound\": null,\n", "");
        Assert.Equal(File.ReadAllText(Fixture), withoutNewField);
    }

    [Fact]
    public void A_plan_with_memory_and_a_chance_stays_format_1_and_names_no_new_kind()
    {
        Plan plan = PlanFile.Read(CatchFixture);
        Assert.Equal(PatrolKind.Memory, plan.Kind);
        Assert.Equal((WatchKind.Arrival, 0.5), (plan.Catch.Watch, plan.Catch.Chance));
        Assert.Equal<double?>([4, null, 4], plan.Catch.Attack);
        Assert.Equal(0.25, plan.Baselines.Single().CatchChance);
        string written = Encoding.UTF8.GetString(PlanFile.ToBytes(plan));
        Assert.Equal(File.ReadAllText(CatchFixture), written);
        Assert.Contains("\"format\": 1", written);
        Assert.DoesNotContain("\"kind\"", written);
    }

    [Theory]
    [InlineData("\"arrival\"", "\"always\"", "departure or arrival")]
    [InlineData("[4, null, 4]", "[4, 4]", "'attack' has 2 entries")]
    [InlineData("[4, null, 4]", "[4, 0, 4]", "above 0")]
    [InlineData("[4, null, 4]", "[null, null, null]", "No site has an attack time")]
    [InlineData("\"chance\": 0.5", "\"chance\": 1.25", "from 0 to 1")]
    [InlineData("\"chance\": 0.5", "\"odds\": 0.5", "'chance' is missing")]
    [InlineData("\"memory\": 2", "\"memory\": 3", "2, the most states")]
    [InlineData("\"memory\": 2", "\"memory\": 2, \"kind\": \"heading\"", "has no 'memory'")]
    public void A_damaged_chance_or_memory_is_refused(string part, string damaged, string says) =>
        Refused(() => Read(File.ReadAllText(CatchFixture).Replace(part, damaged)), says);

    [Fact]
    public void Limits_and_their_costs_are_written_back()
    {
        Plan plan = PlanFile.FromBytes(PlanFile.ToBytes(Read(Limited)), "plan.json");
        Assert.Equal(new DelayLimit(1, 0.75, 0.125), Assert.Single(plan.DelayLimits));
        Assert.Equal(0.375, plan.WorstCaseWithoutLimits);
    }

    [Theory]
    [InlineData("[0.5, 0]", "[0.5]", "'dwell' has 1 entries")]
    [InlineData("[1, 0.75]", "[1, 0]", "detection is out of range")]
    [InlineData("\"jitter\": 0.25", "\"jitter\": 3", "The jitter is 3")]
    [InlineData("\"seconds\"", "\"steps\"", "no dwell or jitter")]
    public void Damaged_conditions_are_refused(string part, string damaged, string says) =>
        Refused(() => Read(Real.Replace(part, damaged)), says);

    [Fact]
    public void Every_member_that_can_be_set_on_a_plan_is_in_the_fixture()
    {
        Plan plan = PlanFile.Read(Fixture);
        Plan blank = new(plan.Map, plan.Ball, plan.Patrols, [0, 0, 1], PlanStatus.Stopped);
        Plan[] inline = [Read(Minimal), Read(Limited), Read(Real)];
        Plan[] read = [plan, plan.Phases[0].Plan, PlanFile.Read(CatchFixture), .. inline];
        const BindingFlags any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (PropertyInfo member in typeof(Plan).GetProperties(any).Where(member => member.CanWrite))
        {
            bool isSet = read.Any(one => !Equals(member.GetValue(one), member.GetValue(blank)));
            Assert.True(isSet, $"No sample plan sets {member.Name}.");
        }
    }

    [Fact]
    public void Random_numbers_keep_their_bits()
    {
        RandomStream random = new(5);
        SiteMap map = MapGenerators.Streets(60, 3);
        List<Move> moves = [];
        foreach (Link[] links in map.Links.GroupBy(link => link.From).Select(row => row.ToArray()))
        {
            IEnumerable<double> shares = Robust.Weights.Normalise(Draw(links.Length), "row");
            moves.AddRange(links.Zip(shares, (link, share) => new Move(link.From, link.To, share, link.Time)));
        }
        Patrol patrol = Patrol.FromMoves(Enumerable.Range(0, 60), moves, robots: 3);
        Plan plan = new(map, Ball.FromWeights(Draw(60), Math.PI), [patrol], [.. Draw(60)], PlanStatus.Evaluated);
        Plan copy = PlanFile.FromBytes(PlanFile.ToBytes(plan), "plan");
        Assert.Equal<Move>(plan.Patrols[0].Moves, copy.Patrols[0].Moves);
        Assert.Equal<Link>(map.Links, copy.Map.Links);
        Assert.Equal<Position>(map.Positions, copy.Map.Positions);
        Assert.Equal(Numbers(plan), Numbers(copy));

        double[] Draw(int count)
        {
            double[] numbers = new double[count];
            for (int i = 0; i < count; i++)
                numbers[i] = Math.Exp(-60 * random.NextDouble());
            return numbers;
        }

        static double[] Numbers(Plan plan) =>
            [.. plan.Ball.Nominal, plan.Ball.Radius, .. plan.Delays, .. plan.Adversary, plan.WorstCase, plan.Robots];
    }

    [Fact]
    public void A_minimal_plan_gets_its_links_from_its_moves_and_may_have_more_fields()
    {
        Plan plan = Read(Minimal.Replace("\"radius\"", "\"later\": { \"a\": [1] }, \"radius\""));
        Assert.Equal("gate>yard 1; yard>gate 1", Links(plan.Map));
    }

    [Fact]
    public void Untrue_claims_are_kept_for_the_simulation_to_find()
    {
        Plan plan = Read(Minimal
            .Replace("\"delays\": [0.5, 0.5]", "\"delays\": [1, 9]")
            .Replace("\"lowerBound\": 0.5", "\"lowerBound\": 70"));
        Assert.Equal((0.5, 70, 0.5), (plan.WorstCase, plan.LowerBound.Value, plan.Adversary[0]));
    }

    [Theory]
    [InlineData("\"format\": 1, \"clock\": \"steps\"", "\"format\": 3", "format 3")]
    [InlineData("\"format\": 1,", "", "'format' is missing")]
    [InlineData("\"steps\"", "\"hours\"", "steps or seconds")]
    [InlineData("\"optimal\"", "\"0\"", "optimal, local")]
    [InlineData("\"yard\"", "\"gate\"", "used twice")]
    [InlineData("\"radius\": 1", "\"radius\": -1", "line 3: 'radius'")]
    [InlineData("\"radius\": 1", "\"radius\": 1e999", "finite")]
    [InlineData("\"radius\": 1", "\"radius\": 1, \"radius\": 2", "twice")]
    [InlineData("\"radius\": 1", "\"radius\": 1, \"links\": [[0, 1, 1]]", "from 'yard' to 'gate'")]
    [InlineData("\"nominal\": [0.5, 0.5]", "\"nominal\": [0.5, 0.7]", "sums to 1.2")]
    [InlineData("\"robots\": 1", "\"robots\": 1000000000", "100000")]
    [InlineData("\"states\": [0, 1]", "\"states\": [0, 2]", "from 0 to 1")]
    [InlineData("\"states\": [0, 1]", "\"states\": [0, 0]", "No robot visits 'yard'")]
    [InlineData("[1, 0, 1.0, 1.0]", "[1, 0, 0.9, 1.0]", "sum to 0.9")]
    [InlineData("[1, 0, 1.0, 1.0]", "[1, 1, 1.0, 1.0]", "reducible")]
    [InlineData("[1, 0, 1.0, 1.0]", "[1, 0, 1.0, 2.0]", "in steps")]
    [InlineData("[1, 0, 1.0, 1.0]", "[1, 0, 1.0]", "probability, time]")]
    [InlineData("\"delays\": [0.5, 0.5]", "\"delays\": [0.5]", "line 5: 'delays' has 1")]
    [InlineData("\"delays\": [0.5, 0.5]", "\"delays\": [0.5, \"NaN\"]", "finite")]
    [InlineData("\"lowerBound\": 0.5", "\"phases\": [{ \"start\": 5, \"robots\": [0] }]", "'robots'")]
    public void A_damaged_plan_is_refused(string part, string damaged, string says) =>
        Refused(() => Read(Minimal.Replace(part, damaged)), says);

    [Fact]
    public void Plans_are_told_from_other_files()
    {
        using ScratchFolder folder = new();
        Assert.True(PlanFile.Looks(folder.Write("cut", Minimal[..200])));
        string[] others = [EdgeList, GeoJson, ScenarioFile.Template];
        Assert.All(others, text => Assert.False(PlanFile.Looks(folder.Write("other", text))));
        Assert.False(PlanFile.Looks(Path.Combine(folder.Root, "absent")));
        Refused(() => Read(EdgeList), "not a plan");
        Refused(() => Read(ScenarioFile.Template), "not a plan");
        Refused(() => ScenarioFile.Open(Fixture), "ddroc simulate");
    }

    private static Plan Read(string text) => PlanFile.FromBytes(Encoding.UTF8.GetBytes(text), "plan.json");
}
