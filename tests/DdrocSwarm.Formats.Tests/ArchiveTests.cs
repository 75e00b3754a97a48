using System.Buffers.Binary;
using System.Text;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

/// <summary>Workbooks and gzip. <see cref="SavedFormsTests"/> puts every kind of table through both.</summary>
public class ArchiveTests
{
    private static readonly byte[] Book = Archives.Workbook(
        ("Cover", ""), ("Links", EdgeList), ("Old links", "from,to,time\na,b,9"), ("Risk", Weights));

    [Fact]
    public void The_first_sheet_with_cells_is_read_and_the_others_are_named()
    {
        List<string> notes = [];
        Assert.Equal(Links(Triangle), Links(Read(Book, notes)));
        Noted(notes, "'Links' of site.xlsx, and not 'Old links', 'Risk'");
    }

    [Fact]
    public void A_sheet_is_chosen_by_the_option_or_after_the_path()
    {
        using ScratchFolder folder = new();
        string path = Path.Combine(folder.Root, "site #2.xlsx");
        File.WriteAllBytes(path, Book);
        Assert.Equal("a-b 9", Ways(Problem.From(ScenarioFile.Open(path).With("sheet", "old links")).Map));
        Assert.Equal("a-b 9", Ways(MapFile.Read(path + "#Old links")));
        Assert.Equal([2.25, 10, 0.5], WeightsFile.Read(path + "#Risk", Triangle, []));
        Refused(() => MapFile.Read(path + "#Lnks"), "'Lnks'", "'Links', 'Old links', 'Risk'");
        Refused(() => MapFile.Read(folder.Write("map.csv", EdgeList) + "#Links"), "no workbook");
        Refused(() => PlanFile.Read(path), "not a plan");
    }

    [Fact]
    public void A_margin_is_no_column_and_a_number_is_never_ambiguous() =>
        Assert.Equal("a>b 1.234; b>a 2", Ways(Read(Archives.Workbook(("S", "\n,,,a,b\n,,a,0,1.234\n,,b,2,0")))));

    [Fact]
    public void An_error_gives_the_row() =>
        Refused(() => Read(Archives.Workbook(("S", "\nfrom,to,time\n\na,b,-1"))), "row 4", "negative");

    [Theory]
    [InlineData("=2*3")]
    [InlineData("#REF!")]
    public void A_cell_without_a_value_is_not_taken_for_no_link_in_silence(string cell)
    {
        List<string> notes = [];
        Read(Archives.Workbook(("S", $",a,b\na,0,{cell}\nb,2,0")), notes);
        Noted(notes, "'C2'");
    }

    [Fact]
    public void A_workbook_is_held_to_the_limits()
    {
        string nested = string.Concat(Enumerable.Repeat("<a>", 100));
        Refused(() => Read(Archives.WorkbookOfXml(("S", nested))), "64");
        const string FarCorner = "<row r='1000000'><c r='XFD1000000'><v>1</v></c></row>";
        Refused(() => Read(Archives.WorkbookOfXml(("S", FarCorner))), "26,000,000 cells");

        // The unpacked size stands 24 bytes into an entry's record in the archive's directory.
        byte[] large = [.. Book];
        int record = large.AsSpan().IndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(large.AsSpan(record + 24), FileLimits.Bytes + 1);
        Refused(() => Read(large), "256 MB");
    }

    [Theory]
    [InlineData("map.csv", "Unpack")]
    [InlineData("content.xml", "OpenDocument")]
    public void Another_zip_archive_is_named(string entry, string says) =>
        Refused(() => Read(Archives.Zip((entry, EdgeList))), says);

    [Fact]
    public void Gzip_that_is_cut_off_anywhere_is_refused()
    {
        byte[] packed = Archives.Gzip(Encoding.UTF8.GetBytes(EdgeList));
        for (int length = 2; length < packed.Length; length++)
            Refused(() => Read(packed[..length]), "cut off");
    }

    [Fact]
    public void Gzip_may_have_several_members_up_to_the_limit_but_not_several_layers()
    {
        byte[] first = Archives.Gzip("from,to\na,b\n"u8.ToArray());
        Assert.Equal("a-b 1; b-c 1", Ways(Read([.. first, .. Archives.Gzip("b,c"u8.ToArray())])));
        Refused(() => Read(Archives.Gzip(first)), "twice");
        byte[] megabyte = Archives.Gzip(new byte[1 << 20]);
        Refused(() => Read([.. Enumerable.Repeat(megabyte, 257).SelectMany(member => member)]), "256 MB");
    }

    private static SiteMap Read(byte[] bytes, List<string>? notes = null) =>
        MapFile.Read(InputFile.FromBytes(bytes, "site.xlsx"), 1, notes ?? []);
}
