namespace DdrocSwarm.Dispatch;

/// <summary>
/// One order and its updates: what is released, what the vehicle has confirmed, and how far it has come. Node k of the
/// order has the sequence id 2k. Only one update is unconfirmed at a time.
/// </summary>
internal sealed class ActiveOrder(Location start)
{
    /// <summary>A vehicle reports every action of its order in every state, so an order must end some time.</summary>
    private const int MaxNodes = 1_000;

    private readonly List<Step> _ahead = [];
    private long _passed;

    /// <summary>It must differ from those of earlier runs, so it does not come from the seed.</summary>
    public string Id { get; } = Guid.NewGuid().ToString();

    public Location Start => start;

    public long UpdateId { get; private set; } = -1;

    /// <summary>The steps that the latest update releases.</summary>
    public IReadOnlyList<Step> Update { get; private set; } = [];

    /// <summary>The site of the node on which that update starts.</summary>
    public int UpdateSite { get; private set; }

    public long UpdateSequenceId { get; private set; }

    /// <summary>Whether the vehicle has taken the latest update.</summary>
    public bool IsConfirmed { get; private set; }

    /// <summary>Whether the vehicle has taken any of it.</summary>
    public bool WasAccepted { get; private set; }

    /// <summary>How many released nodes the vehicle has yet to reach.</summary>
    public int Ahead => _ahead.Count;

    /// <summary>The site of the last released node.</summary>
    public int Destination { get; private set; } = start.Site;

    public bool IsFull => _passed + Ahead >= MaxNodes;

    public void Release(IReadOnlyList<Step> steps)
    {
        UpdateId++;
        Update = steps;
        UpdateSite = Destination;
        UpdateSequenceId = 2 * (_passed + Ahead);
        IsConfirmed = false;
        _ahead.AddRange(steps);
        if (steps.Count > 0)
            Destination = steps[^1].Site;
    }

    /// <summary>Takes in a state, and returns the steps that it shows to be newly done.</summary>
    public List<Step> Follow(VehicleState state, IReadOnlyList<string> siteNames)
    {
        if (state.OrderId != Id)
            return [];
        WasAccepted = true;
        IsConfirmed |= state.OrderUpdateId == UpdateId;

        // Until it passes the first node, a vehicle still reports the last one of the order before.
        bool isOfThisOrder = state.NextSequenceId is not { } next || state.LastNodeSequenceId < next;
        long count = state.LastNodeSequenceId / 2 - _passed;
        if (!isOfThisOrder || count <= 0 || count > Ahead || siteNames[_ahead[(int)count - 1].Site] != state.LastNodeId)
            return [];
        List<Step> done = _ahead[..(int)count];
        _ahead.RemoveRange(0, done.Count);
        _passed += done.Count;
        return done;
    }

    /// <summary>Whether the vehicle has given the order up: it was restarted, taken over or told to cancel.</summary>
    public bool IsGoneFrom(VehicleState state)
    {
        if (!state.IsAutomatic)
            return true;
        return state.OrderId == Id ? IsConfirmed && Ahead > 0 && state.IsIdle : WasAccepted;
    }
}
