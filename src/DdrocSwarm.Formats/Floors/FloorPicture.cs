using DdrocSwarm.Patrols;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;

namespace DdrocSwarm.Formats;

/// <summary>
/// Draws a floor plan as it was read, with what is unseen or cut off. Open floor is transparent and the other colours
/// are mid-tones, so one picture suits a light page and a dark one.
/// </summary>
internal static class FloorPicture
{
    // Scans often lie in a wide field of unknown space. This much of it is kept around them.
    private const int MarginCells = 4;

    private static readonly Rgba32 Open = new(0, 0, 0, 0);
    private static readonly Rgba32 Wall = new(0x6B, 0x75, 0x88, 0xFF);
    private static readonly Rgba32 Unknown = new(0x8A, 0x93, 0xA3, 0x48);
    private static readonly Rgba32 Unseen = new(0xF0, 0x50, 0x3C, 0xA0);
    private static readonly Rgba32 CutOff = new(0xE6, 0xB4, 0x28, 0x38);
    private static readonly Rgba32 KeepOut = new(0x9B, 0x5F, 0xD7, 0x70);

    /// <summary>What each colour means, with the colour as a style sheet writes it.</summary>
    public static IEnumerable<(string Meaning, string Colour)> Legend =>
    [
        ("unseen floor", $"#{Unseen.ToHex()}"),
        ("cut off", $"#{CutOff.ToHex()}"),
        ("keep-out", $"#{KeepOut.ToHex()}"),
        ("unknown", $"#{Unknown.ToHex()}"),
    ];

    public static MapBackground Draw(FloorSurvey survey)
    {
        OccupancyGrid grid = survey.Grid;
        Rectangle shown = KnownPart(grid);
        using Image<Rgba32> image = new(shown.Width, shown.Height);
        for (int row = 0; row < shown.Height; row++)
        {
            Span<Rgba32> pixels = image.DangerousGetPixelRowMemory(shown.Height - 1 - row).Span;
            int first = grid.CellAt(shown.X, shown.Y + row);
            for (int column = 0; column < pixels.Length; column++)
                pixels[column] = ColourOf(survey, first + column);
        }
        Position corner = grid.Frame.ToMap(shown.X, shown.Y);
        return new MapBackground(Encode(image), shown.Width, shown.Height, grid.Frame with { Origin = corner });
    }

    private static Rgba32 ColourOf(FloorSurvey survey, int cell) => survey.Grid.Cells[cell] switch
    {
        Occupancy.Occupied => Wall,
        Occupancy.KeepOut => KeepOut,
        Occupancy.Unknown => Unknown,
        _ when survey.Unseen[cell] => Unseen,
        _ when survey.CutOff[cell] => CutOff,
        _ => Open,
    };

    // In columns and rows of the grid.
    private static Rectangle KnownPart(OccupancyGrid grid)
    {
        Rectangle? known = null;
        for (int row = 0; row < grid.Height; row++)
        {
            int first = grid.Row(row).IndexOfAnyExcept(Occupancy.Unknown);
            if (first < 0)
                continue;
            Rectangle strip = new(first, row, grid.Row(row).LastIndexOfAnyExcept(Occupancy.Unknown) - first + 1, 1);
            known = Rectangle.Union(known ?? strip, strip);
        }
        Rectangle withMargin = Rectangle.Inflate(known.GetValueOrDefault(), MarginCells, MarginCells);
        return Rectangle.Intersect(withMargin, new Rectangle(0, 0, grid.Width, grid.Height));
    }

    private static byte[] Encode(Image<Rgba32> image)
    {
        Color[] palette = [Open, Wall, Unknown, Unseen, CutOff, KeepOut];
        PngEncoder encoder = new()
        {
            ColorType = PngColorType.Palette,
            BitDepth = PngBitDepth.Bit4,
            Quantizer = new PaletteQuantizer(palette, new QuantizerOptions { Dither = null }),
            ChunkFilter = PngChunkFilter.ExcludeAll,
            // The encoder makes any colour opaque whose alpha is above this.
            Threshold = byte.MaxValue,
        };
        using MemoryStream png = new();
        image.Save(png, encoder);
        return png.ToArray();
    }
}
