using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public sealed class OccupancyMapTests : IDisposable
{
    private const string Yaml = """
        image: café.pgm
        resolution: 0.5 # metres
        origin: [-1.0, 2, 0]
        negate: 0
        occupied_thresh: 0.65
        free_thresh: 0.196

        """;

    private readonly ScratchFolder _folder = new();

    // A room of 12 by 8 pixels whose top two rows are unknown.
    public OccupancyMapTests() =>
        Save("café.pgm", TestImages.Pgm(12, [.. Enumerable.Range(0, 96).Select(at => (byte)(at < 24 ? 205 : 254))]));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("negate: 0", "negate: 0", "###????...")]
    [InlineData("negate: 0", "negate: true", "..????####")]
    [InlineData("free_thresh: 0.196", "free_thresh: 0.25", "###???....")]
    [InlineData("negate: 0", "negate: 0\nmode: Scale", "###???....")]
    [InlineData("negate: 0", "negate: 1\nmode: raw", ".???#?????")]
    public void Shades_mean_what_they_do_to_the_map_server(string line, string replacement, string expected)
    {
        // Of 255, occupied begins at 165.75 and free ends at 49.98. Scale mode rounds by another 0.58.
        Save("café.pgm", TestImages.Pgm(10, [0, 49, 89, 90, 100, 165, 205, 206, 254, 255]));
        Assert.Equal(expected, Cells(Yaml.Replace(line, replacement)));
    }

    [Fact]
    public void Colour_counts_by_its_luma_and_a_translucent_pixel_is_unknown()
    {
        Rgba32[] pixels = [new(255, 255, 0), new(0, 0, 255), new(255, 255, 255, 254), new(0, 0, 0, 0)];
        Save("café.pgm", TestImages.Png(pixels, new PngEncoder()));
        Assert.Equal(".#??", Cells(Yaml));
    }

    [Fact]
    public void The_top_of_the_image_is_far_from_the_origin_and_the_areas_are_the_weights()
    {
        SiteMap map = MapFile.Read(_folder.Write("floor.yaml", Yaml), speed: 2);
        Assert.Equal<string>(["s1", "s2"], map.Sites);
        Assert.All(map.Positions, place => Assert.True(place is { X: > -1 and < 5, Y: > 2 and < 5 }));
        Assert.Equal(6 * 3, map.Weights.Sum());
        Assert.Equal(Geodesy.Metres(map.Positions[0], map.Positions[1], geographic: false) / 2, map.Links[0].Time);
        Assert.Equal(map.Weights[0] / 18, Planner.Solve(map).Ball.Nominal[0], 1e-12);
    }

    [Fact]
    public void A_mask_in_a_frame_of_its_own_closes_only_its_occupied_cells()
    {
        Save("mask.pgm", TestImages.Pgm(3, [0, 205, 254]));
        string mask = Yaml.Replace("café", "mask").Replace("0.5", "2").Replace("[-1.0, 2, 0]", "[-1, 3, 0]");
        MapReadOptions options = new() { KeepOut = _folder.Write("mask.yaml", mask) };
        List<string> notes = [];
        SiteMap map = MapFile.ReadWith(_folder.Write("floor.yaml", Yaml), options, notes);
        Noted(notes, "mask.yaml keeps the robot out of 4 m²");
        Assert.Equal(18 - 4, map.Weights.Sum());

        using Image<Rgba32> picture = Image.Load<Rgba32>(map.Background!.Png.Span);
        Assert.Contains(("keep-out", $"#{picture[0, 2].ToHex()}"), FloorPicture.Legend);
        Assert.Contains(("unknown", $"#{picture[0, 0].ToHex()}"), FloorPicture.Legend);
        Assert.Equal(0, picture[11, 7].A);
    }

    [Theory]
    [InlineData("free_thresh: 0.196", "free_thresh: 0.25", "makes its 24 pixels free")]
    [InlineData("2, 0]", "2, 1.57]", "turns it by 1.57 rad")]
    public void What_may_surprise_is_noted(string line, string replacement, string says)
    {
        List<string> notes = [];
        MapFile.Read(_folder.Write("floor.yaml", Yaml.Replace(line, replacement)), 1, notes);
        Noted(notes, says);
    }

    [Theory]
    [InlineData("0.5", "0,5", "line 2", "decimal point")]
    [InlineData("0.5", "0", "line 2", "metres in a pixel")]
    [InlineData(", 0]", "]", "line 3", "[x, y, yaw]")]
    [InlineData("negate: 0", "", "line 1", "'negate' is missing")]
    [InlineData("negate: 0", "negate: 1", "floor.yaml", "no free cell")]
    [InlineData("negate: 0", "negate: 0\nmode: fuzzy", "line 5", "trinary, scale or raw")]
    [InlineData("0.196", "0.9", "line 6", "above 'occupied_thresh'")]
    [InlineData("café.pgm", "/robot/maps/café.pgm", "line 1", "write 'image: café.pgm'")]
    [InlineData("café.pgm", "floor.yaml", "floor.yaml", "neither PGM nor PNG")]
    public void A_faulty_file_is_refused_with_its_place(string text, string replacement, string place, string cause) =>
        Refused(() => MapFile.Read(_folder.Write("floor.yaml", Yaml.Replace(text, replacement))), place, cause);

    [Fact]
    public void The_options_for_a_floor_plan_are_refused_on_another_map()
    {
        MapReadOptions[] each =
            [new() { RobotRadius = 0.3 }, new() { Range = 5 }, new() { Start = new(0, 0) }, new() { KeepOut = "a" }];
        Assert.All(each, options => Refused(() => MapFile.Read(Input(EdgeList), options, []), "is for a floor plan"));
    }

    [Theory]
    [MemberData(nameof(SavedFormsTests.EncodingNames), MemberType = typeof(SavedFormsTests))]
    public void The_yaml_reads_the_same_in(string encoding)
    {
        string saved = Save("saved.yaml", SavedFormsTests.Encodings[encoding](Yaml));
        Assert.Equal(Links(MapFile.Read(_folder.Write("floor.yaml", Yaml))), Links(MapFile.Read(saved)));
    }

    [Theory]
    [InlineData("image: café.pgm", "---\n# saved\nimage: \"./café.pgm\"")]
    [InlineData("[-1.0, 2, 0]", "\n- -1\n- 2.0e+0\n- -0.0")]
    [InlineData("negate: 0", "negate: false\nframe: map")]
    public void The_yaml_reads_the_same_with(string text, string replacement)
    {
        string saved = _folder.Write("saved.yaml", Yaml.Replace(text, replacement));
        SiteMap expected = MapFile.Read(_folder.Write("floor.yaml", Yaml));
        Assert.Equal<Position>(expected.Positions, MapFile.Read(saved).Positions);
    }

    [Fact]
    public void Damage_gives_a_map_or_an_input_error_with_a_place()
    {
        byte[] seed = System.Text.Encoding.UTF8.GetBytes(Yaml);
        for (int round = 0; round < FuzzTests.Rounds; round++)
        {
            byte[] bytes = FuzzTests.Damaged(seed, new RandomStream(1, round));
            string name = Path.Combine(_folder.Root, "floor.yaml");
            Exception? error = Record.Exception(() => MapFile.Read(InputFile.FromBytes(bytes, name), 1, []));
            Assert.True(error is null or InputException { Place: not null }, $"Round {round}: {error}");
        }
    }

    private string Save(string name, byte[] bytes)
    {
        string path = Path.Combine(_folder.Root, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    // The bottom row, with . for free, # for occupied and ? for unknown.
    private string Cells(string yaml)
    {
        OccupancyGrid grid = OccupancyMapReader.Read(InputFile.Open(_folder.Write("floor.yaml", yaml)), []);
        return string.Concat(grid.Row(0).ToArray().Select(cell => "?.#"[(int)cell]));
    }
}
