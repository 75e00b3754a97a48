using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The plan for factorising symmetric matrices with entries at given places, by the multifrontal method: the order of
/// elimination, the tree of fronts, and where every entry goes.
/// </summary>
internal sealed class SymmetricPattern
{
    /// <summary>
    /// An entry stands for its mirror image too, and may be repeated. <paramref name="checkWork"/> hears of lower
    /// bounds on <see cref="Work"/> as they are found, and may throw before memory runs out.
    /// </summary>
    public SymmetricPattern(
        int size, (int Row, int Column)[] entries, ComputeThreadPool pool, Action<double>? checkWork = null)
    {
        var graph = AdjacencyGraph.Of(size, entries);
        int[] order = NestedDissection.Order(graph, pool, checkWork);
        Supernodes supernodes = new(graph, order);
        Work = supernodes.Work;
        checkWork?.Invoke(Work);

        Schedule = new TreeSchedule(supernodes);
        Fronts = ShapeFronts(supernodes, Schedule);
        FactorLength = Fronts[^1].FirstFactor;
        (WorkspaceLength, KeptLength) = PlaceFronts(Fronts);
        int[] parentsOfRoots = Array.ConvertAll(Fronts, front => front.EndsBranch ? front.Parent : -1);
        BranchesBelow = new Buckets(Fronts.Length, parentsOfRoots);

        int[] frontOf = new int[size];
        for (int step = 0; step < size; step++)
            frontOf[order[step]] = Schedule.Number[supernodes.OfStep[step]];
        Order = new Buckets(Fronts.Length, frontOf).Items;
        StepOf = Permutations.Inverse(Order);
        Buckets entriesOf = new(
            Fronts.Length, Array.ConvertAll(entries, entry => Math.Min(frontOf[entry.Row], frontOf[entry.Column])));
        FirstSlot = entriesOf.Start;
        SlotOf = new int[entries.Length];
        SlotOffsets = new int[entries.Length];
        RowsInParent = new int[Fronts[^1].FirstRow];
        LocateRows(entries, entriesOf);
    }

    public int Size => Order.Length;

    /// <summary>The multiplications in a factorisation that ignores symmetry.</summary>
    public double Work { get; }

    /// <summary>The index eliminated at each step.</summary>
    public int[] Order { get; }

    /// <summary>The step at which each index is eliminated.</summary>
    public int[] StepOf { get; }

    public TreeSchedule Schedule { get; }

    /// <summary>The fronts, numbered as in the schedule. The last is the empty root.</summary>
    public Front[] Fronts { get; }

    /// <summary>For each front, those of its children that end other branches.</summary>
    public Buckets BranchesBelow { get; }

    /// <summary>The slot that holds each entry's value. Slots go front by front, so they are read in order.</summary>
    public int[] SlotOf { get; }

    /// <summary>Each front's first slot, and the end of the last's.</summary>
    public int[] FirstSlot { get; }

    /// <summary>Where each slot's entry lies in the upper triangle of its front.</summary>
    public int[] SlotOffsets { get; }

    /// <summary>For each row in the boundary of a front, the same row of its parent.</summary>
    public int[] RowsInParent { get; }

    /// <summary>The numbers in the factor.</summary>
    public int FactorLength { get; }

    /// <summary>The numbers that a thread needs for the open fronts of any one branch.</summary>
    public int WorkspaceLength { get; }

