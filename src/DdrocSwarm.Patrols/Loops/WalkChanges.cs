using System.Numerics;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Draws random small changes to a team's closed walks: a detour, a short cut, a piece reversed, moved or copied, and
/// some stays. A piece that moves to another walk shifts the border between their zones.
/// </summary>
internal sealed class WalkChanges(WalkGraph graph, RandomStream random)
{
    // Of twenty changes, so many are of each kind. The rest reroute.
    private const int Kinds = 20;
    private const int StayChanges = 1;
    private const int Reversals = 4;
    private const int Relocations = 8;

    /// <summary>One piece in so many is copied, and not moved.</summary>
    private const int CopyOdds = 6;

    /// <summary>A join replaces up to this many moves, so that it can cut a corner.</summary>
    private const int MostJoinMoves = 3;

    private const int MostStaysAtOnce = 16;

    private RandomStream _random = random;

    /// <summary>The index of the changed walk, and of a second one or −1.</summary>
    public (int First, int Second) Changed { get; private set; }

    /// <summary>What the changed walks have become.</summary>
    public WalkBuilder First { get; } = new(graph);

    public WalkBuilder Second { get; } = new(graph);

    /// <summary>Draws a change, given the walk that visits each site or −1. False if it is impossible.</summary>
    public bool TryDraw(ClosedWalk[] walks, int[] owners)
    {
        int index = _random.NextInt(walks.Length);
        ClosedWalk walk = walks[index];
        int place = _random.NextInt(walk.Length);
        Changed = (index, -1);
        return _random.NextInt(Kinds) switch
        {
            < StayChanges when graph.AllowsStays => TryStay(walk, place),
            < StayChanges + Reversals => TryReverse(walk, place),
            < StayChanges + Reversals + Relocations => TryRelocate(walks, owners, walk, place),
            _ => TryReroute(walk, place),
        };
    }

    private bool TryStay(ClosedWalk walk, int place)
    {
        First.StartWithout(walk, place, gap: 0);
        First.Stay(1 + MostlySmall(MostStaysAtOnce));
        return First.TryClose();
    }

    // Some moves give way to the quickest path, or to that by way of a nearby site.
    private bool TryReroute(ClosedWalk walk, int place)
    {
        // A longer gap could drop a whole lap of a repeated walk, at no cost, before the laps had come to differ.
        int gap = MostlySmall(Math.Min(walk.Length, walk.Length / 3 + MostJoinMoves) + 1);
        First.StartWithout(walk, place, gap);
        if (gap < 2 || Toss())
            First.GoTo(SiteNear(walk.Sites[place]));
        return First.TryClose();
    }

    // 2-opt: from this place the robot goes to a nearby one, and from there backwards to just after this place.
    private bool TryReverse(ClosedWalk walk, int place)
    {
        int other = PlaceOf(SiteNear(walk.Sites[place]), walk);
        if (other < 0)
            return false;
        int ahead = (other - place + walk.Length) % walk.Length;
        int firstJoin = _random.NextInt(MostJoinMoves);
        int secondJoin = _random.NextInt(MostJoinMoves);
        if (ahead <= firstJoin || ahead + secondJoin > walk.Length)
            return false;
        First.StartWithout(walk, place, ahead + secondJoin);
        First.AddReversed(walk, place + firstJoin, ahead - firstJoin);
        return First.TryClose();
    }

    // Or-opt: the piece that starts at this place goes in at a nearby place, of the same walk or of another.
    private bool TryRelocate(ClosedWalk[] walks, int[] owners, ClosedWalk walk, int place)
    {
        int nearby = SiteNear(walk.Sites[place]);
        int receiver = owners[nearby];
        if (receiver < 0)
            return false;
        int target = PlaceOf(nearby, walks[receiver]);
        int targetJoin = _random.NextInt(Math.Min(MostJoinMoves, walks[receiver].Length + 1));
        int count = Toss() ? MovesUntilBack(walk, place) : MostlySmall(walk.Length);
        bool isOwn = receiver == Changed.First;
        if (isOwn && _random.NextInt(CopyOdds) == 0)
        {
            First.StartWithout(walk, target, targetJoin);
            AddEitherWay(First, walk, place, count);
            return First.TryClose();
        }

        // The piece leaves together with the moves that joined it to its walk.
        int before = _random.NextInt(MostJoinMoves);
        int gap = before + count + _random.NextInt(MostJoinMoves);
        if (gap > walk.Length)
            return false;
        int gapStart = place - before + walk.Length;
        if (!isOwn)
        {
            Changed = (Changed.First, receiver);
            First.StartWithout(walk, gapStart, gap);
            Second.StartWithout(walks[receiver], target, targetJoin);
            AddEitherWay(Second, walk, place, count);
            return First.TryClose() && Second.TryClose();
        }

        int gapEnd = (gapStart + gap) % walk.Length;
        int untilTarget = (target - gapEnd + walk.Length) % walk.Length;
        int afterTarget = walk.Length - gap - untilTarget - targetJoin;
        if (afterTarget < 0)
            return false;
        First.Start(walk, gapEnd, untilTarget);
        AddEitherWay(First, walk, place, count);
        First.Add(walk, target + targetJoin, afterTarget);
        return First.TryClose();
    }

    private void AddEitherWay(WalkBuilder builder, ClosedWalk walk, int place, int count)
    {
        if (Toss())
            builder.Add(walk, place, count);
        else
            builder.AddReversed(walk, place, count);
    }

    // The length of the excursion that starts at a place, such as into a side corridor and out again; 0 for none.
    private static int MovesUntilBack(ClosedWalk walk, int place)
    {
        int next = NextPlaceOf(walk.Sites[place], walk, place + 1);
        return (next - place + walk.Length) % walk.Length;
    }

    private int PlaceOf(int site, ClosedWalk walk) => NextPlaceOf(site, walk, _random.NextInt(walk.Length));

    // The first place at the site from a given one on, going round if need be; −1 if the walk never goes there.
    private static int NextPlaceOf(int site, ClosedWalk walk, int from)
    {
        int ahead = walk.Sites.AsSpan(from).IndexOf(site);
        return ahead >= 0 ? from + ahead : walk.Sites.AsSpan(0, from).IndexOf(site);
    }

    private int SiteNear(int site)
    {
        int[] nearest = graph.Nearest(site);
        return nearest[MostlySmall(nearest.Length)];
    }

    // A number below the limit. Every scale is equally likely, so most are small and yet none is rare.
    private int MostlySmall(int limit)
    {
        int scale = 2 << _random.NextInt(BitOperations.Log2((uint)limit) + 1);
        return _random.NextInt(Math.Min(scale, limit));
    }

    private bool Toss() => _random.NextInt(2) == 0;
}
