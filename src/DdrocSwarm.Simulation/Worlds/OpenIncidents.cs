using System.Runtime.CompilerServices;

namespace DdrocSwarm.Simulation;

/// <summary>The incidents that wait for a robot: a linked list for each site, all in one array.</summary>
internal sealed class OpenIncidents(int sites)
{
    /// <summary>The index that ends a list. The node there is never used.</summary>
    private const int None = 0;

    private readonly int[] _heads = new int[sites];
    private Node[] _nodes = new Node[64];
    private int _firstFree = None;
    private int _firstUnused = None + 1;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TimedEvent incident)
    {
        int index = Allocate();
        _nodes[index] = new Node { Incident = incident, Next = _heads[incident.Site] };
        _heads[incident.Site] = index;
        Count++;
    }

    /// <summary>Removes the latest incident at a site, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(int site, out TimedEvent incident)
    {
        int index = _heads[site];
        ref Node node = ref _nodes[index];
        incident = node.Incident;
        if (index == None)
            return false;
        _heads[site] = node.Next;
        node.Next = _firstFree;
        _firstFree = index;
        Count--;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Allocate()
    {
        int index = _firstFree;
        if (index != None)
        {
            _firstFree = _nodes[index].Next;
            return index;
        }
        if (_firstUnused == _nodes.Length)
            Array.Resize(ref _nodes, 2 * _nodes.Length);
        return _firstUnused++;
    }

    private struct Node
    {
        public TimedEvent Incident;
        public int Next;
    }
}