    /// <summary>The numbers in the fronts that end branches, which pass from one thread to another.</summary>
    public int KeptLength { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Front[] ShapeFronts(Supernodes supernodes, TreeSchedule schedule)
    {
        var fronts = new Front[supernodes.Count];
        for (int node = 0; node < fronts.Length; node++)
        {
            fronts[schedule.Number[node]] = new Front
            {
                Width = supernodes.Width[node],
                Size = supernodes.Width[node] + supernodes.Boundary[node],
                Parent = supernodes.Parent[node] < 0 ? -1 : schedule.Number[supernodes.Parent[node]],
                IsLeaf = true,
            };
        }
        foreach (int end in schedule.BranchStart.AsSpan(1))
            fronts[end - 1].EndsBranch = true;
        for (int index = 0; index < fronts.Length - 1; index++)
        {
            ref Front front = ref fronts[index];
            ref Front next = ref fronts[index + 1];
            next.FirstStep = front.FirstStep + front.Width;
            next.FirstRow = checked(front.FirstRow + front.Size);
            next.FirstFactor = checked(front.FirstFactor + front.FactorLength);
            if (front.EndsBranch)
                continue;
            front.IsFirstChild = fronts[front.Parent].IsLeaf;
            fronts[front.Parent].IsLeaf = false;
        }
        return fronts;
    }

    // A workspace is two stacks. A front is open while its later children are worked on, so they lie above it. It is
    // open beside its first child only to hand over, so that child takes the other stack, and a chain of any length
    // needs room for two fronts.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Workspace, int Kept) PlaceFronts(Front[] fronts)
    {
        var tops = new (int Own, int Other)[fronts.Length];
        bool[] isOnSecond = new bool[fronts.Length];
        int kept = 0;
        int height = 0;
        for (int index = fronts.Length - 1; index >= 0; index--)
        {
            ref Front front = ref fronts[index];
            if (front.EndsBranch)
            {
                front.Offset = kept;
                kept = checked(kept + front.Area);
                continue;
            }
            (int own, int other) = tops[front.Parent];
            int parentArea = fronts[front.Parent].EndsBranch ? 0 : fronts[front.Parent].Area;
            tops[index] = front.IsFirstChild ? (other, own) : (own + parentArea, other);
            isOnSecond[index] = isOnSecond[front.Parent] != front.IsFirstChild;
            front.Offset = tops[index].Own;
            height = Math.Max(height, checked(front.Offset + front.Area));
        }
        for (int index = 0; index < fronts.Length; index++)
            fronts[index].Offset += isOnSecond[index] ? height : 0;
        return (checked(2 * height), kept);
    }

    // A front's boundary holds the later rows that its own entries touch, and those of its children's boundaries.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LocateRows((int Row, int Column)[] entries, Buckets entriesOf)
    {
        Buckets children = new(Fronts.Length, Array.ConvertAll(Fronts, front => front.Parent));
        int[] rowOf = new int[Size];
        int[] lastFront = new int[Size];
        Array.Fill(lastFront, -1);
        for (int index = 0; index < Fronts.Length; index++)
        {
            // A front's rows are listed as steps, until its parent turns them into rows of its own.
            Front front = Fronts[index];
            Span<int> steps = RowsInParent.AsSpan(front.FirstRow, front.Size);
            int count = 0;
            for (int pivot = 0; pivot < front.Width; pivot++)
                Take(steps, ref count, front.FirstStep + pivot, index);
            foreach (int entry in entriesOf[index])
                Take(steps, ref count, Math.Max(StepOf[entries[entry].Row], StepOf[entries[entry].Column]), index);
            foreach (int child in children[index])
            {
                foreach (int step in BoundaryOf(child))
                    Take(steps, ref count, step, index);
            }
            steps[front.Width..].Sort();

            for (int row = 0; row < steps.Length; row++)
                rowOf[steps[row]] = row;
            foreach (int child in children[index])
            {
                foreach (ref int step in BoundaryOf(child))
                    step = rowOf[step];
            }
            for (int slot = FirstSlot[index]; slot < FirstSlot[index + 1]; slot++)
            {
                SlotOf[entriesOf.Items[slot]] = slot;
                (int a, int b) = entries[entriesOf.Items[slot]];
                (a, b) = (rowOf[StepOf[a]], rowOf[StepOf[b]]);
                SlotOffsets[slot] = Math.Min(a, b) * front.Stride + Math.Max(a, b);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Take(Span<int> steps, ref int count, int step, int front)
        {
            if (lastFront[step] != front)
                steps[count++] = step;
            lastFront[step] = front;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> BoundaryOf(int index) =>
        RowsInParent.AsSpan(Fronts[index].FirstRow + Fronts[index].Width, Fronts[index].Boundary);
}
