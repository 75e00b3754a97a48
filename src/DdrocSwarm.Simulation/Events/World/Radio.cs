using DdrocSwarm.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Carries broadcasts between stations: the robots, and then the planner if there is one. Every message takes equally
/// long and they are sent in order of time, so each inbox is a plain queue.
/// </summary>
internal sealed class Radio(int stations, double delay, double loss, Outages outages, RandomStream random)
{
    private readonly Queue<(double Due, RadioMessage Message)>[] _inboxes =
        [.. Enumerable.Range(0, stations).Select(_ => new Queue<(double, RadioMessage)>())];

    private readonly List<RadioMessage> _heard = [];
    private RandomStream _random = random;

    /// <summary>Sends a message that each listener may miss by itself. A broken robot hears nothing.</summary>
    public void Broadcast(int sender, double time, RadioMessage message, bool canBeLost = true)
    {
        double due = time + delay;
        for (int listener = 0; listener < _inboxes.Length; listener++)
        {
            if (listener == sender || outages.IsDown(listener, due))
                continue;
            bool isLost = canBeLost && loss > 0 && _random.NextDouble() < loss;
            if (!isLost)
                _inboxes[listener].Enqueue((due, message));
        }
    }

    /// <summary>Takes what has reached a station by a time, oldest first.</summary>
    public RadioMessage[] Collect(int station, double time)
    {
        Queue<(double Due, RadioMessage Message)> inbox = _inboxes[station];
        _heard.Clear();
        while (inbox.TryPeek(out (double Due, RadioMessage Message) next) && next.Due <= time)
            _heard.Add(inbox.Dequeue().Message);
        return _heard.ToArray();
    }
}
