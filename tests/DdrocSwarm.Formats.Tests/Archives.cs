using System.IO.Compression;
using System.Xml.Linq;

namespace DdrocSwarm.Formats.Tests;

/// <summary>Makes gzip files and workbooks in memory.</summary>
internal static class Archives
{
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    // So that an archive, and the damage that is done to it, is the same in every run.
    private static readonly DateTimeOffset Written = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static byte[] Gzip(byte[] bytes)
    {
        using MemoryStream packed = new();
        using (GZipStream packer = new(packed, CompressionLevel.Fastest))
            packer.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        using MemoryStream packed = new();
        using (ZipArchive archive = new(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in entries)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = Written;
                using StreamWriter writer = new(entry.Open());
                writer.Write(text);
            }
        }
        return packed.ToArray();
    }

    /// <summary>A workbook of tables with commas between their cells. A cell that begins with = is a formula.</summary>
    public static byte[] Workbook(params (string Name, string Table)[] sheets) =>
        WorkbookOfXml([.. sheets.Select(sheet => (sheet.Name, Rows(sheet.Table)))]);

    public static byte[] WorkbookOfXml(params (string Name, string Rows)[] sheets)
    {
        string listed = "";
        string related = "";
        List<(string, string)> parts = [];
        foreach ((int index, (string name, string rows)) in sheets.Index())
        {
            string part = $"worksheets/sheet{index + 1}.xml";
            listed += $"<sheet name='{name}' sheetId='{index + 1}' r:id='r{index}'/>";
            related += $"<Relationship Id='r{index}' Type='{Office}/worksheet' Target='{part}'/>";
            parts.Add(($"xl/{part}", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>"));
        }
        string book = $"<workbook xmlns='{Main}' xmlns:r='{Office}'><sheets>{listed}</sheets></workbook>";
        parts.Add(("xl/workbook.xml", book));
        parts.Add(("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>{related}</Relationships>"));
        return Zip([.. parts]);
    }

    private static string Rows(string table) =>
        string.Concat(table.Split('\n').Select((line, index) => Row(index + 1, line.Split(','))));

    private static string Row(int row, string[] cells)
    {
        IEnumerable<string> written = cells.Select((cell, column) => Cell($"{(char)('A' + column)}{row}", cell));
        return $"<row r='{row}'>{string.Concat(written)}</row>";
    }

    private static string Cell(string place, string text) => text switch
    {
        "" => "",
        "#REF!" => $"<c r='{place}' t='e'><v>{text}</v></c>",
        ['=', .. string formula] => $"<c r='{place}'><f>{formula}</f><v/></c>",
        _ when Numeral.Invariant(text) is not null => $"<c r='{place}'><v>{text.Trim()}</v></c>",
        _ => $"<c r='{place}' t='inlineStr'><is><t>{new XText(text)}</t></is></c>",
    };
}
