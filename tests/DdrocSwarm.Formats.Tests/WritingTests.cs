namespace DdrocSwarm.Formats.Tests;

public class WritingTests
{
    [Fact]
    public void A_failed_write_keeps_the_earlier_file_and_leaves_nothing_else()
    {
        using ScratchFolder folder = new();
        string path = folder.Write("result.json", "earlier");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void A_writer_may_close_the_stream()
    {
        using ScratchFolder folder = new();
        string path = folder.Write("sites.csv", "earlier");
        AtomicFile.Write(path, stream =>
        {
            using StreamWriter writer = new(stream);
            writer.Write("new");
        });
        Assert.Equal("new", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("north hall", "north hall")]
    [InlineData("-12", "-12")]
    [InlineData("=1+2", "'=1+2")]
    [InlineData("-1+2", "'-1+2")]
    [InlineData("@home", "'@home")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("5\" pipe, east", "\"5\"\" pipe, east\"")]
    public void Text_stays_text_in_a_spreadsheet(string name, string cell)
    {
        using StringWriter text = new();
        new CsvOutput(text).Row(name, -0.5, 3, null, true, double.NaN);
        Assert.Equal($"{cell},-0.5,3,,true,\n", text.ToString());
    }

    [Fact]
    public void What_is_written_reads_back_as_weights()
    {
        using StringWriter text = new();
        CsvOutput csv = new(text);
        csv.Row("site", "weight");
        csv.Text("=1+2").Number(0.1).EndRow();
        csv.Text("a, \"b\"").Number(7).EndRow();
        var map = Samples.Map("from,to\n=1+2,\"a, \"\"b\"\"\"");
        Assert.Equal([0.1, 7], WeightsFile.Read(Samples.Input(text.ToString()), map, []));
    }
}
