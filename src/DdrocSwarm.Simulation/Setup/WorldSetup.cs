using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// What the actors of a world may know: the map, the chains and the schedule. It holds none of the plan's delays.
/// </summary>
internal sealed class WorldSetup
{
    public WorldSetup(Plan plan, Schedule schedule)
    {
        Map = plan.Map;
        Schedule = schedule;
        Robots = plan.Robots;
        List<MoveSampler> known = [];
        Samplers = new MoveSampler?[1 + plan.Phases.Length][];
        Samplers[0] = Assign([.. Enumerable.Range(0, Robots)], plan, known);
        foreach ((int index, Phase phase) in plan.Phases.Index())
            Samplers[1 + index] = Assign(phase.Robots, phase.Plan, known);
        Targets = Array.ConvertAll(schedule.Sources, TablesOf);
    }

    public SiteMap Map { get; }

    public Schedule Schedule { get; }

    public int Robots { get; }

    /// <summary>For each phase and robot, the chain it follows, or null while it is down.</summary>
    public MoveSampler?[][] Samplers { get; }

    /// <summary>For each adversary and turn, the table it draws sites from.</summary>
    public AliasTable[][] Targets { get; }

    /// <summary>Whether every robot ends a move at every whole step, so that no times need be sent.</summary>
    public bool InLockstep => Map.Clock == Clock.Steps && Samplers.Length == 1;

    private static AliasTable[] TablesOf(IncidentSource source) =>
        Array.ConvertAll(source.Members, member => AliasTable.Of(member));

    // A chain of an earlier phase keeps its sampler, by which its robots know that they need not move.
    private MoveSampler?[] Assign(IReadOnlyList<int> robots, Plan? plan, List<MoveSampler> known)
    {
        MoveSampler?[] samplers = new MoveSampler?[Robots];
        MoveSampler[] earlier = [.. known];
        int assigned = 0;
        foreach (Patrol patrol in plan?.Patrols ?? [])
        {
            MoveSampler sampler = Array.Find(earlier, old => old.Follows(patrol)) ?? new MoveSampler(patrol);
            known.Add(sampler);
            for (int k = 0; k < patrol.Robots; k++)
                samplers[robots[assigned + k]] = sampler;
            assigned += patrol.Robots;
        }
        return samplers;
    }
}
