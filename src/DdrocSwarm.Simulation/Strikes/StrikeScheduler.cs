using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Chooses the intruder's points and his number of strikes, from the chains and never the claim.</summary>
internal sealed class StrikeScheduler(
    PhaseTheory?[] theories, SimulationOptions options, CancellationToken cancellation)
{
    /// <summary>The weakest point gets the strikes that should catch a chance which is this much too high.</summary>
    private const double AimedError = 0.05;

    /// <summary>The standard errors that take a test to its threshold and past it nine times in ten.</summary>
    private const double ErrorsToDetect = 6;

    /// <summary>The strikes of every other point, which measure its chance to about ±0.02.</summary>
    private const double UsualStrikes = 2500;

    /// <summary>The most moves for the weakest points of all phases together, and for each other point.</summary>
    private const double MostMovesAtWeakest = 1e8, MostMovesElsewhere = 4e6;

    /// <summary>However long the attack, a robot comes by in about this many of the site's mean delays.</summary>
    private const double DelaysToMeet = 4;

    /// <summary>The replications that share the strikes: as many as every run of free length has.</summary>
    private readonly int _sharedBy = Math.Min(options.Replications ?? Merger.Fewest, Merger.Fewest);

    /// <summary>The schedule, or null for a plan that states no chance.</summary>
    public StrikeSchedule? Make()
    {
        // Phases that repeat an earlier one's chains and threat also share its proof, and are attacked only once.
        PhaseTheory[] attacked =
        [
            .. theories
                .OfType<PhaseTheory>()
                .Where(theory => theory.Plan.Catch is not null)
                .DistinctBy<PhaseTheory, object>(theory => theory.CatchProof!, ReferenceEqualityComparer.Instance),
        ];
        if (attacked.Length == 0)
            return null;
        double movesForEach = MostMovesAtWeakest / attacked.Length;
        List<StrikePoint> points = [.. attacked.Select(theory => Weakest(theory, movesForEach))];
        if (attacked[0].Index == 0)
            points.AddRange(Others(attacked[0], points[0]));

        // A run of free length may need thousands of short replications for its delays, and he needs no more.
        int replications = options.Replications ?? Merger.Fewest * Merger.SecondLook;
        return new StrikeSchedule(replications, [.. points.Where(point => point.Strikes > 0)]);
    }

    private StrikePoint Weakest(PhaseTheory theory, double mostMoves)
    {
        CatchProof proof = theory.CatchProof!;
        double chance = proof.Lower;
        double needed = chance > 0 ? Math.Pow(ErrorsToDetect / AimedError, 2) * (1 - chance) / chance : 0;
        StrikePoint point = PointAt(theory, proof.Patrol, proof.Site, proof.Start);
        return point with
        {
            Strikes = StrikesPerReplication(theory, point, Math.Max(needed, UsualStrikes), mostMoves),
            // The chance of robots that share a patrol is for all being at the point at once, which no track shows.
            IsWatched = theory.Index == 0 && theory.Plan.Patrols[proof.Patrol].Robots == 1,
            IsWeakest = true,
            LeastChance = chance,
        };
    }

    private IEnumerable<StrikePoint> Others(PhaseTheory theory, StrikePoint weakest)
    {
        Plan plan = theory.Plan;
        RandomStream random = RandomStreams.For(options.Seed, StreamPurpose.StrikePoints, 0, 0);
        foreach (StrikeChoice choice in new StrikeSampler(plan, plan.Catch!, cancellation).Draw(random))
        {
            StrikePoint point = PointAt(theory, choice.Patrol, choice.Site, choice.Start);
            bool isAlone = plan.Patrols[choice.Patrol].Robots == 1;
            if (isAlone && (point.Site, point.State, point.Move) == (weakest.Site, weakest.State, weakest.Move))
                continue;
            yield return point with
            {
                Strikes = StrikesPerReplication(theory, point, UsualStrikes, MostMovesElsewhere),
                IsWatched = isAlone || ThreatOptions.AllowsSharing(plan.Catch!.Threat, plan.Map),
                // With other robots on the patrol, wherever they are, only the plan's least chance is known to hold.
                LeastChance = Math.Max(weakest.LeastChance, isAlone ? choice.LeastChance : 0),
            };
        }
    }

    private static StrikePoint PointAt(PhaseTheory theory, int patrol, int site, int start)
    {
        CatchGuarantee guarantee = theory.Plan.Catch!;
        bool seesDeparture = guarantee.Watch == WatchKind.Departure;
        return new StrikePoint(
            theory.Index,
            patrol,
            site,
            guarantee.Attack[site]!.Value,
            State: seesDeparture ? theory.Plan.Patrols[patrol].Moves[start].From : start,
            Move: seesDeparture ? start : null,
            Strikes: 0,
            IsWatched: false,
            IsWeakest: false,
            LeastChance: 0);
    }

    /// <summary>A replication's share of the strikes wanted, as far as the moves allow; 0 if they allow none.</summary>
    private int StrikesPerReplication(PhaseTheory theory, StrikePoint point, double wanted, double mostMoves)
    {
        Patrol patrol = theory.Plan.Patrols[point.Patrol];
        bool isVisited = patrol.States.Contains(point.Site);
        double timeToMeet = isVisited ? DelaysToMeet * theory.Team.Quickest[point.Site] : double.PositiveInfinity;
        double movesPerRobot = 1 + Math.Min(point.Attack, timeToMeet) / SteadyState.Of(patrol).MeanMoveTime;
        double affordable = mostMoves / (patrol.Robots * movesPerRobot);
        return affordable < 1 ? 0 : (int)Math.Ceiling(Math.Min(wanted, affordable) / _sharedBy);
    }
}
