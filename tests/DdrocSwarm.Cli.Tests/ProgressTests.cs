using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli.Tests;

/// <summary>What the steps that can take long say of themselves.</summary>
public sealed class ProgressTests
{
    private static readonly SiteMap Map = MapGenerators.Streets(6, seed: 1);
    private static readonly PlanOptions OneThread = new() { Threads = 1, Compare = false };

    private readonly List<PlanProgress> _reports = [];

    private SynchronousProgress<PlanProgress> Recorder => new(_reports.Add);

    [Fact]
    public void A_file_shows_its_share_while_it_is_read_and_then_the_stage_shows_again()
    {
        using ToolLog log = new(new Terminal(TextWriter.Null, TextWriter.Null));
        InputFile file = InputFile.FromBytes("a,b\nb,c\n"u8.ToArray(), "links.csv");
        string[] lines = log.WithStage<string[]>("reading the map", tracker =>
        {
            Stream stream = file.OpenBytes();
            stream.ReadExactly(new byte[2]);
            string[] during = tracker.Lines();
            stream.Dispose();
            return [.. during, .. tracker.Lines()];
        });
        Assert.Equal("reading links.csv: 25% done", lines[0]);
        Assert.StartsWith("reading the map", lines[1]);
    }

    [Fact]
    public void A_design_its_proof_and_the_bound_each_report_a_rising_share()
    {
        Planner.Solve(Map, OneThread with { Watch = WatchKind.Departure, Attack = 90, Bound = true }, Recorder);
        AssertRises("designing");
        AssertRises("proving the chance");
        AssertRises("bounding all patrols");
    }

    [Fact]
    public void The_survey_of_a_floor_plan_reports_its_stages()
    {
        using Scratch scratch = new();
        const int Side = 120;
        scratch.Write("hall.pgm", $"P2 {Side} {Side} 255\n{string.Join(' ', Enumerable.Repeat(254, Side * Side))}\n");
        string yaml = scratch.Write("hall.yaml", """
            image: hall.pgm
            resolution: 0.2
            origin: [0, 0, 0]
            negate: 0
            occupied_thresh: 0.65
            free_thresh: 0.196
            """);
        Problem.From(ScenarioFile.Open(yaml), Recorder);
        AssertRises("placing sites");
        AssertRises("finding paths between sites");
    }

    [Fact]
    public void A_sweep_says_which_point_it_is_at()
    {
        new Sweeper(MapGenerators.Ring(4), OneThread, Recorder, default).OverBalls(SweepAxis.Worst, [1]);
        IEnumerable<string> stages = _reports.Select(one => one.Stage).Distinct();
        Assert.Equal(["point 1 of 2, designing", "point 2 of 2, designing"], stages);
    }

    private void AssertRises(string stage)
    {
        double[] shares = [.. _reports.Where(one => one.Stage == stage).Select(one => one.Done).OfType<double>()];
        Assert.Equal(shares.Order(), shares);
        Assert.Contains(shares, share => share is > 0 and < 1);
        Assert.InRange(shares[^1], 0.7, 1);
    }
}
