using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>What the actors of a world may know: the map, the chains and the schedule. It holds none of the plan's delays.</summary>
internal sealed class WorldSetup
{
    public WorldSetup(Plan plan, Schedule schedule)
    {
        (Map, Schedule, Robots) = (plan.Map, schedule, plan.Robots);
        List<MoveSampler> beats = [];
        Duties = [Assign(Enumerable.Range(0, Robots), plan), .. plan.Phases.Select(phase => Assign(phase.Robots, phase.Plan))];
        Targets = [.. schedule.Sources.Select(source => source.Members.Select(member => AliasTable.Of(member)).ToArray())];

        // A chain that a phase keeps is the same beat, so its robots need not move.
        MoveSampler?[] Assign(IEnumerable<int> robots, Plan? phase)
        {
            MoveSampler?[] duties = new MoveSampler?[Robots];
            int known = beats.Count;
            IEnumerable<MoveSampler> each = (phase?.Patrols ?? []).SelectMany(patrol =>
            {
                MoveSampler beat = beats.Take(known).FirstOrDefault(old => old.Follows(patrol)) ?? new MoveSampler(patrol);
                beats.Add(beat);
                return Enumerable.Repeat(beat, patrol.Robots);
            });
            foreach ((int robot, MoveSampler beat) in robots.Zip(each))
                duties[robot] = beat;
            return duties;
        }
    }

    public SiteMap Map { get; }

    public Schedule Schedule { get; }

    public int Robots { get; }

    /// <summary>For each phase and robot, the chain it follows, or null while it is down.</summary>
    public MoveSampler?[][] Duties { get; }

    /// <summary>For each adversary and turn, the table it draws sites from.</summary>
    public AliasTable[][] Targets { get; }

    /// <summary>Whether every robot ends a move at every whole step, so that no times need be sent.</summary>
    public bool InLockstep => Map.Clock == Clock.Steps && Duties.Length == 1;
}
