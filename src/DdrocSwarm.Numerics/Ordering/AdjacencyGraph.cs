using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>An undirected graph without loops or repeated edges, with its lists of neighbours in one array.</summary>
internal sealed class AdjacencyGraph
{
    private readonly int[] _start;
    private readonly int[] _neighbours;

    private AdjacencyGraph(int[] start, int[] neighbours)
    {
        _start = start;
        _neighbours = neighbours;
    }

    public int Size => _start.Length - 1;

    /// <summary>The graph of a matrix with entries at some places and at their mirror images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static AdjacencyGraph Of(int size, ReadOnlySpan<(int Row, int Column)> entries)
    {
        int[] ends = new int[2 * entries.Length];
        for (int k = 0; k < entries.Length; k++)
            (ends[2 * k], ends[2 * k + 1]) = entries[k];
        Buckets endsAt = new(size, ends);

        int[] start = new int[size + 1];
        int[] neighbours = new int[ends.Length];
        int[] lastListedFor = new int[size];
        Array.Fill(lastListedFor, -1);
        int count = 0;
        for (int node = 0; node < size; node++)
        {
            lastListedFor[node] = node;
            foreach (int end in endsAt[node])
            {
                int other = ends[end ^ 1];
                if (lastListedFor[other] != node)
                    neighbours[count++] = other;
                lastListedFor[other] = node;
            }
            start[node + 1] = count;
        }
        return new AdjacencyGraph(start, neighbours);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int node) => _neighbours.AsSpan(_start[node], _start[node + 1] - _start[node]);

    /// <summary>The graph among some nodes, which are numbered as they are listed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AdjacencyGraph Among(ReadOnlySpan<int> nodes)
    {
        int[] number = new int[Size];
        Array.Fill(number, -1);
        int room = 0;
        for (int k = 0; k < nodes.Length; k++)
        {
            number[nodes[k]] = k;
            room += Neighbours(nodes[k]).Length;
        }

        int[] start = new int[nodes.Length + 1];
        int[] neighbours = new int[room];
        int count = 0;
        for (int k = 0; k < nodes.Length; k++)
        {
            foreach (int other in Neighbours(nodes[k]))
            {
                if (number[other] >= 0)
                    neighbours[count++] = number[other];
            }
            start[k + 1] = count;
        }
        return new AdjacencyGraph(start, neighbours);
    }
}
