using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Designs chains against the watching intruder, and chains with memory. Each zone's chain is designed alone, since
/// he must be met in every one. The problem is not convex: the chance is proved, but not that none is better.
/// </summary>
internal sealed class CatchDesigner : IPatrolDesigner
{
    private const double SaddleWidth = 0.0005;

    /// <summary>A zone whose chance is this many times the team's has enough to spare for a second design.</summary>
    private const double SpareChance = 1.03;

    public IZoneEstimator EstimatorFor(PlanningProblem problem) =>
        problem is { Threat: { } threat, Options.Catch.Chance: not 0 }
            ? new LapEstimator(problem, threat)
            : new TourEstimator(problem);

    public Design Design(PlanningProblem problem, IReadOnlyList<Zone> zones, double effort, DesignProgress progress)
    {
        double? target = problem.Options.Catch is { } asked ? asked.Chance : 0;
        ZoneLayout layout = new(problem, zones);
        ComputeThreadPool each = layout.Moving.Length == 1 ? problem.Pool : problem.Pool.OneThread;
        CatchRace[] races = problem.Pool.Map(layout.Moving.Length, z => Race(z, target));
        Lock reporting = new();
        ProvedChain[] chains = EachZone(z => races[z].Run(Report));

        // Whatever a search for the greatest chance reaches can be asked for, and a shortfall is never less than it.
        bool IsShort(ProvedChain chain) => !CatchScore.Reaches(chain.Score.Chance, target);
        if (target is not null)
            chains = Redesign("designing again, for the greatest chance", chance: null, IsShort, target);

        // If one zone holds the team's chance down, the others need no more than that, and can be quicker instead.
        double reached = chains.Select(chain => chain.Score.Chance).DefaultIfEmpty(1).Min();
        bool HasSpare(ProvedChain chain) => chain.Score.Chance >= SpareChance * reached;
        if (!CatchScore.Reaches(reached, target) && reached > 0)
            chains = Redesign("designing again, for less delay", reached, HasSpare, reached);
        return Assemble(layout, chains, target, stopped: false);

        ProvedChain[] EachZone(Func<int, ProvedChain> design) =>
            problem.Tasks.SideBySide(races.Length, problem.Pool, design);

        CatchRace Race(int zone, double? chance) =>
            new(new CatchProblem(problem, layout.Moving[zone], chance), effort, each, problem.Tasks);

        // Designs some zones for another chance, and keeps each new chain that is better for the one that counts.
        ProvedChain[] Redesign(string stage, double? chance, Func<ProvedChain, bool> isChosen, double? judgedFor)
        {
            int chosen = chains.Count(isChosen);
            MeanShare done = new(chains.Length, share => problem.ReportShare(stage, share * chains.Length / chosen));
            return EachZone(zone =>
            {
                if (!isChosen(chains[zone]))
                    return chains[zone];
                CatchRace race = Race(zone, chance);
                ProvedChain other = race.Run(() => done.Raise(zone, race.Done));
                return other.Score.IsBetterThan(chains[zone].Score, judgedFor) ? other : chains[zone];
            });
        }

        void Report()
        {
            lock (reporting)
            {
                Bounds bounds = new(races.Max(race => race.Estimate.Delay), null);
                double? chance = target == 0 ? null : races.Min(race => race.Estimate.Chance);
                progress(bounds, SoFar, new DesignStatus(races.Average(race => race.Done), chance));
            }
        }

        Design? SoFar()
        {
            ProvedChain[] best = [.. races.Select(race => race.BestSoFar()).OfType<ProvedChain>()];
            return best.Length == races.Length ? Assemble(layout, best, target, stopped: true) : null;
        }
    }

    private static Design Assemble(ZoneLayout layout, ProvedChain[] chains, double? target, bool stopped)
    {
        // A waypoint that is never visited has no weight, so any finite delay serves for it.
        double[] delays = layout.Delays(chains.Select(chain => chain.Delays));
        delays = [.. delays.Select(delay => double.IsFinite(delay) ? delay : 0)];
        double chance = chains.Select(chain => chain.Score.Chance).DefaultIfEmpty(1).Min();
        CatchScore score = new(chance, layout.Ball.WorstCase(delays));
        Patrol[] patrols = layout.Patrols(chains.Select(chain => chain.Patrol));
        return new Design(patrols, new Bounds(score.Delay, null), layout.Saddle(delays, SaddleWidth), [], stopped)
        {
            Merit = score.Rank(target),
            Chance = target == 0 ? 0 : chance,
        };
    }
}
