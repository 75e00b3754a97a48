using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class WeightsFileTests
{
    [Theory]
    [InlineData("north hall,3\ngate,1\nCafé,2")]
    [InlineData("Risk score,Location\n3,north hall\n1,gate\n2,Café")]
    [InlineData("Ort;Gewicht\nNorth  Hall;3\nGATE;1\ncafé;2")]
    [InlineData("id,name,weight\n1,gate,100%\n2,Café,4/2\n3,north hall,3\nTotal,,6")]
    [InlineData("""{ "Café": 2, "gate": 1, "north hall": 3 }""")]
    [InlineData("1\n2\n3")]
    [InlineData("weight\n1\n2\n3")]
    [InlineData("1,2,3")]
    [InlineData("[1, 2, 3e0]")]
    [InlineData("Var1\n1\n2\n3")]
    [InlineData(",0\n0,1\n1,2\n2,3")]
    [InlineData(",0\nCafé,2\ngate,1\nnorth hall,3")]
    [InlineData(",site,score\n0,Café,2\n1,gate,1\n2,north hall,3")]
    [InlineData("\"\",\"x\"\n\"1\",1\n\"2\",2\n\"3\",3")]
    public void Weights_come_in_the_maps_order(string text) =>
        Assert.Equal([1, 2, 3], WeightsFile.Read(Input(text), Triangle, []));

    [Theory]
    [InlineData("2,5\n0,3\n1,4")]
    [InlineData("site,weight\n002,5\n0.,3\n1E+00,4")]
    [InlineData("weight,node\n5,2.0\n3,0.0\n4,1.0")]
    [InlineData(",0\n2,5\n0,3\n1,4")]
    public void Numbered_sites_are_names_and_not_weights(string text) =>
        Assert.Equal([3, 4, 5], WeightsFile.Read(Input(text), MapGenerators.Ring(3), []));

    [Theory]
    [InlineData("site,weight\ngate,1\nCafé,2", "no weight for 'north hall'")]
    [InlineData("site,weight\ngate,1\nCafé,2\nnorth hal,3", "line 4: The map has no site 'north hal' (1 weight;")]
    [InlineData("site,weight\ngate,1\nCafé,2\ngate,3", "line 4: 'gate' has a weight already")]
    [InlineData("site,weight\ngate,-1", "negative")]
    [InlineData("site,weight\ngate,0\nCafé,0\nnorth hall,0", "Every weight is 0")]
    [InlineData("site,day,night\ngate,1,2\nCafé,1,2\nnorth hall,1,2", "which column")]
    [InlineData("gate,1,5\nCafé,2\nnorth hall,3", "decimal point")]
    [InlineData("1\n2", "2 numbers")]
    public void Bad_weights_are_refused(string text, string says) =>
        Refused(() => WeightsFile.Read(Input(text), Triangle, []), says);

    [Fact]
    public void A_column_that_was_not_used_is_named()
    {
        List<string> notes = [];
        WeightsFile.Read(Input("site,risk,weight\ngate,9,1\nCafé,9,2\nnorth hall,9,3"), Triangle, notes);
        Assert.Equal("In input, these columns were not used: 'risk'.", notes.Single());
    }

    [Fact]
    public void A_label_matches_if_only_one_site_has_it()
    {
        string[] labels = ["gate", "door", "door"];
        SiteMap map = SiteMap.Create(["61", "62", "63"], [], Clock.Steps, positions: null, geographic: false, labels);
        List<string> notes = [];
        Assert.Equal([3, 1, 2], WeightsFile.Read(Input("site,weight\n63,2\nGate,3\n62,1"), map, notes));
        Noted(notes, "'Gate' is '61'");
        Refused(() => WeightsFile.Read(Input("site,weight\ngate,3\ndoor,1"), map, []), "line 3", "'62', '63'");
    }

    [Fact]
    public void A_removed_site_gives_a_note()
    {
        List<string> notes = [];
        Assert.Equal([2.25, 10, 0.5], WeightsFile.Read(Input(Weights + "shed,9"), Triangle, notes, ["shed"]));
        Noted(notes, "'shed'");
    }
}
