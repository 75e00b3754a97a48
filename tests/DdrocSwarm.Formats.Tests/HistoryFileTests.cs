using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class HistoryFileTests
{
    private const string Monthly = "month,site,alarms\n1,gate,40\n1,Café,0\n2,gate,35\n2,north hall,4";

    private readonly List<string> _notes = [];

    [Theory]
    [InlineData("gate\nnorth hall\ngate")]
    [InlineData("site\ngate\nnorth hall\ngate")]
    [InlineData("Incidents of 2025\nsite\ngate\nnorth hall\ngate")]
    [InlineData("id,name,location,severity\n1,Ann,gate,3\n2,Bo,north hall,1\n3,Ann,gate,2")]
    [InlineData("Datum;Ort\n3.1.2025;gate\n4.1.2025;north hall\n5.1.2025;gate")]
    [InlineData("date,site,remark\n2025-01-03,gate,open, again\n2025-01-04,north hall,\n2025-01-05,gate,")]
    [InlineData("gate,2\nnorth hall,1")]
    [InlineData("month,site,Incidents\n1,gate,1\n2,gate,1\n2,north hall,1\n,Total,3")]
    [InlineData("\"\",\"Var1\",\"Freq\"\n\"1\",\"gate\",2\n\"2\",\"north hall\",1")]
    [InlineData(",date,site\n0,3.1.,gate\n1,4.1.,north hall\n2,5.1.,gate")]
    public void Logs_and_tables_give_counts(string text) => Assert.Equal([2, 0, 1], Read(text));

    [Theory]
    [InlineData("site\ngate\ngaet\ncafe\ngaet", "line 3: The map has no site 'gaet' (2 incidents; nearest 'gate')")]
    [InlineData("site\ngate\ngaet\ncafe\ngaet", "), 'cafe' (1 incident; nearest 'Café')")]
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
    public void Bad_histories_are_refused(string text, string says) => Refused(() => Read(text), says);

    [Fact]
    public void A_column_that_may_hold_counts_is_named_with_the_option_that_reads_it()
    {
        Assert.Equal([2, 1, 1], Read(Monthly));
        Noted(_notes, "--count-column 'alarms'");
        Noted(_notes, "not used: 'month', 'alarms'.");
    }

    [Theory]
    [InlineData(Monthly, "Alarms")]
    [InlineData(Monthly, "3")]
    [InlineData("site,count,Thefts (all)\ngate,1,75\nnorth hall,1,4", "thefts")]
    [InlineData("Ort;Anzahl\ngate;75\nnorth hall;4", "Anzahl")]
    [InlineData("gate,40\nnorth hall,4\ngate,35", "2")]
    [InlineData("site,0\ngate,75\nnorth hall,4", "0")]
    [InlineData(",site\ngate,75\nnorth hall,4", "site")]
    public void The_column_of_counts_can_be_chosen(string text, string column) =>
        Assert.Equal([75, 0, 4], Read(text, new() { CountColumn = column }));

    [Fact]
    public void A_table_can_be_declared_a_log() =>
        Assert.Equal([1, 1, 0], Read("site,total\ngate,250\nCafé,80", new() { CountColumn = "none" }));

    [Theory]
    [InlineData("alarm", "nearest heading is 'alarms'")]
    [InlineData("4", "no column '4'")]
    [InlineData("site", "says where")]
    public void A_column_that_cannot_hold_the_counts_is_refused(string column, string says) =>
        Refused(() => Read(Monthly, new() { CountColumn = column }), says);

    [Fact]
    public void Places_off_the_map_are_left_out_only_on_request()
    {
        const string log = "date,location\n1.3.,gate\n2.3.,high street\n3.3.,high street\n4.3.,";
        HistoryReadOptions skip = new() { SkipUnknown = true };
        Refused(() => Read(log), "--skip-unknown");
        Assert.Equal([1, 0, 0], Read(log, skip));
        Noted(_notes, "Left out 3 incidents of input at places that are not on the map: 'high street' (2 incidents");
        Refused(() => Read("site\nhigh street", skip), "'high street'", "for this map");
    }

    [Fact]
    public void The_library_reads_a_history_with_the_same_options()
    {
        using ScratchFolder folder = new();
        string path = folder.Write("log.csv", Monthly + "\n2,roof,9");
        HistoryReadOptions options = new() { CountColumn = "alarms", SkipUnknown = true };
        Assert.Equal([75, 0, 4], HistoryFile.Read(path, Triangle, options));
    }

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
        Assert.Equal([2, 0, 0], Read("roof\ngate\ngate"));
        Noted(_notes, "'roof'");
    }

    [Fact]
    public void Incidents_at_removed_sites_are_counted_in_a_note()
    {
        Assert.Equal([2, 1, 0], HistoryFile.Read(Input(Counts + "shed,7"), Triangle, _notes, ["shed"]));
        Noted(_notes, "7 incidents");
    }

    [Fact]
    public void A_site_without_incidents_gets_the_closed_form_limit()
    {
        Ball ball = Ball.FromCounts(Read("site,count\ngate,30\nCafé,10"), 0.95);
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
            List<string> log = ["site"];
            for (int incident = 0; incident < incidents; incident++)
                log.Add(map.Sites[Draw(truth, random.NextDouble())]);
            long[] counts = HistoryFile.Read(Input(string.Join('\n', log)), map, []);
            if (Ball.FromCounts(counts, confidence).Contains(truth))
                held++;
        }
        // A ball that never missed would be too wide to be of use.
        Assert.InRange(held, confidence * trials, trials - 1);
    }

    private static int Draw(double[] distribution, double uniform)
    {
        double cumulative = 0;
        for (int site = 0; site < distribution.Length; site++)
        {
            cumulative += distribution[site];
            if (uniform < cumulative)
                return site;
        }
        return distribution.Length - 1;
    }

    private long[] Read(string text, HistoryReadOptions options = null) =>
        HistoryFile.Read(Input(text), Triangle, _notes, removed: null, options);
}
