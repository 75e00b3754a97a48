using System.Text;

namespace DdrocSwarm.Formats;

/// <summary>Knows files that are not text by their first bytes, so that an error can say what was given.</summary>
internal static class BinaryFormats
{
    private const string ExportCsv = "Export the table as CSV.";
    private const string Unpack = "Unpack it first.";
    private const string GiveYaml = "Give a floor plan by its YAML file, which names the image and its resolution.";
    private const string ExportLayer = "Export the layer as CSV, with its coordinates in columns.";
    private const string ExportTopic = "Export the messages as CSV, or save the map with Nav2's map_saver.";

    // Each character of a signature stands for one byte.
    private static readonly Format[] Known =
    [
        new("\u001F\u008B", "compressed with gzip twice over", Unpack),
        new("BZh", "compressed with bzip2", Unpack),
        new("\u00FD7zXZ", "compressed with xz", Unpack),
        new("(\u00B5/\u00FD", "compressed with Zstandard", Unpack),
        new("7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        new("Rar!", "a RAR archive", Unpack),
        new("PAR1", "a Parquet table", ExportCsv),
        new("ARROW1", "an Arrow or Feather table", ExportCsv),
        new("SQLite format 3", "an SQLite database or a GeoPackage", ExportCsv),
        new("\u0089HDF", "an HDF5 file", ExportCsv),
        new("MATLAB ", "a MATLAB MAT-file", "Save the matrix as CSV with writematrix."),
        new("\u0093NUMPY", "a NumPy array", "Save it as text with numpy.savetxt."),
        new("\u0080\u0004\u0095", "a Python pickle", ExportCsv),
        new("\u0080\u0005\u0095", "a Python pickle", ExportCsv),
        new("RDX", "an R workspace", "Save the table with write.csv."),
        new("\0\0'\n", "an ESRI shapefile", ExportLayer),
        new("\n\tOSMHeader", "OpenStreetMap PBF", "Convert it to OSM XML with osmium cat.", Offset: 4),
        new("AC10", "an AutoCAD drawing", "Export the floor as an image, and give it by a YAML file."),
        new("#ROSBAG", "a ROS bag", ExportTopic),
        new("\u0089MCAP", "an MCAP recording", ExportTopic),
        new("\u0089PNG", "a PNG image", GiveYaml),
        new("\u00FF\u00D8\u00FF", "a JPEG image", GiveYaml),
        new("GIF8", "a GIF image", GiveYaml),
        new("II*\0", "a TIFF image", GiveYaml),
        new("MM\0*", "a TIFF image", GiveYaml),
        new("P5\n", "a PGM image", GiveYaml),
        new("%PDF-", "a PDF document", "Give the data that it was made from, as CSV.", MayLookLikeText: true),
    ];

    /// <summary>The error for a file that begins with these bytes, or null if it is of no format known here.</summary>
    public static InputException? Recognise(ReadOnlySpan<byte> head, string name)
    {
        // A table may well begin with a site named PAR1, but it holds no control characters.
        bool isBinary = head.ContainsAnyInRange((byte)'\0', (byte)'\b');
        string bytes = Encoding.Latin1.GetString(head);
        Format? format = Array.Find(Known, format => format.Matches(bytes, isBinary));
        return format is null ? null : new InputException($"The file is {format.Description}.", format.Remedy, name);
    }

    private sealed record Format(
        string Signature, string Description, string Remedy, int Offset = 0, bool MayLookLikeText = false)
    {
        public bool Matches(string bytes, bool isBinary) =>
            (isBinary || MayLookLikeText)
            && bytes.Length > Offset
            && bytes.AsSpan(Offset).StartsWith(Signature, StringComparison.Ordinal);
    }
}
