using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class YamlFileTests
{
    public const string Sample = """
        %YAML 1.1
        ---
        # A comment: not a key
        base: &base {speed: 1.5e0, open: yes}
        "levels":
          L1:
            <<: *base
            speed: !!float 2
            name: '007'
            lift: ~
            points:
              - [1, -2]
        """;

    [Fact]
    public void Aliases_merges_quotes_and_nulls_are_read()
    {
        YamlField level = Assert.Single(YamlFile.Read(Input(Sample))["levels"].Members());
        Assert.Equal(("L1", "007"), (level.Key, level["name"].String()));
        Assert.Equal((2, true), (level["speed"].Number(), level["open"].Flag()));
        Assert.Equal(-2, level["points"][0][1].Integer(-5, 5));
        Assert.Null(level.Optional("lift"));
        Refused(() => level["points"][0][2], "line 12", "a list of 3 or more");
        Assert.Equal(["base", "levels"], YamlFile.TopKeys(Input(Sample)).Order());
    }

    [Theory]
    [InlineData(EdgeList)]
    [InlineData(GeoJson)]
    [InlineData(GraphMl)]
    public void Other_formats_have_no_keys(string text) => Assert.Empty(YamlFile.TopKeys(Input(text)));

    [Theory]
    [InlineData("a: 1\nb: 2\na: 3", "line 3", "given twice")]
    [InlineData("a: 1\n---\nb: 2", "line 2", "second YAML document")]
    [InlineData("a: 1\nb: &b [*b]", "line 2", "no complete anchor")]
    [InlineData("a: 1\nb: \"open", "line 2", "not valid YAML")]
    [InlineData("[a]: 1", "line 1", "A key is a list")]
    [InlineData("# nothing", "input", "only comments")]
    public void Damage_is_refused_with_its_line(string text, string place, string cause) =>
        Refused(() => YamlFile.Read(Input(text)), place, cause);

    [Fact]
    public void Aliases_count_towards_the_limits_as_copies()
    {
        Refused(() => YamlFile.Read(Input(Chain(levels: 12, copies: 9))), "aliases written out");
        Refused(() => YamlFile.Read(Input(Chain(levels: 64, copies: 1))), "line 65", "at most 64 levels");
        Assert.Equal(64, YamlFile.Read(Input(Chain(levels: 63, copies: 1))).Members().Count);

        static string Chain(int levels, int copies) => "k0: &a0 x\n" + string.Concat(Enumerable.Range(1, levels)
            .Select(level => $"k{level}: &a{level} [{Repeated($"*a{level - 1}", copies)}]\n"));

        static string Repeated(string alias, int copies) => string.Join(", ", Enumerable.Repeat(alias, copies));
    }

    [Fact]
    public void Deep_nesting_and_a_large_file_are_refused()
    {
        Refused(() => YamlFile.Read(Input("a: " + new string('[', 100_000))), "at most 64 levels");
        Refused(() => YamlFile.Read(Input("a: " + new string('x', YamlFile.MaxBytes))), "limit is 32 MB");
    }
}
