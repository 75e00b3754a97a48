using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Settles what a scenario says of the watching intruder.</summary>
internal static class ScenarioIntruder
{
    /// <summary>The options that ask about the intruder and leave the rest of the problem as it is.</summary>
    private static readonly string[] Questions = ["catch", "watch", "memory"];

    /// <summary>Drops a scenario's chance where the command line asks for something that it does not fit.</summary>
    public static Scenario DropOverriddenCatch(Scenario scenario, List<string> notes)
    {
        if (scenario.Catch is null || scenario.FromCommandLine.Contains("catch"))
            return scenario;
        if (scenario.IsBuiltIn && ChangedOption(scenario) is { } changed)
        {
            notes.Add($"The built-in scenario's 'catch' suits its own settings, so with --{changed} it is not asked "
                + "for. Add --catch to design against the intruder.");
            return scenario with { Catch = null };
        }
        if (scenario.Team == TeamKind.Spaced && scenario.FromCommandLine.Contains("team"))
        {
            notes.Add("A spaced team is designed for delay alone, so --team replaces the scenario's 'catch'.");
            return scenario with { Catch = null };
        }
        if (scenario.Patrol != PatrolKind.Reversible || !scenario.FromCommandLine.Contains("patrol"))
            return scenario;
        notes.Add("A reversible patrol is designed for delay alone, so --patrol replaces the scenario's 'catch'.");
        return scenario with { Catch = null };
    }

    /// <summary>The options with the intruder's, for the first entry of each list.</summary>
    public static PlanOptions AddTo(PlanOptions options, Scenario scenario, ScenarioMap sites, List<string> notes)
    {
        double?[]? times = scenario.Attack?.BySite?.Invoke(sites, notes);
        if (times is not null && times.Contains(null))
        {
            string spared = Text.Some(sites.Map.Sites.Where((_, site) => times[site] is null));
            notes.Add($"The intruder does not attack where no attack time is given: {spared}.");
        }
        if (scenario.Attack is { HasUnit: true, ForAll: { } steps } && sites.Map.Clock == Clock.Steps)
        {
            notes.Add(Text.Of($"The map is in steps, so the attack time is taken as {steps} steps, one for each ")
                + "second. Give the number of moves that he needs, or a map with travel times.");
        }
        return options with
        {
            Attack = scenario.Attack?.ForAll,
            AttackTimes = times,
            Catch = scenario.Catch?[0],
            Watch = scenario.Watch,
        };
    }

    private static string? ChangedOption(Scenario scenario) => scenario.FromCommandLine
        .Where(name => ScenarioOptions.Named(name).Group == OptionGroup.Planning && !Questions.Contains(name))
        .FirstOrDefault(name => name != "patrol" || scenario.Patrol != PatrolKind.Memory);
}
