namespace DdrocSwarm.Patrols;

/// <summary>
/// Whether a robot that never stays can keep given visit shares, and on which links. Every site must send its share to its
/// neighbours and receive as much from them, which is a transport problem between a sending and a receiving copy of each site.
/// </summary>
internal static class UsableLinks
{
    private const double Dust = 1e-14;
    private const string Remedy = "Allow stays with --stay, change the shares, or use --visits free.";

    /// <summary>The links that some chain with these shares uses. Shares that no chain keeps are refused.</summary>
    public static Link[] Between(SiteMap map, double[] shares)
    {
        double[] carried = Transport(map, shares);
        // A link can carry something exactly if it lies on a cycle of the residual graph.
        int m = map.Count;
        int[] part = Components.Label(2 * m, map.Links.Select(link => (link.From, m + link.To))
            .Concat(map.Links.Where((_, k) => carried[k] > Dust).Select(link => (m + link.To, link.From))));
        Link[] usable = [.. map.Links.Where(link => part[link.From] == part[m + link.To])];
        int[] main = Components.Largest(m, usable.Select(link => (link.From, link.To)));
        return main.Length == m ? usable : throw new InputException(
            "Without stays, these visit shares can be kept only by a patrol that never gets from "
            + $"'{map.Sites[main[0]]}' to {Text.Some(Enumerable.Range(0, m).Except(main).Select(site => map.Sites[site]))}.", Remedy);
    }

    private static double[] Transport(SiteMap map, double[] shares)
    {
        double[] carried = new double[map.Links.Length], wanted = [.. shares];
        ILookup<int, int> into = Enumerable.Range(0, carried.Length).ToLookup(k => map.Links[k].To);
        for (int source = 0; source < map.Count; source++)
        {
            for (double left = shares[source]; left > Dust;)
            {
                // Breadth first: forward over any link, and backward over one that carries something.
                Dictionary<int, int> senders = new() { [source] = -1 }, receivers = [];
                int end = Search(source, senders, receivers);
                if (end < 0 && left < 1e-12)
                    break;
                if (end < 0)
                    throw Impossible(map, shares, senders.Keys, receivers.Keys);
                List<(int Link, int Sign)> path = [];
                for (int site = end; site >= 0;)
                {
                    int back = senders[map.Links[receivers[site]].From];
                    path.Add((receivers[site], 1));
                    if (back >= 0)
                        path.Add((back, -1));
                    site = back < 0 ? -1 : map.Links[back].To;
                }
                double amount = path.Where(step => step.Sign < 0).Select(step => carried[step.Link]).Append(Math.Min(left, wanted[end])).Min();
                path.ForEach(step => carried[step.Link] += step.Sign * amount);
                (left, wanted[end]) = (left - amount, wanted[end] - amount);
            }
        }
        return carried;

        int Search(int source, Dictionary<int, int> senders, Dictionary<int, int> receivers)
        {
            for (Queue<int> open = new([source]); open.TryDequeue(out int sender);)
            {
                foreach (Link link in map.LinksFrom(sender))
                {
                    if (!receivers.TryAdd(link.To, map.IndexOf(sender, link.To)))
                        continue;
                    if (wanted[link.To] > Dust)
                        return link.To;
                    foreach (int k in into[link.To].Where(k => carried[k] > Dust && senders.TryAdd(map.Links[k].From, k)))
                        open.Enqueue(map.Links[k].From);
                }
            }
            return -1;
        }
    }

    private static InputException Impossible(SiteMap map, double[] shares, IEnumerable<int> senders, IEnumerable<int> receivers) => new(
        Text.Of($"The visit shares are impossible without stays: {100 * senders.Sum(site => shares[site]):G4}% of moves must leave {Names(map, senders)}, ")
        + Text.Of($"but the sites they lead to ({Names(map, receivers)}) may receive only {100 * receivers.Sum(site => shares[site]):G4}%."), Remedy);

    private static string Names(SiteMap map, IEnumerable<int> sites) => Text.Some(sites.Order().Select(site => map.Sites[site]));
}
