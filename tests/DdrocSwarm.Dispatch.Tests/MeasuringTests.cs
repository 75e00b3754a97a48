using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch.Tests;

public sealed class MeasuringTests
{
    [Fact]
    public void Gaps_of_10_and_30_give_their_closed_form()
    {
        DelayMeter meter = new(2);
        for (int lap = 0; lap <= 10_000; lap++)
        {
            meter.Add(0, 40 * lap);
            meter.Add(0, 40 * lap + 10);
        }
        Assert.Equal((100 + 900) / 2.0 / 40, meter.At(0).Value.Mean, tolerance: 0.01);
        Assert.Null(meter.At(1));
        Assert.Null(meter.Under([0.5, 0.5]));
    }

    [Fact]
    public void About_95_in_100_intervals_hold_the_plans_delay()
    {
        Plan plan = Plans.Shared(1);
        AchievedDelay[] delays = [.. Enumerable.Range(0, 400).Select(seed => Measure(plan, seed, moves: 3_000))];
        Assert.InRange(delays.Count(delay => delay.Low <= plan.WorstCase && plan.WorstCase <= delay.High), 365, 395);
        Assert.Null(Measure(plan, seed: 1, moves: 100).Low);
    }

    [Fact]
    public void A_link_that_was_not_timed_takes_the_mean_pace()
    {
        LinkMeter meter = new(Plans.Yard);
        Assert.Null(meter.ToMap());
        meter.Add(new Link(0, 1, 12));
        meter.Add(new Link(0, 1, 18));
        meter.Add(new Link(1, 0, 30));
        SiteMap map = meter.ToMap();
        Assert.Equal([15, 30, 20], new[] { map.IndexOf(0, 1), map.IndexOf(1, 0), map.IndexOf(4, 5) }.Select(TimeOf));

        double TimeOf(int link) => map.Links[link].Time;
    }

    [Fact]
    public void The_log_goes_on_after_a_torn_row_and_keeps_names_as_text()
    {
        using Scratch scratch = new();
        string path = scratch.Write("visits.csv", "robot,time,site\n0,1.5,a\n0,2");
        using (VisitLog log = new(path, SiteMap.FromLinks(["=1+2"], [], Clock.Steps)))
        {
            log.Append(new Visit(1, 3.25, 0));
            Assert.Throws<FileInUseException>(() => new VisitLog(path, Plans.Yard));
        }
        Assert.Equal("robot,time,site\n0,1.5,a\n0,2\n1,3.25,'=1+2\n", File.ReadAllText(path));
        Assert.Throws<InputException>(() => new VisitLog(scratch.Write("other.csv", "from,to\n"), Plans.Yard));
    }

    [Fact]
    public void The_secure_sampler_follows_the_chain_and_never_repeats()
    {
        Plan plan = Plans.Shared(1);
        string[] route = Draw();
        Plans.AssertFit(Plans.MovesOf(route), Plans.Chain);
        Assert.NotEqual(route, Draw());

        string[] Draw()
        {
            PatrolSampler sampler = PatrolSampler.SecureFromPlan(plan, robot: 0, start: "a");
            return [.. Enumerable.Range(0, 5_000).Select(_ => sampler.Next().Name)];
        }
    }

    private static AchievedDelay Measure(Plan plan, int seed, int moves)
    {
        DelayMeter meter = new(plan.Map.Count);
        PatrolSampler sampler = PatrolSampler.FromPlan(plan, robot: 0, seed);
        for (int move = 0; move < moves; move++)
        {
            Waypoint stop = sampler.Next();
            meter.Add(stop.Site, stop.Time);
        }
        return meter.Under(plan.Adversary).Value;
    }
}
