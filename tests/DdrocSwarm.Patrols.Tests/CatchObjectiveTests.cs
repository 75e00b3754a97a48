using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols.Tests;

public class CatchObjectiveTests
{
    /// <summary>More than one vector has lanes for.</summary>
    private const int Sites = 19;

    private static readonly double?[] Attack = [.. Enumerable.Range(0, Sites).Select(site => (double?)(90 + site % 4))];

    private static readonly RobotConditions Missing = new()
    {
        Detection = [.. Enumerable.Range(0, Sites).Select(site => 1 - site % 3 * 0.3)],
    };

    [Theory]
    [InlineData(WatchKind.Departure)]
    [InlineData(WatchKind.Arrival)]
    public void The_vectorised_sweep_over_branching_states_finds_the_true_least_chance(WatchKind watch)
    {
        Patrol patrol = ChainWithCorridors();
        double[] probabilities = ChainShape.Probabilities(patrol);

        SoftRisk risk = Chance(patrol, watch, weights: null, RobotConditions.Ideal)
            .Evaluate(probabilities, 0.01, withGradient: false);

        Assert.InRange(new ContractedChain(patrol.States, [.. patrol.Moves]).Branches.Length, 3, Sites - 5);
        Near.Equal(CatchByPaths.Least(patrol, Attack, watch), Math.Exp(-risk.WorstRisk), 1e-5);
        Assert.InRange(risk.WorstRisk, risk.TypicalRisk - 1e-6, risk.Risk + 1e-6);
    }

    [Theory]
    [InlineData(WatchKind.Departure)]
    [InlineData(WatchKind.Arrival)]
    public void With_misses_the_sweep_counts_every_pass_of_a_corridor(WatchKind watch)
    {
        // The way to the end of the path and back passes two sites twice before the next choice.
        int[] sites = [0, 1, 2, 3, 2, 1, 1];
        IEnumerable<Move> outAndBack = Enumerable.Range(1, 5).Select(state => new Move(state, (state + 1) % 6, 1, 2));
        Patrol patrol = Patrol.FromMoves(sites, [new(0, 1, 0.7, 2), new(0, 6, 0.3, 2), new(6, 0, 1, 2), .. outAndBack]);
        double?[] attack = [null, 21, 30, null];
        Strike[] strikes = (new Threat(watch, [.. attack]) { Conditions = Missing }).Strikes();
        SweepLayout layout = new(new ContractedChain(sites, [.. patrol.Moves]), new TickScale(1, RoundsUp: true), 30);
        SoftWorstChance chance = new(layout, strikes, null, [], ComputeThreadPool.Serial);

        SoftRisk risk = chance.Evaluate(ChainShape.Probabilities(patrol), 0.01, withGradient: false);

        Near.Equal(CatchByPaths.Least(patrol, attack, watch, Missing), Math.Exp(-risk.WorstRisk), 1e-5);
    }

    [Theory]
    [InlineData(WatchKind.Departure, true, false)]
    [InlineData(WatchKind.Departure, false, false)]
    [InlineData(WatchKind.Arrival, true, false)]
    [InlineData(WatchKind.Arrival, false, false)]
    [InlineData(WatchKind.Departure, true, true)]
    [InlineData(WatchKind.Arrival, false, true)]
    public void The_gradient_matches_central_differences(WatchKind watch, bool weighted, bool misses)
    {
        Patrol patrol = ChainWithCorridors();
        FamilyMove[] moves = [.. patrol.Moves.Select(move => new FamilyMove(move, FamilyMove.NoFloor, 0))];
        ChainFamily family = new([.. patrol.States], moves, randomness: 0);
        RobotConditions conditions = misses ? Missing : RobotConditions.Ideal;
        double[] visits = weighted ? [.. Weights.Uniform(Sites)] : null;
        Zone zone = Zone.Whole(WholeSecondsMap().Under(conditions), visits);
        DelayObjective delay = new([family], [zone], [], Ball.FromRadius(Sites, 2)) { IsLogarithmic = true };
        SoftWorstChance chance = Chance(patrol, watch, weighted ? SteadyState.Of(patrol).States : null, conditions);
        CatchObjective objective = new(family, delay, chance, new RiskPenalty(Limit: 1, Multiplier: 2, Stiffness: 0.5));
        double[] probabilities = ChainShape.Probabilities(patrol);
        double[][] gradients = [[]];
        objective.BeginStage([probabilities], width: 0.5);
        objective.Evaluate([probabilities], gradients);
        double[] gradient = gradients[0];

        // Probability is shifted between neighbouring moves of one state. The sweep is in single precision.
        const double Step = 2e-3;
        bool HasSibling(int move) => patrol.Moves[move].From == patrol.Moves[move - 1].From;
        int[] pairs = [.. Enumerable.Range(1, moves.Length - 1).Where(HasSibling)];
        IEnumerable<double> differences = pairs.Select(k => (Shifted(k, Step) - Shifted(k, -Step)) / (2 * Step));
        Near.Equal(differences, pairs.Select(k => gradient[k] - gradient[k - 1]), 2e-3);

        double Shifted(int move, double amount)
        {
            double[] shifted = [.. probabilities];
            shifted[move] += amount;
            shifted[move - 1] -= amount;
            return objective.Evaluate([shifted], [[]]);
        }
    }

