namespace DdrocSwarm.Patrols;

/// <summary>
/// Whether a robot that never stays can keep given visit shares, and on which links. Every site must send its share to
/// its neighbours and receive as much from them, which is a maximum flow problem between a sending and a receiving copy
/// of each site. It is solved by shortest augmenting paths.
/// </summary>
internal sealed class UsableLinks
{
    // Flow below the first is rounding, and so is a share that is left unsent below the second.
    private const double NegligibleFlow = 1e-14;
    private const double NegligibleShare = 1e-12;

    private const int NoLink = -1;
    private const string Remedy = "Allow stays with --stay, change the shares, or use --visits free.";

    private readonly SiteMap _map;
    private readonly double[] _shares;
    private readonly ILookup<int, int> _linksInto;
    private readonly double[] _flows;
    private readonly double[] _demand;

    private UsableLinks(SiteMap map, double[] shares)
    {
        _map = map;
        _shares = shares;
        _linksInto = Enumerable.Range(0, map.Links.Length).ToLookup(k => map.Links[k].To);
        _flows = new double[map.Links.Length];
        _demand = [.. shares];
    }

    /// <summary>The links that some chain with these shares uses. Shares that no chain keeps are refused.</summary>
    public static Link[] Between(SiteMap map, double[] shares)
    {
        int sites = map.Count;
        UsableLinks network = new(map, shares);
        for (int source = 0; source < sites; source++)
            network.SendShare(source);

        // A link can carry something exactly if it lies on a cycle of the residual graph.
        var forward = map.Links.Select(link => (link.From, sites + link.To));
        var backward = map.Links
            .Where((_, k) => network._flows[k] > NegligibleFlow)
            .Select(link => (sites + link.To, link.From));
        int[] component = Components.Label(2 * sites, forward.Concat(backward));
        Link[] usable = [.. map.Links.Where(link => component[link.From] == component[sites + link.To])];

        int[] reached = Components.Largest(sites, usable.Select(link => (link.From, link.To)));
        if (reached.Length == sites)
            return usable;
        throw new InputException(
            "Without stays, these visit shares can be kept only by a patrol that never gets from "
            + $"'{map.Sites[reached[0]]}' to {network.Names(Enumerable.Range(0, sites).Except(reached))}.",
            Remedy);
    }

    private void SendShare(int source)
    {
        double unsent = _shares[source];
        while (unsent > NegligibleFlow)
        {
            // For each sending and receiving copy that the search reaches, the link that it came by.
            Dictionary<int, int> senders = new() { [source] = NoLink };
            Dictionary<int, int> receivers = [];
            if (FindDemand(source, senders, receivers) is { } end)
                unsent -= Augment(end, unsent, senders, receivers);
            else if (unsent < NegligibleShare)
                return;
            else
                throw Impossible(senders.Keys, receivers.Keys);
        }
    }

    // Breadth first: forward over any link, and backward over one that carries something.
    private int? FindDemand(int source, Dictionary<int, int> senders, Dictionary<int, int> receivers)
    {
        Queue<int> queue = new([source]);
        while (queue.TryDequeue(out int sender))
        {
            foreach (Link link in _map.LinksFrom(sender))
            {
                if (!receivers.TryAdd(link.To, _map.IndexOf(sender, link.To)))
                    continue;
                if (_demand[link.To] > NegligibleFlow)
                    return link.To;
                foreach (int k in _linksInto[link.To])
                {
                    if (_flows[k] > NegligibleFlow && senders.TryAdd(_map.Links[k].From, k))
                        queue.Enqueue(_map.Links[k].From);
                }
            }
        }
        return null;
    }

    // Sends as much as the path to the end can take, and returns the amount.
    private double Augment(int end, double unsent, Dictionary<int, int> senders, Dictionary<int, int> receivers)
    {
        List<(int Link, int Sign)> path = [];
        double amount = Math.Min(unsent, _demand[end]);
        int receiver = end;
        while (true)
        {
            int forward = receivers[receiver];
            path.Add((forward, 1));
            int backward = senders[_map.Links[forward].From];
            if (backward == NoLink)
                break;
            path.Add((backward, -1));
            amount = Math.Min(amount, _flows[backward]);
            receiver = _map.Links[backward].To;
        }
        foreach ((int link, int sign) in path)
            _flows[link] += sign * amount;
        _demand[end] -= amount;
        return amount;
    }

    private InputException Impossible(IEnumerable<int> senders, IEnumerable<int> receivers)
    {
        string sent = Text.Of($"{100 * senders.Sum(site => _shares[site]):G4}%");
        string received = Text.Of($"{100 * receivers.Sum(site => _shares[site]):G4}%");
        return new InputException(
            $"The visit shares are impossible without stays: {sent} of moves must leave {Names(senders)}, "
            + $"but the sites they lead to ({Names(receivers)}) may receive only {received}.",
            Remedy);
    }

    private string Names(IEnumerable<int> sites) => Text.Some(sites.Order().Select(site => _map.Sites[site]));
}
