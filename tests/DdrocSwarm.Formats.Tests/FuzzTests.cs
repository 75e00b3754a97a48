using System.Text;
using DdrocSwarm.Numerics;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

/// <summary>Damages sound files at random. Set DDROC_FUZZ_ROUNDS for a longer search.</summary>
public class FuzzTests
{
    internal static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("DDROC_FUZZ_ROUNDS"), out int rounds) ? rounds : 1_500;

    private static readonly string[] Splinters =
    [
        ",", ";", "\t", " ", "\n", "\r", "\"", "'", "# ", "-", "/", "%", ":", "0", "1",
        "-1", "1,234", "1e308", "1e-320", "99999999999", "NaN", "Infinity", "null", "true",
        "[", "]", "{", "}", "[]", "{}", "\"\"", "\\ud800", "\\u0000", "\uFFFE", "\u0301", "😀", "<",
        ">", "&", "<graph>", "</node>", "<node id='a'/>", "Total", "site", "sep=", "gate",
    ];

    private static readonly Dictionary<string, (Action<InputFile> Read, string[] Seeds)> Readers = new()
    {
        ["map tables"] = (ReadMap,
        [
            EdgeList, Matrix, "0,1,2\n1,0,3\n2,3,0", "a b 1\nb c 2", ",1,2\n1,0,3\n2,3,0",
            "u;v;oneway;x1;y1;x2;y2\n1;2;no;0;0;1,5;2",
        ]),
        ["exports"] = (ReadMap, FixturesIn("Exports")),
        ["buildings, layouts and streets"] = (ReadMap, FixturesIn("Maps")),
        ["other maps"] = (ReadMap, [Graph, GeoJson, GraphMl]),
        ["map.json"] = (file => InlineMapWriter.ToBytes(MapFile.Read(file, 1, [])), [MapJsonTests.Building]),
        ["YAML"] = (file => YamlFile.Read(file), [YamlFileTests.Sample]),
        ["weights"] = (file => WeightsFile.Read(file, Triangle, []),
            [Weights, "1\n2\n3", "gate;1\nCafé;2\nnorth hall;3", """{"gate":1,"Café":2,"north hall":3}"""]),
        ["histories"] = (file => HistoryFile.Read(file, Triangle, [], ["shed"]),
            [Log, Counts, "gate\nshed\nCafé", "id,name,n\n1,gate,2"]),
        ["coordinates"] = (file => HistoryFile.Read(file, PlacedTriangle, []),
            [Coordinates, "site,x,y,n\ngate,,,2\n,8,50,1", "point\nPOINT (8 50)\n\"(50.001, 8)\""]),
        ["attack times"] = (file => SiteTimesFile.Attack.Read(file, Triangle, [], ["shed"]),
            [AttackTimes, "In minutes\nsite,time\ngate,0:01:30\nshed,2 s", "{\"gate\":\"1m\",\"Café\":2}"]),
        ["chances of detection"] = (file => DetectionFile.Read(file, new SiteNames(Triangle, ["shed"]), []),
            ["site,detection (%)\ngate,90\nshed,5", "gate;0,9\nCafé;50%", "{\"gate\":\"90%\",\"Café\":0.5}"]),
        ["chains"] = (file => ChainFile.Read(file, Triangle, 1, [], ["shed"]),
        [
            Chain, "1/3,1/3,1/3\n0,0,1\n1,0,0", "[[0,1,0],[0,0,1],[1,0,0]]",
            "from,to,p\ngate,Café,1\nCafé,north hall,1\nnorth hall,gate,1\nshed,gate,1",
        ]),
        ["plans"] = (file => PlanFile.ToBytes(PlanReader.Read(file)),
            [File.ReadAllText(Shipped("Fixtures/plan-format-1.json")),
                File.ReadAllText(Shipped("Fixtures/plan-catch.json"))]),
        ["scenarios"] = (file => Problem.From(ScenarioFile.Open(file)),
        [
            File.ReadAllText(Shipped("Fixtures/scenario-format-1.json")),
            """{"map":{"generator":"watts-strogatz","sites":9,"rewiring":0.5},"worst":[1,"all"]}""",
        ]),
    };

    public static TheoryData<string> Kinds => [.. Readers.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Damage_gives_a_value_or_an_input_error_with_a_place(string kind)
    {
        (Action<InputFile> read, string[] seeds) = Readers[kind];
        for (int round = 0; round < Rounds; round++)
        {
            byte[] seed = Encoding.UTF8.GetBytes(seeds[round % seeds.Length]);
            AssertSurvives(read, Damaged(seed, new RandomStream(1, round)), round);
        }
    }

    [Fact]
    public void A_damaged_archive_gives_a_value_or_an_input_error_with_a_place()
    {
        byte[][] seeds = [Archives.Workbook(("Links", EdgeList)), Archives.Gzip(Encoding.UTF8.GetBytes(EdgeList))];
        for (int round = 0; round < Rounds / 5; round++)
            AssertSurvives(ReadMap, Damaged(seeds[round % seeds.Length], new RandomStream(2, round)), round);
    }

    [Fact]
    public void Any_text_for_any_option_gives_a_value_or_an_input_error()
    {
        foreach (ScenarioOption option in ScenarioOptions.All)
        {
            foreach (string text in Splinters)
            {
                Exception? error = Record.Exception(() => new Scenario().With(option.Name, text));
                Assert.True(error is null or InputException, $"{option.Name} {text}: {error}");
            }
        }
    }

    private static void AssertSurvives(Action<InputFile> read, byte[] bytes, int round)
    {
        Exception? error = Record.Exception(() => read(InputFile.FromBytes(bytes, "input")));
        if (error is not (null or InputException { Place: not null }))
            Assert.Fail($"Round {round}:\n{error}\n{Encoding.UTF8.GetString(bytes)}");
    }

    private static void ReadMap(InputFile file) => MapFile.Read(file, 1, []);

    private static string[] FixturesIn(string folder) =>
        [.. Directory.GetFiles(Shipped($"Fixtures/{folder}")).Order(StringComparer.Ordinal).Select(File.ReadAllText)];

    internal static byte[] Damaged(byte[] seed, RandomStream random)
    {
        List<byte> bytes = [.. seed];
        for (int blows = 1 + random.NextInt(4); blows > 0 && bytes.Count > 0; blows--)
        {
            int at = random.NextInt(bytes.Count);
            int length = Math.Min(1 + random.NextInt(12), bytes.Count - at);
            byte[] splinter = Encoding.UTF8.GetBytes(Splinters[random.NextInt(Splinters.Length)]);
            // Swapping a digit for a splinter often keeps the syntax, and so reaches the checks behind it.
            int digit = bytes.FindIndex(at, letter => char.IsAsciiDigit((char)letter));
            (int start, int removed, byte[] put) = random.NextInt(8) switch
            {
                0 => (at, length, []),
                1 => (at, bytes.Count - at, []),
                2 => (at, 1, [(byte)random.NextInt(256)]),
                3 => (random.NextInt(bytes.Count), 0, [.. bytes.GetRange(at, length)]),
                > 4 when digit >= 0 => (digit, 1, splinter),
                _ => (at, 0, splinter),
            };
            bytes.RemoveRange(start, removed);
            bytes.InsertRange(start, put);
        }
        return [.. bytes];
    }
}
