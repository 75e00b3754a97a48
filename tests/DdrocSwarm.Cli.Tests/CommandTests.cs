using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli.Tests;

// The tool sets Serilog's one global logger, so the tests that run it within this process take turns.
[Collection("in process")]
public sealed class CommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Ring => _scratch.Write("ring.json", """{ "map": { "generator": "ring", "sites": 12 } }""");

    private string Triangle =>
        _scratch.Write("triangle.csv", "from,to\n[red]a,=1+2\n=1+2,c\u001b[2J\nc\u001b[2J,[red]a\n");

    public static TheoryData<string> Commands => [.. CommandCatalog.All.Select(command => command.Name)];

    /// <summary>A design against the intruder takes seconds, so those scenarios run with the slow tests.</summary>
    public static TheoryData<string> Scenarios =>
    [
        .. FileNames(Ddroc.Shipped(""), "*.json")
            // The night shift gets no verdict, so it has a test of its own.
            .Where(name => name is not ("scenario.schema.json" or "night-shift.json"))
            .Where(name => Environment.GetEnvironmentVariable("DDROC_SOAK") == "1"
                || !File.ReadAllText(Ddroc.Shipped(name)).Contains("\"catch\"")),
    ];

    public void Dispose() => _scratch.Dispose();

    private Outcome Run(int code, params string[] args)
    {
        bool needsFolder = args[0] is not ("route" or "init" or "worker") && !args.Contains("--out");
        Outcome outcome = Ddroc.Run(needsFolder ? [.. args, "--out", _scratch["out"]] : args);
        string output = $"{outcome.Out}\n{outcome.Error}";
        Assert.True(code == outcome.Code, $"Expected exit {code}, but got {outcome.Code}:\n{output}");
        return outcome;
    }

    private static IEnumerable<string> FileNames(string folder, string pattern = "*") =>
        Directory.GetFiles(folder, pattern).Select(Path.GetFileName).Order();

    private JsonNode Written(string name) => JsonNode.Parse(File.ReadAllText(_scratch[$"out/{name}"]));

    [Fact]
    public void Run_certifies_confirms_and_writes_every_file()
    {
        Outcome outcome = Run(0, "run", Ring, "--worst", "3", "--log-file", _scratch["log.json"]);
        Assert.Matches(
            @"(?s)Worst-case delay  23\.8333\d steps.*optimal.*Metropolis-Hastings.*agrees with the theory",
            outcome.Out);
        Assert.Equal(["checkpoint.bin", "plan.json", "report.html", "result.json", "sites.csv"],
            FileNames(_scratch["out"]));
        JsonNode worst = Written("result.json")["adversaries"][0];
        Near.Equal(143 / 6.0, (double)worst["theory"], 1e-6);
        Assert.InRange((double)worst["high"] / (double)worst["mean"], 1, 1.01);
        IEnumerable<JsonNode> log = File.ReadLines(_scratch["log.json"]).Select(line => JsonNode.Parse(line));
        Assert.Contains(log, entry => Regex.IsMatch((string)entry["RenderedMessage"], "^Wrote plan.json"));
    }

    [Fact]
    public void Threads_change_no_byte_and_json_prints_the_file()
    {
        Run(0, "run", Ring, "--threads", "1", "--robots", "2", "--out", _scratch["one"]);
        Outcome outcome = Run(0, "run", Ring, "--threads", "2", "--robots", "2", "--json");
        Assert.All(["plan.json", "result.json", "sites.csv"],
            name => Assert.Equal(File.ReadAllText(_scratch[$"one/{name}"]), File.ReadAllText(_scratch[$"out/{name}"])));
        Assert.Equal(File.ReadAllText(_scratch["out/result.json"]), outcome.Out);
    }

    [Theory]
    [InlineData(1.05)]
    [InlineData(0.95)]
    public void A_plan_whose_claims_are_5_percent_off_exits_1(double factor)
    {
        Run(0, "plan", Ring);
        JsonNode plan = Written("plan.json");
        JsonNode[] delays = [.. plan["delays"].AsArray().Select(delay => (JsonNode)((double)delay * factor))];
        plan["delays"] = new JsonArray(delays);
        plan["worstCase"] = (double)plan["worstCase"] * factor;
        plan["lowerBound"] = null;
        string falsePlan = _scratch.Write("false.json", plan.ToJsonString());
        Assert.Matches("(?s)Failed 2 of 2 means.*DISAGREES", Run(1, "simulate", falsePlan).Out);
        Assert.False((bool)Written("result.json")["agrees"]);
    }

    [Theory]
    [InlineData("plan MISSING", "MISSING")]
    [InlineData("plan APART", "not connected.*--largest-component")]
    [InlineData("plan RING --radius -1", "--radius.*0 or more")]
    [InlineData("plan RING --worst 13", "from 1 to 12")]
    [InlineData("plan RING --radus 1", "no option '--radus'; the nearest is '--radius'")]
    [InlineData("plan --radus", "no option '--radus'")]
    [InlineData("plan RING --radius", "--radius")]
    [InlineData("plan RING --robots 1,2", "ddroc sweep")]
    [InlineData("plan TYPO", "radus.*radius")]
    [InlineData("plan STAR --stay none", "impossible without stays.*--visits free")]
    [InlineData("plan RING --robots 13 --team zones", "--team shared")]
    [InlineData("plan RING --out RING", "is a file")]
    [InlineData("run RING --nominal SITES", "sites.csv: This input would be replaced")]
    [InlineData("plan RING --log-file STAR", "not a log")]
    [InlineData("plan", "needs INPUT")]
    [InlineData("paln", "nearest is 'plan'")]
    [InlineData("simulate RING", "plan")]
    [InlineData("run RING --replications 1", "at least 2")]
    [InlineData("run RING --workers 2", "--listen")]
    [InlineData("evaluate RING", "--chain")]
    [InlineData("sweep RING --robots 1,2 --worst 1,2", "one thing")]
    [InlineData("worker", "--join")]
    public void Bad_input_exits_2_with_one_message_and_harms_nothing(string line, string message)
    {
        Dictionary<string, string> files = new()
        {
            ["RING"] = Ring,
            ["MISSING"] = _scratch["MISSING"],
            ["APART"] = _scratch.Write("apart.csv", "from,to\na,b\nc,d\n"),
            ["STAR"] = _scratch.Write("star.csv", "from,to\na,b\na,c\na,d\n"),
            ["TYPO"] = _scratch.Write("typo.json", """{ "map": "star.csv", "radus": 2 }"""),
        };
        Directory.CreateDirectory(_scratch["out"]);
        _scratch.Write("out/plan.json", "earlier");
        string weights = string.Concat(Enumerable.Range(0, 12).Select(site => $"{site},1\n"));
        files["SITES"] = _scratch.Write("out/sites.csv", "site,weight\n" + weights);
        Outcome outcome = Run(2, [.. line.Split(' ').Select(word => files.GetValueOrDefault(word, word))]);
        string[] errors = outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Matches($"^error: .*{message}", Assert.Single(errors));
        Assert.Equal(("", "earlier"), (outcome.Out, File.ReadAllText(_scratch["out/plan.json"])));
    }

    [Fact]
    public void A_gap_not_reached_exits_3_and_keeps_its_plan_beside_an_earlier_one()
    {
        Assert.Contains("could not close the gap", Run(3, "plan", Ring, "--gap", "1e-15").Error);
        Assert.Equal("stopped", (string)Written("plan.json")["status"]);
        Run(0, "plan", Ring);
        Run(3, "run", Ring, "--gap", "1e-15");
        Assert.Equal("optimal", (string)Written("plan.json")["status"]);
        Assert.Equal("stopped", (string)Written("plan.stopped.json")["status"]);
    }

    [Fact]
    public void A_run_that_cannot_finish_leaves_the_earlier_plan_with_its_result()
    {
        Run(0, "run", Ring, "--replications", "2");
        Run(3, "run", Ring, "--robots", "2", "--listen", "127.0.0.1:0", "--worker-timeout", "0.1");
        Assert.Equal((1, 2), (Robots("plan.json"), Robots("plan.stopped.json")));
        Assert.Contains("the plan that this one replaces", Run(0, "plan", Ring, "--robots", "2").Error);

        int Robots(string name) => Written(name)["patrols"].AsArray().Sum(patrol => (int)patrol["robots"]);
    }

    [Fact]
    public void Evaluate_gives_a_chains_figures_and_a_plan_to_simulate_and_names_stay_text()
    {
        string chain = _scratch.Write("chain.csv", "0.333,0.333,0.333\n1/3,1/3,1/3\n1/3,1/3,1/3\n");
        Outcome outcome = Run(0, "evaluate", Triangle, "--chain", chain);
        Assert.Matches(
            @"(?s)delay  2\.000000 steps.*Kemeny constant   3\.000000.*1\.584963 bits.*\[red\]a .*c\\u001b\[2J",
            outcome.Out);
        Assert.DoesNotContain('\u001b', outcome.Out);
        string weights = _scratch.Write("mine.csv", "site,weight\n[red]a,1\n=1+2,0\nc\u001b[2J,0\n");
        Outcome run = Run(0, "run", Triangle, "--chain", chain, "--radius", "0.5");
        Assert.Matches("(?s)a given chain.*agrees with the theory", run.Out);
        Outcome again = Run(0, "simulate", _scratch["out/plan.json"], "--adversary", "worst", "--adversary", weights);
        Assert.Matches("mine.csv .* outside the guarantee", again.Out);
        Assert.Contains("\n'=1+2,", File.ReadAllText(_scratch["out/sites.csv"]));
    }

    [Fact]
    public void Route_lists_seeded_waypoints_along_the_links()
    {
        Run(0, "plan", Ring, "--robots", "2", "--team", "shared", "--patrol", "heading");
        string Route(string seed) => Run(0, "route", _scratch["out/plan.json"], "--moves", "30", "--seed", seed).Out;
        string[][] rows = [.. Route("1").TrimEnd().Split('\n').Select(row => row.Split(','))];
        Assert.Equal(["robot", "time", "site", "x", "y"], rows[0]);
        Assert.Equal(
            from robot in Enumerable.Range(0, 2) from time in Enumerable.Range(0, 31) select $"{robot},{time}",
            rows[1..].Select(row => $"{row[0]},{row[1]}"));
        Assert.Equal(12, rows[1..13].DistinctBy(row => row[2]).Count());
        Assert.Equal(Route("1"), Route("1"));
        Assert.NotEqual(Route("1"), Route("2"));
    }

    [Theory]
    [InlineData("--worst 1,6,all", @"(?s)worst 1 +worst 6 +SOC.*mean( +23\.8333){3}.*wins its own row")]
    [InlineData("--radius 2,0.5", "radius 2 +radius 0.5 +SOC")]
    [InlineData("--randomness 0,0.3 --attack 12", @"(?s)0 +5\.5000 +5\.5000 +100%")]
    [InlineData("--robots 1,2 --target-delay 1.4", "meets 1.4 steps is 6 robots")]
    public void Sweeps_print_their_tables(string options, string table)
    {
        Assert.Matches(table, Run(0, ["sweep", Ring, .. options.Split(' ')]).Out);
        Assert.Equal(["report.html", "sweep.csv"], FileNames(_scratch["out"]));
    }

    [Fact]
    public void Reproduce_sets_the_tables_beside_the_papers()
    {
        const string Tables = @"(?s)36 sites.*\(84\.0\).*wins its own row.*54 sites.*\(139\.3\).*wins its own row";
        Assert.Matches(Tables, Run(0, "reproduce").Out);
    }

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void Every_shipped_scenario_runs_and_no_baseline_is_both_as_quick_and_as_safe(string name)
    {
        bool sweep = name.Contains("sweep");
        Outcome outcome = Run(0, sweep ? "sweep" : "run", Ddroc.Shipped(name));
        Assert.Contains(sweep ? "wins its own row" : "agrees with the theory", outcome.Out);
        if (sweep)
            return;
        Plan plan = PlanFile.Read(_scratch["out/plan.json"]);
        IEnumerable<Baseline> asQuick = plan.Baselines.Where(baseline => baseline.WorstCase <= plan.WorstCase);
        Assert.Contains(plan.Baselines, baseline => baseline.Name.StartsWith("fixed tour", StringComparison.Ordinal));
        Assert.All(asQuick, baseline => Assert.True(IntruderChance.Of(plan, baseline) < IntruderChance.Of(plan)));
    }

    [Fact]
    public void A_sweep_along_the_chance_writes_its_designs_and_then_what_they_are_compared_with()
    {
        string path = _scratch.Write("path.csv", "from,to\na,b\nb,c\n");
        Run(0, "sweep", path, "--attack", "2", "--watch", "arrival", "--patrol", "directed", "--catch", "max,0.9");
        string[][] rows = [.. File.ReadLines(_scratch["out/sweep.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["catch", "patrol", "chance", "reached"], rows[0][..4]);
        Assert.Equal(["0.9", "design", "false"], [rows[1][0], rows[1][1], rows[1][3]]);
        // From either end the robot must pick one of the two, so no patrol without memory does better than a half.
        Assert.Equal("max", rows[2][0]);
        Assert.InRange(double.Parse(rows[2][2], CultureInfo.InvariantCulture), 0.495, 0.5);
        Assert.Equal("heading plan", rows[3][1]);
        Assert.Equal(["", "fixed tour", "0"], rows[^1][..3]);
    }

    [Fact]
    public void Init_writes_a_scenario_that_plans_and_replaces_nothing()
    {
        Run(0, "init", _scratch["floor.json"]);
        Run(0, "plan", _scratch["floor.json"]);
        Assert.True(File.Exists(_scratch["scenario.schema.json"]));
        Assert.Contains("already exists", Run(2, "init", _scratch["floor.json"]).Error);
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_has_an_example_for_each_command(string command) =>
        Assert.All(new[] { Ddroc.Run(command, "--help"), Ddroc.Run("--help") },
            help => Assert.Matches($"(?s)^0.*Examples:.*  ddroc {command}", help.Code + help.Out));

    [Fact]
    public void Progress_is_drawn_as_text_with_no_colour_where_none_is_wanted()
    {
        SimulationProgress start = new(10, 64, 1_000_000, [], 2);
        SimulationProgress now = new(30, 130, 9_000_000, [("[red]", new Estimate(50, 49, 51))], 2);
        const string Pace = "simulating: 30 of about 130 replications on 2 workers, 2 million moves/s, about 20 s left";
        Assert.Equal([Pace, "[red] 50.000 ±2.00%"], ProgressTracker.Describe(now, start, 4));
        ProgressTracker tracker = new();
        tracker.Report(now);
        using StringWriter screen = new();
        using ManualResetEventSlim done = new(initialState: true);
        LiveDisplay.Run(new Terminal(TextWriter.Null, screen) { CanRedraw = true }, tracker, done, _ => { });
        Assert.Contains("[red] 50.000", screen.ToString());
        Assert.DoesNotMatch("\u001b\\[[0-9;]*m", screen.ToString());
    }
}
