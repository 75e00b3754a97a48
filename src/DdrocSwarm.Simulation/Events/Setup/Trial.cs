using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Where and when a robot's first move ends, and under the plan its chain's state there.</summary>
internal readonly record struct FirstVisit(int Site, double Time, int State);

/// <summary>One replication of one patrol. Trials are numbered through the patrols first.</summary>
internal sealed class Trial
{
    public Trial(EventSetup setup, int index)
    {
        Setup = setup;
        Index = index;
        (Replication, int patrol) = Math.DivRem(index, setup.Schedule.Patrols);
        Rule = patrol == 0 ? null : setup.Rules[patrol - 1];
        RandomStream random = Stream(StreamPurpose.TeamStart);
        TeamDraw = random.NextDouble();
        ChargingDraw = random.NextDouble();
        // A warm-up of random length keeps time 0 from always falling at one point of a patrol that repeats itself.
        Start = -setup.Map.Clock.RoundUp(setup.Schedule.WarmUp * (1 + random.NextDouble()));
    }

    public EventSetup Setup { get; }

    public int Index { get; }

    public int Replication { get; }

    /// <summary>Null for the plan.</summary>
    public PatrolRule? Rule { get; }

    /// <summary>When the warm-up begins.</summary>
    public double Start { get; }

    /// <summary>The share of its lap at which a spaced team starts.</summary>
    public double TeamDraw { get; }

    /// <summary>The same for the turns at the docks.</summary>
    public double ChargingDraw { get; }

    public bool HasPlanner => Rule is null && Setup.NeedsPlanner;

    public bool UsesRadio => Rule?.UsesRadio ?? Setup.PlanUsesRadio;

    /// <summary>A stream that is the same for every patrol, so adding a rule changes no other's figures.</summary>
    public RandomStream Stream(StreamPurpose purpose, int robot = 0) =>
        RandomStreams.For(Setup.Schedule.Seed, purpose, Replication, robot);

    public RobotView ViewOf(int robot) =>
        new(Setup.Map, robot, Setup.Robots, Start, Stream(StreamPurpose.Decisions, robot));

    /// <summary>The plan's robots start in its steady state, and a rule's anywhere.</summary>
    public FirstVisit FirstVisitOf(int robot)
    {
        RandomStream random = Stream(StreamPurpose.Agent, robot);
        if (Rule is not null)
        {
            double remaining = Setup.Map.Clock.RoundUp(Setup.MeanMove * (1 - random.NextDouble()));
            return new FirstVisit(random.NextInt(Setup.Map.Count), Start + remaining, State: 0);
        }
        Post post = Setup.FirstRoster.Posts[robot]!;
        MoveUnderWay underWay = Setup.Formations.WholeTeam.SteadyStart(post.Index, post.Rank, TeamDraw, ref random);
        Patrol chain = post.Patrol.Chain;
        int state = chain.Moves[underWay.Move].To;
        return new FirstVisit(chain.States[state], Start + underWay.Remaining, state);
    }
}
