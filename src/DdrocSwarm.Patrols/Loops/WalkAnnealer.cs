using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>A team's walks, which share no site, and their cost: the worst case and a little of the mean.</summary>
internal sealed record WalkTeam(ClosedWalk[] Walks, double Cost)
{
    public int Length => Walks.Sum(walk => walk.Length);
}

/// <summary>How long and how hot an annealing is. It ends when either its changes or its work are used up.</summary>
/// <param name="Changes">The most changes to try.</param>
/// <param name="Work">The most work, counted in moves measured.</param>
/// <param name="Hot">The first temperature, in units of the cost that one move of the walks accounts for.</param>
/// <param name="Cold">The last one. In between it falls geometrically.</param>
internal readonly record struct CoolingSchedule(double Changes, double Work, double Hot, double Cold);

/// <summary>
/// Simulated annealing of a team's closed walks against the ball. The worst case of a changed team is at least its
/// mean under the present adversary, so most changes are turned down without asking the ball for a new one.
/// </summary>
internal sealed class WalkAnnealer
{
    /// <summary>The worst case ignores the quicker sites. This much of the nominal mean keeps them tidy.</summary>
    public const double NominalWeight = 0.002;

    /// <summary>A walk may grow to this many times its length and some more, which keeps plans small.</summary>
    private const int MostGrowth = 2;
    private const int ExtraMoves = 100;

    /// <summary>The temperature is lowered, and cancellation looked at, after so many changes.</summary>
    private const int ChangesPerTemperature = 256;

    /// <summary>Finding a new adversary costs about as much for each site as measuring this many moves.</summary>
    private const int AdversaryWork = 8;

    /// <summary>A team that is better by less than this share is the same but for rounding.</summary>
    private const double LeastGain = 1e-9;

    private const int Nobody = -1;

    private readonly WalkGraph _graph;
    private readonly Ball _ball;
    private readonly bool[] _isRequired;
    private readonly WalkDelays _measured;
    private readonly ClosedWalk[] _walks;
    private readonly int[] _mostMoves;

    // For each site the walk that visits it, its delay, and what a unit of that adds under the present adversary.
    private readonly int[] _owners;
    private readonly double[] _delays;
    private readonly double[] _prices;

    // For each walk its part of the cost, and how many required sites it visits.
    private readonly double[] _walkCosts;
    private readonly int[] _requiredCounts;
    private double _cost;
    private double _work;

    // The part of the cost that is for missing limits. A change may remove all of it.
    private double _penalty;

    // The sites that the changed walks visit, with their delays, and for each site the last trial that listed it.
    private readonly List<(int Site, double Delay)> _trial = [];
    private readonly long[] _listedIn;
    private readonly double[] _trialDelays;
    private long _trialNumber;

    /// <param name="graph">The moves to use.</param>
    /// <param name="ball">The distributions of incidents.</param>
    /// <param name="isRequired">The sites that must be visited, among them all where an incident can fall.</param>
    /// <param name="start">Walks that visit those sites, and share none.</param>
    public WalkAnnealer(WalkGraph graph, Ball ball, bool[] isRequired, ClosedWalk[] start)
    {
        int sites = graph.Map.Count;
        _graph = graph;
        _ball = ball;
        _isRequired = isRequired;
        _measured = new WalkDelays(graph);
        _walks = [.. start];
        _mostMoves = [.. start.Select(walk => MostGrowth * walk.Length + ExtraMoves)];
        _owners = [.. Enumerable.Repeat(Nobody, sites)];
        _delays = new double[sites];
        _prices = new double[sites];
        _walkCosts = new double[start.Length];
        _requiredCounts = new int[start.Length];
        _listedIn = new long[sites];
        _trialDelays = new double[sites];
        foreach ((int index, ClosedWalk walk) in start.Index())
        {
            _measured.Measure(walk.Moves, walk.Robots);
            foreach (int site in _measured.Sites)
            {
                _owners[site] = index;
                _delays[site] = _measured[site];
            }
        }
        Reprice(ball.WorstDistribution(_delays));
    }

