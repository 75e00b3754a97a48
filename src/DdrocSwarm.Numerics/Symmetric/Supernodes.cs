using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The steps of a symmetric elimination, gathered into supernodes: steps that touch the same later rows, or so nearly
/// that a few stored zeros cost less than treating them apart. Supernodes form a tree, with parents after their
/// children. Its root is empty, and only joins the graph's components.
/// </summary>
internal sealed class Supernodes
{
    /// <summary>The most steps in a supernode. Among themselves they are eliminated by plain loops.</summary>
    public const int MaxWidth = 16;

    // What a supernode costs besides its arithmetic, in multiplications: for each entry passed on, and in all.
    private const double CopyCost = 1.5;
    private const double FixedCost = 60;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Supernodes(AdjacencyGraph graph, int[] order)
    {
        int size = graph.Size;
        (int[] parent, int[] below) = EliminationTree(graph, order);
        int[] width = new int[size + 1];
        bool[] joinsParent = new bool[size];
        Array.Fill(width, 1, 0, size);
        for (int step = 0; step < size; step++)
        {
            Work += 1 + (double)below[step] * below[step];
            int next = parent[step];
            int joined = width[step] + width[next];
            double apart = Cost(width[step], below[step]) + Cost(width[next], below[next]);
            joinsParent[step] = next < size && joined <= MaxWidth && Cost(joined, below[next]) <= apart;
            if (joinsParent[step])
                width[next] = joined;
            else
                Count++;
        }

        Count++;
        Parent = new int[Count];
        Width = new int[Count];
        Boundary = new int[Count];
        OfStep = new int[size + 1];
        int supernode = Count - 1;
        OfStep[size] = supernode;
        Parent[supernode] = -1;
        for (int step = size - 1; step >= 0; step--)
        {
            OfStep[step] = joinsParent[step] ? OfStep[parent[step]] : --supernode;
            if (joinsParent[step])
                continue;
            Parent[supernode] = OfStep[parent[step]];
            Width[supernode] = width[step];
            Boundary[supernode] = below[step];
        }
    }

    public int Count { get; }

    /// <summary>The multiplications in a factorisation that ignores symmetry, as a measure of the order.</summary>
    public double Work { get; }

    /// <summary>Each supernode's parent; −1 for the root.</summary>
    public int[] Parent { get; }

    /// <summary>How many steps each has.</summary>
    public int[] Width { get; }

    /// <summary>How many later rows each touches.</summary>
    public int[] Boundary { get; }

    /// <summary>The supernode of each step.</summary>
    public int[] OfStep { get; }

    /// <summary>About how long a supernode takes, in multiplications.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Cost(double width, double boundary) =>
        width * (boundary * (boundary + width) + width * width / 3) + CopyCost * boundary * boundary + FixedCost;

    // Each step's parent, and the entries below the diagonal in its column of the factor. A row of the factor has
    // entries along the tree's paths from the entries of the same row of the matrix.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Parent, int[] Below) EliminationTree(AdjacencyGraph graph, int[] order)
    {
        int size = graph.Size;
        int[] rank = Permutations.Inverse(order);
        int[] parent = new int[size];
        int[] below = new int[size + 1];
        int[] lastRow = new int[size];
        for (int row = 0; row < size; row++)
        {
            parent[row] = size;
            foreach (int neighbour in graph.Neighbours(order[row]))
            {
                for (int column = rank[neighbour]; column < row && lastRow[column] != row; column = parent[column])
                {
                    parent[column] = Math.Min(parent[column], row);
                    lastRow[column] = row;
                    below[column]++;
                }
            }
        }
        return (parent, below);
    }
}
