using System.Text;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace DdrocSwarm.Formats.Tests;

/// <summary>One row of shades, in each form in which an image may be saved.</summary>
internal static class TestImages
{
    public static Dictionary<string, Func<byte[], byte[]>> Forms { get; } = new()
    {
        ["PGM"] = shades => Pgm(shades.Length, shades),
        ["PGM with comments"] = shades => [.. Ascii($"P5\n# saver\n{shades.Length} # wide\n1\n255\n"), .. shades],
        ["PGM with CRLF"] = shades => [.. Ascii($"P5\r\n{shades.Length} 1\r\n255\r\n"), .. shades],
        ["plain PGM"] = shades => Ascii($"P2 {shades.Length} 1 255\n{string.Join("  ", shades)}"),
        ["PGM of 1,020 levels"] = shades => [.. Ascii($"P5 {shades.Length} 1 1020 "), .. shades.SelectMany(TimesFour)],
        ["PPM"] = shades => [.. Ascii($"P6 {shades.Length} 1 255 "), .. shades.SelectMany(s => new[] { s, s, s })],
        ["grey PNG"] = shades => Png(shades, new() { ColorType = PngColorType.Grayscale }),
        ["16-bit PNG"] = shades => Png(shades, new() { ColorType = PngColorType.Rgb, BitDepth = PngBitDepth.Bit16 }),
        ["PNG with a palette"] = shades => Png(shades, new() { ColorType = PngColorType.Palette }),
        ["interlaced PNG"] = shades => Png(shades, new() { InterlaceMethod = PngInterlaceMode.Adam7 }),
    };

    public static byte[] Pgm(int width, byte[] shades) =>
        [.. Ascii($"P5\n{width} {shades.Length / width}\n255\n"), .. shades];

    public static byte[] Png(Rgba32[] pixels, PngEncoder encoder)
    {
        using Image<Rgba32> image = Image.LoadPixelData(pixels, pixels.Length, 1);
        using MemoryStream png = new();
        image.Save(png, encoder);
        return png.ToArray();
    }

    public static byte[] Ascii(string text) => Encoding.ASCII.GetBytes(text);

    private static byte[] Png(byte[] shades, PngEncoder encoder) =>
        Png(Array.ConvertAll(shades, shade => new Rgba32(shade, shade, shade)), encoder);

    private static byte[] TimesFour(byte shade) => [(byte)(4 * shade / 256), (byte)(4 * shade % 256)];
}