    /// <summary>The best team met on the way, which may be the start.</summary>
    public WalkTeam Run(CoolingSchedule schedule, RandomStream random, CancellationToken cancellation)
    {
        WalkChanges neighbourhood = new(_graph, new RandomStream((long)random.NextBits()));
        WalkTeam best = new([.. _walks], _cost);
        int moves = best.Length;
        for (long tried = 0; best.Cost > 0; tried += ChangesPerTemperature)
        {
            cancellation.ThrowIfCancellationRequested();
            double done = Math.Max(tried / schedule.Changes, _work / schedule.Work);
            if (!(done < 1))
                break;
            double temperature = best.Cost / moves * schedule.Hot * Math.Pow(schedule.Cold / schedule.Hot, done);
            for (int change = 0; change < ChangesPerTemperature; change++)
            {
                if (!neighbourhood.TryDraw(_walks, _owners))
                    continue;
                // The Metropolis rule, with its draw made first so that it is a limit on the cost.
                double limit = _cost + temperature * random.NextExponential();
                if (TryAccept(neighbourhood, limit) && _cost < best.Cost * (1 - LeastGain))
                    best = new WalkTeam([.. _walks], _cost);
            }
        }
        return best;
    }

    private bool TryAccept(WalkChanges change, double limit)
    {
        (int first, int second) = change.Changed;
        _trial.Clear();
        _trialNumber++;
        double lowerBound = _cost - _penalty;
        int requiredGained = 0;
        bool isAllowed = TryList(first, change.First, change.Changed, ref lowerBound, ref requiredGained)
            && (second < 0 || TryList(second, change.Second, change.Changed, ref lowerBound, ref requiredGained));
        if (!isAllowed || requiredGained < 0 || lowerBound > limit)
            return false;

        // A site that is no longer visited keeps its old delay, which no adversary weighs.
        _delays.CopyTo(_trialDelays, 0);
        foreach ((int site, double delay) in _trial)
            _trialDelays[site] = delay;
        if (second < 0 && change.First.Moves.Length == _walks[first].Length && ChangesNoDelay())
            return false;
        _work += AdversaryWork * _delays.Length;
        ImmutableArray<double> adversary = _ball.WorstDistribution(_trialDelays);
        double nominalMean = Vectors.Dot(_ball.Nominal.AsSpan(), _trialDelays);
        double worstCase = Vectors.Dot(adversary.AsSpan(), _trialDelays);
        if (worstCase + _ball.Penalty(worstCase, _trialDelays) + NominalWeight * nominalMean > limit)
            return false;

        Release(first);
        if (second >= 0)
        {
            Release(second);
            Replace(second, change.Second);
        }
        Replace(first, change.First);
        _trialDelays.CopyTo(_delays, 0);
        Reprice(adversary);
        return true;
    }

    // Lists the delays of one changed walk. False if it grew too long or meets another walk.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryList(int index, WalkBuilder walk, (int, int) changed, ref double cost, ref int requiredGained)
    {
        if (walk.Moves.Length > _mostMoves[index])
            return false;
        _work += walk.Moves.Length;
        _measured.Measure(walk.Moves, _walks[index].Robots);
        (int first, int second) = changed;
        double walkCost = 0;
        int required = 0;
        foreach (int site in _measured.Sites)
        {
            int owner = _owners[site];
            bool isFree = owner == first || owner == second || owner == Nobody;
            if (!isFree || _listedIn[site] == _trialNumber)
                return false;
            _listedIn[site] = _trialNumber;
            _trial.Add((site, _measured[site]));
            walkCost += _prices[site] * _measured[site];
            required += _isRequired[site] ? 1 : 0;
        }
        cost += walkCost - _walkCosts[index];
        requiredGained += required - _requiredCounts[index];
        return true;
    }

    // Many changes only give the same walk from another start, and are not worth a new adversary.
    private bool ChangesNoDelay()
    {
        foreach ((int site, double delay) in _trial)
        {
            if (Math.Abs(delay - _delays[site]) > Timetable.LapTolerance * delay)
                return false;
        }
        return true;
    }

    private void Release(int index)
    {
        foreach (int site in _walks[index].Sites)
            _owners[site] = Nobody;
    }

    private void Replace(int index, WalkBuilder walk)
    {
        _walks[index] = new ClosedWalk(_graph, walk.Moves.ToArray(), _walks[index].Robots);
        foreach (int site in _walks[index].Sites)
            _owners[site] = index;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice(ImmutableArray<double> adversary)
    {
        Array.Clear(_walkCosts);
        Array.Clear(_requiredCounts);
        ImmutableArray<double> nominal = _ball.Nominal;
        for (int site = 0; site < _prices.Length; site++)
        {
            _prices[site] = adversary[site] + NominalWeight * nominal[site];
            if (_owners[site] == Nobody)
                continue;
            _walkCosts[_owners[site]] += _prices[site] * _delays[site];
            _requiredCounts[_owners[site]] += _isRequired[site] ? 1 : 0;
        }
        _penalty = _ball.Penalty(Vectors.Dot(adversary.AsSpan(), _delays), _delays);
        _cost = Vectors.Sum(_walkCosts) + _penalty;
    }
}
