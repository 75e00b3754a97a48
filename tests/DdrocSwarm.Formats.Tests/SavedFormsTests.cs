using System.Globalization;
using System.Text;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class SavedFormsTests
{
    internal static readonly Dictionary<string, Func<string, byte[]>> Encodings = new()
    {
        ["UTF-8 with a mark"] = text => [0xEF, 0xBB, 0xBF, .. Encoding.UTF8.GetBytes(text)],
        ["UTF-16 with a mark"] = text => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text)],
        ["UTF-16"] = Encoding.Unicode.GetBytes,
        ["big-endian UTF-16 with a mark"] = text => [0xFE, 0xFF, .. Encoding.BigEndianUnicode.GetBytes(text)],
        ["big-endian UTF-16"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252"] = Encoding.Latin1.GetBytes,
        ["gzip"] = text => Archives.Gzip(Encoding.UTF8.GetBytes(text)),
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["blank lines around"] = text => Encoding.UTF8.GetBytes($"\n\n{text}\n\n"),
    };

    private static readonly Dictionary<string, Func<string, string>> Layouts = new()
    {
        ["semicolons"] = text => text.Replace(',', ';'),
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["tabs and decimal commas"] = text => text.Replace(',', '\t').Replace('.', ','),
        ["bars"] = text => text.Replace(',', '|'),
        ["a sep line"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["a title"] = text => "Plant 2, night shift\n\n" + text,
        ["a padded title"] = text => "Plant 2,,,\n,,,\n" + text,
        ["a comment"] = text => "# by hand; check, please\n" + text,
        ["blank rows"] = text => text.Replace("\n", "\n\n,,\n"),
        ["an extra column"] = text =>
            EachLine(text, (line, row) => line + (row == 0 ? ",remark" : ",\"new; see\nplan, p. 2\"")),
        ["trailing separators"] = text => text.Replace("\n", ",,\n"),
        ["upper-case headings"] = text => EachLine(text, (line, row) => row == 0 ? line.ToUpperInvariant() : line),
        ["spaces around cells"] = text => text.Replace(",", " , "),
        ["all quoted"] = text => EachLine(text, (line, _) => $"\"{line.Replace(",", "\",\"")}\""),
        ["no last line end"] = text => text.TrimEnd(),
        ["decomposed accents"] = text => text.Normalize(NormalizationForm.FormD),
    };

    public static TheoryData<string> EncodingNames => [.. Encodings.Keys];

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(EncodingNames))]
    public void Every_kind_of_file_reads_the_same_in(string encoding)
    {
        InputFile Saved(string text) => InputFile.FromBytes(Encodings[encoding](text), "input");
        AssertTables(Saved);
        Assert.Equal("20>Café 10; Café>20 50", Links(MapFile.Read(Saved(GraphMl), 1, [])));
        Assert.Equal("7>2 5", Links(MapFile.Read(Saved(GeoJson), 1, [])));
        Assert.Equal(4, MapFile.Read(Saved(Graph), 1, []).Links.Length);
        Assert.Equal("Café", ScenarioFile.Open(Saved("// mine\n{ \"name\": \"Café\", // here\n}")).Name);
        foreach (string path in Directory.GetFiles(Shipped("Fixtures/Maps")))
            Assert.Equal(Links(MapFile.Read(path)), Links(MapFile.Read(Saved(File.ReadAllText(path)), 1, [])));
    }

    [Theory]
    [InlineData("a title")]
    [InlineData("a comment")]
    [InlineData("blank rows")]
    [InlineData("trailing separators")]
    [InlineData("upper-case headings")]
    [InlineData("spaces around cells")]
    [InlineData("decomposed accents")]
    public void Every_table_reads_the_same_from_a_workbook_with(string layout) =>
        AssertTables(text => InputFile.FromBytes(Archives.Workbook(("Sheet1", Layouts[layout](text))), "input"));

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void Every_table_reads_the_same_with(string layout) =>
        AssertTables(text => Input(Layouts[layout](text)));

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_locale_changes_nothing(string locale)
    {
        string plan = Shipped("Fixtures/plan-format-1.json");
        byte[] expected = PlanFile.ToBytes(PlanFile.Read(plan));
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            AssertTables(text => Input(Layouts["upper-case headings"](text)));
            Assert.Equal(expected, PlanFile.ToBytes(PlanFile.Read(plan)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Names_in_other_scripts_are_kept_and_matched()
    {
        byte[] utf16 = Encoding.Unicode.GetBytes("from,to\n東門,Склад\nСклад,بوابة\n");
        SiteMap map = MapFile.Read(InputFile.FromBytes(utf16, "input"), 1, []);
        Assert.Equal<string>(["東門", "Склад", "بوابة"], map.Sites);
        Assert.Equal([3, 2, 1], WeightsFile.Read(Input("Место;Вес\nبوابة;1\nсклад;2\n東門;3"), map, []));
    }

    [Theory]
    [InlineData(";", "1,234", "2,5", 1.234)]
    [InlineData(";", "1,234", "2", 1.234)]
    [InlineData(";", "1.234", "2,5", 1234)]
    [InlineData(";", "1.234", "2.5", 1.234)]
    [InlineData(";", "1.234,5", "2", 1234.5)]
    [InlineData(";", "1 234,5", "2", 1234.5)]
    [InlineData(",", "1.234", "2", 1.234)]
    [InlineData(",", "\"1,234\"", "2.5", 1234)]
    [InlineData(",", "\"0,125\"", "2", 0.125)]
    [InlineData("\t", "1,234,567", "2", 1234567)]
    public void Other_numbers_settle_the_decimal_mark(string separator, string number, string other, double time) =>
        Assert.Equal(time, Map($"from|to|time\na|b|{number}\nb|c|{other}".Replace("|", separator)).Links[0].Time);

    [Theory]
    [InlineData("from;to;time\na;b;1.234\nb;c;2", "line 2", "ambiguous")]
    [InlineData("from,to,time\na,b,2\nb,c,\"1,234\"", "line 3", "ambiguous")]
    [InlineData("from\tto\ttime\na\tb\t1,234\nb\tc\t2,5\nc\td\t2.5", "line 2", "ambiguous")]
    [InlineData("from,to,time\na,b,1,5", "line 2", "4 cells")]
    [InlineData("from,to,time,\na,b,1,5\nb,c,2,", "line 2", "4 cells")]
    [InlineData("from,to,remark\na,b,\"open\nb,c,\nc,a,", "line 2", "not closed")]
    [InlineData("from,to,remark\na,b,\"open\nb,c,\nc,a,\"shut\"", "line 2", "not closed")]
    [InlineData("from,to,time,Time\na,b,1,2", "line 1", "Two columns")]
    [InlineData("from,to,time\na,b,1:30", "line 2", "ambiguous")]
    [InlineData("from,to,time,remark\na,b,2,\nb,c,1,5,", "line 3", "5 cells")]
    [InlineData("from,to\na\0,b", "not text", "UTF-8")]
    [InlineData("PK\u0003\u0004", "workbook", "CSV")]
    [InlineData(" \n", "empty", "saved")]
    public void What_is_ambiguous_is_refused_with_its_cause(string text, string place, string cause) =>
        Refused(() => Map(text), place, cause);

    [Fact]
    public void A_guessed_code_page_is_noted()
    {
        List<string> notes = [];
        InputFile file = InputFile.FromBytes([.. "from,to\n"u8, 0x80, .. ",b"u8], "input");
        Assert.Equal("€", MapFile.Read(file, 1, notes).Sites[0]);
        Noted(notes, "windows-1252");
    }

    [Fact]
    public void A_stray_byte_does_not_turn_utf8_into_a_code_page() =>
        Refused(() => InputFile.FromBytes([.. "from,to\nCafé,Tür"u8, 0xE9], "input"), "another encoding");

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        using ScratchFolder folder = new();
        string path = folder.Write("city.graphml", "<graphml>");
        using (FileStream stream = File.OpenWrite(path))
            stream.SetLength(FileLimits.LargeBytes + 1L);
        Refused(() => MapFile.Read(path), "limit is 1,024 MB");
    }

    [Fact]
    public void A_missing_file_gets_the_nearest_name_and_a_folder_is_no_file()
    {
        using ScratchFolder folder = new();
        folder.Write("floor.csv", EdgeList);
        Refused(() => MapFile.Read(Path.Combine(folder.Root, "flor.csv")), "no such file", "'floor.csv'");
        Refused(() => MapFile.Read(folder.Root), "folder");
        Refused(() => MapFile.Read(""));
    }

    private static void AssertTables(Func<string, InputFile> saved)
    {
        Assert.Equal(Links(Triangle), Links(MapFile.Read(saved(EdgeList), 1, [])).Normalize());
        Assert.Equal(Links(Triangle), Links(MapFile.Read(saved(Matrix), 1, [])).Normalize());
        Assert.Equal([2.25, 10, 0.5], WeightsFile.Read(saved(Weights), Triangle, []));
        Assert.Equal([2, 1, 0], HistoryFile.Read(saved(Log), Triangle, []));
        Assert.Equal([2, 1, 0], HistoryFile.Read(saved(Counts), Triangle, []));
        Assert.Equal([2, 1, 0], HistoryFile.Read(saved(Coordinates), PlacedTriangle, []));
        Assert.Equal([90, 15, null], SiteTimesFile.Attack.Read(saved(AttackTimes), Triangle, []));
        Patrol chain = ChainFile.Read(saved(Chain), Triangle, 1, []);
        Assert.Equal([0.25, 0.75, 0.5, 0.5, 1], chain.Moves.Select(move => move.Probability));
    }

    private static string EachLine(string text, Func<string, int, string> change) =>
        string.Join('\n', text.TrimEnd().Split('\n').Select(change));
}
