using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>A robot's part in one phase.</summary>
/// <param name="Sampler">The chain that it follows.</param>
/// <param name="Team">The model of its team, which says how it starts.</param>
/// <param name="Patrol">The chain's index in the phase's plan.</param>
/// <param name="RobotInPatrol">Its number among the robots on that chain.</param>
internal sealed record RobotRole(MoveSampler Sampler, ITeamModel Team, int Patrol, int RobotInPatrol)
{
    /// <summary>Whether it keeps a fixed offset from the others.</summary>
    public bool IsSpaced => !Sampler.Patrol.Offsets.IsEmpty;
}

/// <summary>
/// What the actors of a world may know: the map, the chains and the schedule. It holds none of the plan's delays.
/// </summary>
internal sealed class WorldSetup
{
    public WorldSetup(Plan plan, Schedule schedule)
    {
        Map = plan.Map;
        MapWithDwell = plan.Map.Under(plan.Conditions);
        Ball = plan.Ball;
        Schedule = schedule;
        Robots = plan.Robots;
        Samplers = new MoveSampler[1 + plan.Phases.Length][];
        Roles = new RobotRole?[Samplers.Length][];
        Labels = new StateLabels(Map.Count, HasIntruder ? plan.Patrols : []);
        Samplers[0] = [.. plan.Patrols.Select(FirstSampler)];
        Roles[0] = Assign([.. Enumerable.Range(0, Robots)], plan, Samplers[0]);
        for (int index = 1; index < Samplers.Length; index++)
        {
            Phase phase = plan.Phases[index - 1];
            MoveSampler[] earlier = [.. Samplers.Take(index).SelectMany(samplers => samplers)];
            Samplers[index] = [.. (phase.Plan?.Patrols ?? []).Select(patrol => SamplerOf(patrol, earlier))];
            Roles[index] = Assign(phase.Robots, phase.Plan, Samplers[index]);
        }
        Targets = Array.ConvertAll(schedule.Sources, TablesOf);
    }

    public SiteMap Map { get; }

    /// <summary>The map on which a link takes as long as a move along it does on average.</summary>
    public SiteMap MapWithDwell { get; }

    public RobotConditions Conditions => MapWithDwell.Conditions;

    /// <summary>The distributions among which an adaptive adversary may choose.</summary>
    public Ball Ball { get; }

    public Schedule Schedule { get; }

    public int Robots { get; }

    public bool HasIntruder => Schedule.Strikes is not null;

    /// <summary>What the entries of an agent's track stand for. Without an intruder they are just sites.</summary>
    public StateLabels Labels { get; }

    /// <summary>For each phase, the chain of each of its patrols.</summary>
    public MoveSampler[][] Samplers { get; }

    /// <summary>For each phase and robot, its part, or null while it is down.</summary>
    public RobotRole?[][] Roles { get; }

    /// <summary>For each adversary and turn, the table it draws sites from.</summary>
    public AliasTable[][] Targets { get; }

    /// <summary>Whether tracks can do without times: every robot ends a move at every step, unwatched.</summary>
    public bool InLockstep => Map.Clock == Clock.Steps && Roles.Length == 1 && !HasIntruder;

    private static AliasTable[] TablesOf(IncidentSource source) =>
        Array.ConvertAll(source.Members, member => AliasTable.Of(member));

    // A chain of an earlier phase keeps its sampler, by which independent robots know that they need not move.
    private static MoveSampler SamplerOf(Patrol patrol, MoveSampler[] earlier) =>
        Array.Find(earlier, sampler => sampler.Follows(patrol))
        ?? new MoveSampler(patrol, state => patrol.States[state]);

    private MoveSampler FirstSampler(Patrol patrol, int index) =>
        new(patrol, state => HasIntruder ? Labels.Of(index, state) : patrol.States[state]);

    private RobotRole?[] Assign(IReadOnlyList<int> robots, Plan? plan, MoveSampler[] samplers)
    {
        RobotRole?[] roles = new RobotRole?[Robots];
        if (plan is null)
            return roles;
        ITeamModel team = TeamModel.For(plan);
        int assigned = 0;
        foreach ((int index, Patrol patrol) in plan.Patrols.Index())
        {
            for (int k = 0; k < patrol.Robots; k++)
                roles[robots[assigned + k]] = new RobotRole(samplers[index], team, index, k);
            assigned += patrol.Robots;
        }
        return roles;
    }
}
