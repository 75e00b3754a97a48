namespace DdrocSwarm.Patrols;

/// <summary>Refuses the options that robots on fixed loops cannot honour.</summary>
internal static class SpacedOptions
{
    public static void Check(PlanOptions options)
    {
        if (options.Catch is not null || options.Watch is not null || options.AttackTimes is not null)
        {
            throw new InputException(
                "A spaced team keeps a timetable, so an intruder who watches is met for sure or never.",
                "Use --team zones to design for a chance of meeting him, or give only --attack TIME to see which.");
        }
        if (options.Randomness > 0)
        {
            throw new InputException(
                Text.Of($"A spaced team keeps to fixed loops, so it cannot have randomness {options.Randomness}."),
                "Leave out --randomness, or use --team zones or --team shared.");
        }
        if (options.Kind is not (null or PatrolKind.Heading) || options.Memory is not null)
        {
            throw new InputException(
                "A spaced team keeps to fixed loops, so it has no other kind of patrol and no memory to limit.",
                "Leave out --patrol and --memory, or use --team zones or --team shared.");
        }
        if (options.Visits is not null && options.Visits != Visits.Free)
        {
            throw new InputException(
                "A spaced team's loops pass each site a whole number of times, so they cannot keep given visit shares.",
                "Use --visits free, and give the busy sites more weight with --nominal.");
        }
    }
}
