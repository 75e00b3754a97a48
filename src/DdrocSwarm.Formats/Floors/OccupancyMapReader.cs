using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads a ROS or Nav2 occupancy map: a YAML file, and the image that it names.</summary>
internal static class OccupancyMapReader
{
    private const double MinResolution = 0.001;
    private const double MaxResolution = 1000;

    // Farther out, a double no longer holds a tenth of a millimetre with digits to spare.
    private const double MaxOrigin = 1e9;

    // The grey in which map savers write unknown space.
    private const byte UnknownShade = 205;

    // Less of that grey than this is only the smoothing of a drawing's lines.
    private const double NotableShare = 0.01;

    /// <summary>Whether YAML with these outermost keys is an occupancy map. One alone may be a table's title.</summary>
    public static bool Recognises(HashSet<string> keys) =>
        keys.Intersect(["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh"]).Count() >= 2;

    /// <summary>Reads the map that the robot drives on.</summary>
    public static OccupancyGrid Read(InputFile file, ICollection<string> notes)
    {
        OccupancyGrid grid = ReadGrid(file, notes, out int freeGreyPixels);
        if (freeGreyPixels > NotableShare * grid.Width * grid.Height)
        {
            notes.Add(Text.Of($"Grey {UnknownShade} usually marks unknown space, but 'free_thresh' makes its ")
                + Text.Of($"{freeGreyPixels:N0} pixels free. To keep the robot off them, set it to 0.196."));
        }
        return grid;
    }

    /// <summary>Closes the cells of a grid that a Nav2 keep-out mask marks. The mask has its own frame.</summary>
    public static void ApplyMask(InputFile mask, OccupancyGrid grid, ICollection<string> notes)
    {
        if (!Recognises(YamlFile.TopKeys(mask)))
            throw mask.Error("This is not a keep-out mask.", "Give the YAML file that names the mask's image.");
        int closed = grid.KeepOut(ReadGrid(mask, notes, out _));
        notes.Add(closed > 0
            ? Text.Of($"{mask.ShortName} keeps the robot out of {closed * grid.CellArea:#,0.##} m² of free space.")
            : $"{mask.ShortName} marks none of the free space; check its 'origin', 'resolution' and 'negate'.");
    }

    private static OccupancyGrid ReadGrid(InputFile file, ICollection<string> notes, out int freeGreyPixels)
    {
        YamlField root = YamlFile.Read(file);
        GridFrame frame = ReadFrame(root);
        OccupancyRule rule = new(root);
        string imagePath = ImagePath(root["image"], file);
        GreyImage image = Errors.At(() => imagePath, () => InputFile.Open(imagePath, GreyImage.Read));
        if (frame.Yaw != 0)
        {
            notes.Add(Text.Of($"The origin of {file.ShortName} turns it by {frame.Yaw} rad, and positions follow. ")
                + "Nav2's costmaps ignore the angle; if your robot does, set it to 0.");
        }

        OccupancyGrid grid = new(image.Width, image.Height, frame);
        freeGreyPixels = 0;
        for (int row = 0; row < grid.Height; row++)
        {
            // An image's first row is its top.
            int first = (grid.Height - 1 - row) * grid.Width;
            Span<Occupancy> cells = grid.Row(row);
            for (int column = 0; column < cells.Length; column++)
            {
                byte shade = image.Shades[first + column];
                cells[column] = rule.Of(shade, isOpaque: !image.Translucent[first + column]);
                if (shade == UnknownShade && cells[column] == Occupancy.Free)
                    freeGreyPixels++;
            }
        }
        return grid;
    }

    private static GridFrame ReadFrame(YamlField root)
    {
        YamlField resolution = root["resolution"];
        if (resolution.Number() is < MinResolution or > MaxResolution)
            throw resolution.Expected(Text.Of($"the metres in a pixel, from {MinResolution} to {MaxResolution}"));
        YamlField origin = root["origin"].Tuple(3, "[x, y, yaw]");
        Position corner = new(origin[0].Number(), origin[1].Number());
        if (Math.Max(Math.Abs(corner.X), Math.Abs(corner.Y)) > MaxOrigin)
            throw origin.Error("The origin is too far out.", Text.Of($"Keep it within {MaxOrigin:N0} m of 0."));
        return new GridFrame(corner, resolution.Number(), origin[2].Number());
    }

    private static string ImagePath(YamlField image, InputFile file)
    {
        string path = image.String();
        if (string.IsNullOrWhiteSpace(path) || path.Any(char.IsControl))
            throw image.Expected("the name of a PGM or PNG file");
        string folder = Path.GetDirectoryName(file.Name) ?? "";
        string named = Path.Combine(folder, path);
        if (File.Exists(named))
            return named;

        // Map savers often write the full path on the robot, and the two files are then copied elsewhere.
        string name = Path.GetFileName(path);
        string remedy = File.Exists(Path.Combine(folder, name))
            ? $"A file of that name lies beside this one: write 'image: {name}'."
            : "Put it beside this file, or correct the path, which is relative to this file.";
        throw image.Error($"There is no image {Spelling.Quote(path)}.", remedy);
    }
}
