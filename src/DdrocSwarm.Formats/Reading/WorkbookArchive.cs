using System.IO.Compression;
using System.Xml;

namespace DdrocSwarm.Formats;

/// <summary>Holds the zip archive of a workbook to the limits on size and nesting, before it is parsed.</summary>
internal static class WorkbookArchive
{
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Prohibit };

    /// <summary>Returns the cells, such as B2, that the library would pass off as empty.</summary>
    public static List<string> Inspect(InputFile file)
    {
        using Stream stream = file.OpenBytes();
        // A workbook of Excel 97 is no archive.
        if (stream.ReadByte() != 'P')
            return [];
        using ZipArchive archive = new(stream);
        if (archive.GetEntry("content.xml") is not null)
            throw file.Error("The file is an OpenDocument file.", "Save it as an Excel workbook, or as CSV.");
        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            throw file.Error("The file is a zip archive, and no Excel workbook.", "Unpack it first.");
        // An entry's stream ends at its stated length, so the archive gains nothing by understating it.
        if (archive.Entries.Sum(entry => (double)entry.Length) > FileLimits.Bytes)
        {
            throw file.Error(
                Text.Of($"Unpacked, the workbook has more than {FileLimits.Bytes >> 20} MB."),
                "Save only the sheet that is needed.");
        }
        return [.. archive.Entries.Where(IsXml).SelectMany(entry => CellsWithoutValue(entry, file))];
    }

    private static bool IsXml(ZipArchiveEntry entry) =>
        entry.Length > 0 && Path.GetExtension(entry.Name).ToLowerInvariant() is ".xml" or ".rels";

    // A cell <c> has a formula <f> and a value <v>, which programs that write workbooks leave for Excel to fill.
    private static IEnumerable<string> CellsWithoutValue(ZipArchiveEntry entry, InputFile file)
    {
        using Stream stream = entry.Open();
        using XmlReader xml = XmlReader.Create(stream, Settings);
        string cell = "";
        string? type = null;
        string element = "";
        bool awaitsValue = false;
        while (xml.Read())
        {
            RequireShallow(xml, file);
            if (xml.NodeType == XmlNodeType.Element)
                element = xml.LocalName;
            switch (xml.NodeType, element)
            {
                case (XmlNodeType.Element, "c"):
                    cell = xml.GetAttribute("r") ?? "a cell";
                    type = xml.GetAttribute("t");
                    awaitsValue = false;
                    break;
                case (XmlNodeType.Element, "f"):
                    // A formula of text may well have an empty result.
                    awaitsValue = type != "str";
                    break;
                case (XmlNodeType.Text, "v"):
                    awaitsValue = type == "e";
                    break;
                case (XmlNodeType.EndElement, _) when xml.LocalName == "c" && awaitsValue:
                    yield return cell;
                    break;
            }
        }
    }

    private static void RequireShallow(XmlReader xml, InputFile file)
    {
        if (xml.Depth <= FileLimits.Nesting)
            return;
        string cause = Text.Of($"The XML inside the workbook is nested more than {FileLimits.Nesting} deep.");
        throw file.Error(cause, "Save it again from the spreadsheet, or save the sheet as CSV.");
    }
}
