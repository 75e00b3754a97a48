namespace DdrocSwarm.Numerics.Tests;

public class OrderingTests
{
    [Fact]
    public void The_separator_of_two_grids_joined_at_a_corner_by_three_links_has_three_nodes()
    {
        (int Row, int Column)[] grid = Grids.Edges(12);
        (int, int)[] bridges = [(141, 146), (143, 144), (119, 168)];
        var second = grid.Select(edge => (edge.Row + 144, edge.Column + 144));
        var graph = AdjacencyGraph.Of(288, [.. grid, .. second, .. bridges]);

        (int[] near, int[] far, int[] separator) = VertexSeparator.Find(graph, 3, default).Value;

        Assert.Equal(3, separator.Length);
        Assert.Equal(Enumerable.Range(0, 288), near.Concat(far).Concat(separator).Order());
        // The cut may also cross either grid at the diagonal of three nodes behind the links.
        Assert.InRange(near.Length, 138, 147);
        Assert.All(near, node => Assert.Empty(graph.Neighbours(node).ToArray().Intersect(far)));
        Assert.Null(VertexSeparator.Find(graph, 2, default));
    }

    [Fact]
    public void Dissection_orders_a_large_grid_for_less_work_than_minimum_degree()
    {
        const int Side = 150;
        var graph = AdjacencyGraph.Of(Side * Side, Grids.Edges(Side));
        List<int>[] lists =
            [.. Enumerable.Range(0, graph.Size).Select(node => graph.Neighbours(node).ToArray().ToList())];
        double dissected = new Supernodes(graph, NestedDissection.Order(graph, ComputeThreadPool.Serial)).Work;
        Assert.True(dissected < new Supernodes(graph, MinimumDegree.Order(lists, null)).Work);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1200)]
    [InlineData(3000)]
    [InlineData(8000)]
    public void Every_node_of_a_random_graph_with_a_hub_is_ordered_once_and_the_hub_last(int links)
    {
        const int Size = 2500;
        RandomStream random = new(links);
        var spokes = Enumerable.Range(0, Size / 2).Select(node => (17, 2 * node));
        var others = Enumerable.Range(0, links).Select(_ => (random.NextInt(Size), random.NextInt(Size)));
        int[] order = NestedDissection.Order(AdjacencyGraph.Of(Size, [.. spokes, .. others]), new ComputeThreadPool(3));
        Assert.Equal(Enumerable.Range(0, Size), order.Order());
        Assert.Equal(17, order[^1]);
    }
}
