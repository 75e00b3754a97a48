using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.Tests.Samples;

namespace DdrocSwarm.Formats.Tests;

public class ChainFileTests
{
    private const string FromR = """
        "","V1","V2","V3"
        "1",0.25,0.75,0
        "2",0.5,0,0.5
        "3",1,0,0
        """;

    [Theory]
    [InlineData("1/4,3/4,0\n1/2,,1/2\n1,0,0")]
    [InlineData("25% 75% 0\n50% 0 50%\n100% 0 0")]
    [InlineData("from/to,north hall,gate,Café\nCafé,0.5,0.5,0\nnorth hall,0,1,0\ngate,0,0.25,0.75")]
    [InlineData("from,to,p\nnorth hall,gate,1\ngate,gate,0.25\ngate,Café,0.75\nCafé,gate,0.5\nCafé,north hall,0.5")]
    [InlineData(",0,1,2\n0,0.25,0.75,0\n1,0.5,0,0.5\n2,1,0,0")]
    [InlineData(FromR)]
    [InlineData("Var1,Var2,Var3\n0.25,0.75,0\n0.5,0,0.5\n1,0,0")]
    [InlineData(",gate,Café,north.hall\ngate,0.25,0.75,0\nCafé,0.5,0,0.5\nnorth hall,1,0,0")]
    [InlineData("[[0.25, 0.75, 0], [0.5, 0, 0.5], [1, 0, 0]]")]
    public void Moves_take_their_times_from_the_map(string text) => Assert.Equal<Move>(
        [new(0, 0, 0.25, 9), new(0, 1, 0.75, 1.5), new(1, 0, 0.5, 1.5), new(1, 2, 0.5, 2.25), new(2, 0, 1, 4)],
        ChainFile.Read(Input(text), Triangle, 9, []).Moves);

    [Theory]
    [InlineData("0.333")]
    [InlineData("0.33")]
    public void Rounded_rows_are_rescaled_with_a_note(string third)
    {
        List<string> notes = [];
        Patrol patrol = ChainFile.Read(Input($"{third},{third},{third}\n0.5,0,0.5\n1,0,0"), Triangle, 1, notes);
        Assert.Equal(1.0 / 3, patrol.Moves[0].Probability, 1e-15);
        Noted(notes, "Rescaled 1 row");
    }

    [Theory]
    [InlineData("0.999999999999,1e-12\n1e-12,0.999999999999", 1e-12)]
    [InlineData("1,1e-200\n1e-200,1", 1e-200)]
    public void Tiny_probabilities_are_kept_exactly(string text, double swap) =>
        Assert.Equal(swap, ChainFile.Read(Input(text), MapGenerators.Ring(2), 1, []).Moves[1].Probability);

    [Fact]
    public void An_unlabelled_matrix_follows_the_numbers_of_the_sites()
    {
        SiteMap map = Map("from,to\n0,2\n2,1");
        Patrol patrol = ChainFile.Read(Input("0,0,1\n0,0,1\n0.5,0.5,0"), map, 1, []);
        Assert.Equal([(0, 2), (1, 2), (2, 0), (2, 1)], patrol.Moves.Select(move => (move.From, move.To)));
    }

    [Fact]
    public void Labels_that_count_from_1_are_not_taken_for_sites_that_count_from_0()
    {
        List<string> notes = [];
        Patrol patrol = ChainFile.Read(Input(FromR), MapGenerators.Ring(3), 1, notes);
        Assert.Equal(new Move(0, 1, 0.75, 1), patrol.Moves[1]);
        Noted(notes, "'1' was taken to be the first site in the map's order, '0'");
    }

    [Theory]
    [InlineData("0.25,0.5,1\n0.75,0,0\n0,0.5,0", "transposed")]
    [InlineData("0.5,0.4,0\n0.5,0,0.5\n1,0,0", "line 1: The probabilities do not sum to 1: the row of 'gate'")]
    [InlineData("0.5,0.4,0\n0.5,0,0.5\n1,0,0", "sums to 0.9")]
    [InlineData("0,1,-1\n0,0,1\n1,0,0", "negative")]
    [InlineData("0,1,0\n1,0,0\n1,0,0", "'north hall' cannot be reached")]
    [InlineData("[0 1 0; 0 0 1; 1 0 0]", "Remove the brackets")]
    [InlineData("[[0. 1. 0.]\n [0. 0. 1.]\n [1. 0. 0.]]", "Remove the brackets")]
    [InlineData("0,1\n1,0", "2 by 2, and the map has 3 sites")]
    [InlineData("1.5,-0.5,0\n0.5,0,0.5\n1,0,0", "negative")]
    [InlineData("1/0,0,0\n0.5,0,0.5\n1,0,0", "'1/0'")]
    [InlineData("0,1,0\n0,0,1", "not a square matrix")]
    [InlineData(",gate,Café\ngate,0,1\nCafé,1,0", "no row for 'north hall'")]
    [InlineData("from,to,p\ngate,Café,0.5\ngate,Café,0.5", "listed twice")]
    public void Bad_chains_are_refused(string text, string says) =>
        Refused(() => ChainFile.Read(Input(text), Triangle, 1, []), says);

    [Fact]
    public void A_move_off_the_map_or_a_forbidden_stay_is_named()
    {
        SiteMap path = Map("from,to\na,b\nb,c");
        Refused(() => ChainFile.Read(Input("0,1,0\n0,0,1\n1,0,0"), path, 1, []), "from 'c' to 'a'");
        Refused(() => ChainFile.Read(Input(Chain), Triangle, null, []), "stays at 'gate'");
    }
}
