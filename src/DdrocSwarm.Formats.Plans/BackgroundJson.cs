using System.Buffers.Binary;
using System.Buffers.Text;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The <c>background</c> of a map or a plan. The file holds the picture, which is not decoded here.</summary>
internal static class BackgroundJson
{
    private const string DataUrlStart = "data:image/png;base64,";

    // A PNG's first chunk is its header, which begins with the width and the height.
    private const int WidthOffset = 16;
    private const int HeightOffset = 20;
    private const int HeaderEnd = 24;

    // Larger numbers could overflow on their way to the page.
    private const double MaxMetres = 1e12;

    private static ReadOnlySpan<byte> PngStart =>
        [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A, 0, 0, 0, 13, (byte)'I', (byte)'H', (byte)'D'];

    public static string DataUrl(MapBackground background) =>
        DataUrlStart + Convert.ToBase64String(background.Png.Span);

    public static void Write(CompactJsonWriter json, MapBackground? background) =>
        json.Object("background", background, each =>
        {
            json.Number("resolution", each.Frame.Resolution);
            json.Numbers("origin", [each.Frame.Origin.X, each.Frame.Origin.Y, each.Frame.Yaw]);
            json.String("image", DataUrl(each));
        });

    public static MapBackground? Read(JsonMembers owner)
    {
        if (owner.Optional("background")?.Members() is not { } members)
            return null;
        JsonField origin = members["origin"].Tuple(3, "[x, y, yaw]");
        double resolution = Metres(members["resolution"]);
        if (resolution <= 0)
            throw members["resolution"].Expected("the metres in a pixel, above 0");
        GridFrame frame = new(new Position(Metres(origin[0]), Metres(origin[1])), resolution, origin[2].Number());

        JsonField image = members["image"];
        byte[] png = ReadPng(image);
        uint width = BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan(WidthOffset));
        uint height = BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan(HeightOffset));
        image.Locate(() => FileLimits.RequireImageSize(width, height));
        return new MapBackground(png, (int)width, (int)height, frame);
    }

    private static double Metres(JsonField field) =>
        Math.Abs(field.Number()) <= MaxMetres ? field.Number() : throw field.Expected("a smaller number of metres");

    private static byte[] ReadPng(JsonField image)
    {
        string url = image.String();
        string encoded = url.StartsWith(DataUrlStart, StringComparison.Ordinal) ? url[DataUrlStart.Length..] : "";
        byte[] png = Base64.IsValid(encoded) ? Convert.FromBase64String(encoded) : [];
        if (png.Length >= HeaderEnd && png.AsSpan().StartsWith(PngStart))
            return png;
        throw image.Error(
            $"The background's image is not a PNG written as {DataUrlStart}...",
            "Make the file again, or remove 'background'.");
    }
}
