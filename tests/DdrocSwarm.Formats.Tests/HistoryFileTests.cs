using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class HistoryFileTests
{
    [Theory]
    [InlineData("gate\nnorth hall\ngate")]
    [InlineData("site\ngate\nnorth hall\ngate")]
    [InlineData("Incidents of 2025\nsite\ngate\nnorth hall\ngate")]
    [InlineData("id,name,location,severity\n1,Ann,gate,3\n2,Bo,north hall,1\n3,Ann,gate,2")]
    [InlineData("Datum;Ort\n3.1.2025;gate\n4.1.2025;north hall\n5.1.2025;gate")]
    [InlineData("date,site,remark\n2025-01-03,gate,open, again\n2025-01-04,north hall,\n2025-01-05,gate,")]
    [InlineData("gate,2\nnorth hall,1")]
    [InlineData("month,site,Incidents\n1,gate,1\n2,gate,1\n2,north hall,1\n,Total,3")]
    public void Logs_and_tables_give_counts(string text) => Assert.Equal([2, 0, 1], HistoryFile.Read(Input(text), Triangle, []));

    [Theory]
    [InlineData("site\ngate\ngaet\ncafe\ngaet", "line 3: The map has no site 'gaet' (2 incidents; nearest 'gate'), 'cafe' (1 incident; nearest 'Café')")]
    [InlineData("site,count\ngate,1\nnorth,40", "'north' (40 incidents")]
    [InlineData("gaet\ngate\ngate", "'gaet'")]
    [InlineData("site,thefts\ngate,4\nCafé,2", "'thefts' may count")]
    [InlineData("N,site\n1,gate\n2,gate\n3,Café", "'N' may count")]
    [InlineData("site,count\ngate,1.5", "whole number")]
    [InlineData("site,count\ngate,1.000", "ambiguous")]
    [InlineData("site,count\ngate,-1", "negative")]
    [InlineData("site,count\ngate,1e300", "more than")]
    [InlineData("date,site\n2025-01-03,", "line 2: The row names no site")]
    [InlineData("site,count\ngate,0", "no incident")]
    public void Bad_histories_are_refused(string text, string says) => Refused(() => HistoryFile.Read(Input(text), Triangle, []), says);

    [Fact]
    public void Among_numbered_sites_the_number_of_an_incident_is_not_taken_for_one()
    {
        SiteMap ring = MapGenerators.Ring(4);
        Assert.Equal([2, 0, 0, 1], HistoryFile.Read(Input("id,site\n1,0\n2,0\n3,3"), ring, []));
        Refused(() => HistoryFile.Read(Input("id,Ort\n1,0\n2,0\n3,3"), ring, []), "More than one column");
    }

    [Fact]
    public void A_first_row_that_is_no_site_is_not_dropped_silently()
    {
        List<string> notes = [];
        Assert.Equal([2, 0, 0], HistoryFile.Read(Input("roof\ngate\ngate"), Triangle, notes));
        Noted(notes, "'roof'");
    }

    [Fact]
    public void Incidents_at_removed_sites_are_counted_in_a_note()
    {
        List<string> notes = [];
        Assert.Equal([2, 1, 0], HistoryFile.Read(Input(Counts + "shed,7"), Triangle, notes, ["shed"]));
        Noted(notes, "7 incidents");
    }

    [Fact]
    public void A_site_without_incidents_gets_the_closed_form_limit()
    {
        Ball ball = Ball.FromCounts(HistoryFile.Read(Input("site,count\ngate,30\nCafé,10"), Triangle, []), 0.95);
        Assert.Equal(1 - Math.Pow(0.05 / 3, 1.0 / 40), ball.Cap(2), 1e-9);
    }

    [Theory]
    [InlineData(15, 0.95)]
    [InlineData(200, 0.95)]
    [InlineData(200, 0.8)]
    public void The_ball_holds_the_true_distribution_as_often_as_stated(int incidents, double confidence)
    {
        const int trials = 600;
        double[] truth = [0.4, 0.25, 0.15, 0.1, 0.07, 0.03];
        SiteMap map = MapGenerators.Ring(truth.Length);
        RandomStream random = new(11, incidents);
        int held = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            string log = "site\n" + string.Join('\n', Enumerable.Range(0, incidents).Select(_ => Draw(random.NextDouble())));
            held += Ball.FromCounts(HistoryFile.Read(Input(log), map, []), confidence).Contains(truth) ? 1 : 0;
        }
        // A ball that never missed would be too wide to be of use.
        Assert.InRange(held, confidence * trials, trials - 1);

        int Draw(double left) => Math.Max(Array.FindIndex(truth, share => (left -= share) < 0), 0);
    }
}
