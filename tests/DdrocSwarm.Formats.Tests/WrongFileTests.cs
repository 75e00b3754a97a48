using System.Text;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

/// <summary>An error names the format or the encoding that is at fault, and not what follows from it.</summary>
public class WrongFileTests
{
    private const int ShiftJis = 932;
    private const int Gbk = 936;

    [Theory]
    [InlineData("PAR1\u0015\u0004\u0015", "Parquet")]
    [InlineData("SQLite format 3\0\u0010\0", "SQLite")]
    [InlineData("MATLAB 5.0 MAT-file, Platform: GLNXA64   \0\u0001IM", "writematrix")]
    [InlineData("\u0093NUMPY\u0001\0v\0{'descr'", "savetxt")]
    [InlineData("\0\0'\n\0\0\0\0", "shapefile")]
    [InlineData("%PDF-1.7\n1 0 obj", "PDF")]
    public void A_binary_format_is_named(string bytes, string says) =>
        Refused(() => InputFile.FromBytes(Encoding.Latin1.GetBytes(bytes), "input"), says);

    [Fact]
    public void Text_that_begins_like_a_binary_format_is_read() => Assert.Equal("PAR1,2", Input("PAR1,2").Head);

    [Theory]
    [InlineData(GraphMl, "is GraphML")]
    [InlineData(GeoJson, "is GeoJSON")]
    [InlineData("<?xml version='1.0'?>\n<kml><Placemark/></kml>", "is KML")]
    [InlineData("""[{ "site": "gate" }, { "site": "Café" }]""", "JSON list of records")]
    [InlineData("""{ "format": 1, "patrols": [] }""", "is a plan")]
    [InlineData("gate: 1\nCafé: 2\nnorth hall: 3", "is YAML")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 1", "Matrix Market")]
    [InlineData(EdgeList, "lists links")]
    public void A_text_format_is_named_by_every_reader(string text, string says)
    {
        Refused(() => WeightsFile.Read(Input(text), Triangle, []), says);
        Refused(() => HistoryFile.Read(Input(text), Triangle, []), says);
        Refused(() => ChainFile.Read(Input(text), Triangle, 1, []), says);
    }

    // 表 in Shift-JIS and 淺 in GBK end in the byte of a backslash.
    [Theory]
    [InlineData(ShiftJis, """{ "name": "表", "seed": 1 }""", "Shift-JIS")]
    [InlineData(ShiftJis, """{ "name": "予定表です" }""", "Shift-JIS")]
    [InlineData(ShiftJis, """{ "半径": 3 }""", "Shift-JIS")]
    [InlineData(Gbk, """{ "name": "东门淺水区" }""", "GBK")]
    [InlineData(Gbk, """{ "map": "仓库地图.csv" }""", "GBK")]
    public void A_scenario_in_an_east_asian_encoding_is_named_as_that(int codePage, string text, string encoding) =>
        Refused(() => Problem.From(ScenarioFile.Open(Encoded(text, codePage))), encoding, "as UTF-8");

    [Fact]
    public void So_is_a_table_whose_names_it_garbles()
    {
        SiteMap map = Map("from,to\n东门,仓库");
        Refused(() => HistoryFile.Read(Encoded("site\n东门\n仓库", Gbk), map, []), "GBK");
        Refused(() => WeightsFile.Read(Encoded("""{ "东门": 1, "仓库": 2 }""", Gbk), map, []), "GBK");
    }

    [Fact]
    public void A_file_that_still_reads_gets_a_note()
    {
        Scenario scenario = ScenarioFile.Open(Encoded("// 夜間の巡回\n{ \"seed\": 4 }", ShiftJis));
        Assert.Equal(4, scenario.Seed);
        Noted(scenario.Notes, "Shift-JIS");
    }

    [Fact]
    public void Western_accents_are_not_blamed()
    {
        InputFile file = Encoded("""{ "name": "Größe der Türen" "seed": 1 }""", codePage: 1252);
        Refused(() => ScenarioFile.Open(file), "missing comma");
    }

    private static InputFile Encoded(string text, int codePage) =>
        InputFile.FromBytes(CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes(text), "input");
}