    [Fact]
    public void Leaving_out_dominated_sites_keeps_the_least_chance()
    {
        SiteMap map = Maps.Random(12, 1, Clock.Steps, 3);
        double?[] attack = [.. Enumerable.Range(0, 12).Select(site => site == 7 ? null : (double?)(14 + site % 5))];
        Strike[] strikes = new Threat(WatchKind.Departure, [.. attack]).Strikes();

        Strike[] kept = DominatedSites.Remove(map, strikes);

        Assert.True(kept.Length < strikes.Length);
        double?[] fewer = [.. attack.Select((time, site) => kept.Any(strike => strike.Site == site) ? time : null)];
        foreach (int seed in Enumerable.Range(1, 10))
        {
            Patrol patrol = Maps.RandomChain(map, copies: 2, seed);
            double least = CatchByPaths.Least(patrol, attack, WatchKind.Departure);
            Assert.Equal(least, CatchByPaths.Least(patrol, fewer, WatchKind.Departure));
        }
    }

    [Fact]
    public void Splitting_states_leaves_the_walk_as_it_was_and_merging_undoes_it()
    {
        Patrol patrol = ChainWithCorridors();
        MemoryState[] states = [.. patrol.States.Select(site => new MemoryState(site, MemoryState.Anywhere))];
        WorkingChain chain = new(states, patrol.Moves);
        MoveRules rules = new(WholeSecondsMap(), PatrolKind.Memory, Randomness: 0, Stay: null, MostStates: 3);
        ChainGrowth growth = new(rules, priced => Maps.RandomWeights(priced.Moves.Length, 1), new RandomStream(1));

        WorkingChain split = growth.WithSplitStates(chain, newStates: 12);

        Assert.InRange(split.States.Length, Sites + 5, 3 * Sites);
        Assert.All(split.Sites.CountBy(site => site), count => Assert.InRange(count.Value, 1, 3));
        double[] delays = BruteForce.Delays(Patrol.FromMoves(split.Sites, split.Moves), Sites, Clock.Seconds);
        Near.Equal(BruteForce.Delays(patrol, Sites, Clock.Seconds), delays, 1e-9);
        Assert.Equal(Sites, ChainPruning.WithoutTwins(split).States.Length);
    }

    private static SiteMap WholeSecondsMap()
    {
        SiteMap map = Maps.RandomOneWay(Sites, 10, Clock.Seconds, 2);
        return map.WithLinks(map.Links.Select(link => link with { Time = Math.Ceiling(link.Time / 2) }));
    }

    private static Patrol ChainWithCorridors() => Maps.RandomChain(WholeSecondsMap(), copies: 1, seed: 2);

    private static SoftWorstChance Chance(Patrol patrol, WatchKind watch, double[] weights, RobotConditions conditions)
    {
        ContractedChain contracted = new(patrol.States, [.. patrol.Moves]);
        SweepLayout layout = new(contracted, new TickScale(1, RoundsUp: true), Attack.Max().Value);
        Strike[] strikes = (new Threat(watch, [.. Attack]) { Conditions = conditions }).Strikes();
        return new SoftWorstChance(layout, strikes, weights, [], ComputeThreadPool.Serial);
    }
}
