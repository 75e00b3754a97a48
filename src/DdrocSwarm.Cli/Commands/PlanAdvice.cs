using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Where a baseline beats a plan, says why, and gives the command that would do better.</summary>
internal sealed class PlanAdvice(Plan plan, CommandRequest request, Scenario scenario)
{
    /// <summary>Worst cases closer than this, relatively, are called equal.</summary>
    private const double Tie = 1e-3;

    /// <summary>The attack time of a command is rounded to this many digits, upwards so no chance is lost.</summary>
    private const int AttackDigits = 4;

    public void Print(Terminal terminal)
    {
        Baseline[] quicker = [.. plan.Baselines.Where(baseline => baseline.WorstCase < (1 - Tie) * plan.WorstCase)];
        if (plan.Kind is null || quicker.Length == 0)
            return;
        Baseline? winner = quicker
            .Where(baseline => ChanceOf(baseline) >= IntruderChance.Of(plan) - IntruderChance.Tie)
            .OrderByDescending(ChanceOf)
            .ThenBy(baseline => baseline.WorstCase)
            .FirstOrDefault();
        terminal.WriteLine();
        terminal.WriteLine(winner is null
            ? WhyQuicker()
            : $"'{winner.Name}' is quicker than this plan, and meets the intruder at least as often.");

        // Whoever asked for a chance has no use for a quicker team that gives it up.
        Baseline? spacedTour = plan.Robots > 1 ? quicker.FirstOrDefault(IsTour) : null;
        if (spacedTour is not null && (plan.Catch is null || spacedTour == winner))
            PrintCommand(terminal, "For robots in step, which are predictable and must keep time", ForSpacedTeam());
        if (winner is null || winner == spacedTour)
            return;
        if (ChanceOf(winner) is > 0 and double chance)
        {
            PrintCommand(terminal, "To design for both", ForChance(chance));
            return;
        }
        PrintCommand(terminal, "For the quickest patrol", ForQuickest());
        terminal.WriteLine("To meet him more often instead, give --attack TIME and --catch max.");
    }

    private static bool IsTour(Baseline baseline) => baseline.Name.StartsWith("fixed tour", StringComparison.Ordinal);

    private static void PrintCommand(Terminal terminal, string purpose, SuggestedCommand command)
    {
        IReadOnlyList<string> keys = command.KeysToRemove;
        string preparation = keys.Count > 0 ? $"take {Text.Some(keys)} out of the scenario and " : "";
        terminal.WriteLine($"{purpose}, {preparation}run:");
        terminal.WriteLine($"  {command}");
    }

    private static string RoundUp(double time)
    {
        double scale = Math.Pow(10, AttackDigits - 1 - Math.Floor(Math.Log10(time)));
        return Text.Of($"{Math.Ceiling(time * scale) / scale:G10}");
    }

    private double? ChanceOf(Baseline baseline) => IntruderChance.Of(plan, baseline);

    /// <summary>The same problem, without the options that keep the planner from matching a baseline.</summary>
    private SuggestedCommand Unrestricted()
    {
        SuggestedCommand command = new(request, scenario);
        command.Unset("patrol", "auto");
        command.Unset("memory");
        command.Unset("visits", "free");
        command.Unset("randomness", "0");
        command.Unset("team", "auto");
        return command;
    }

    private SuggestedCommand ForSpacedTeam()
    {
        SuggestedCommand command = Unrestricted();
        command.Unset("catch", "none");
        command.Unset("watch");
        if (scenario.Attack is { ForAll: null })
            command.Unset("attack");
        command.Set("team", "spaced");
        return command;
    }

    private SuggestedCommand ForQuickest()
    {
        SuggestedCommand command = Unrestricted();
        command.Unset("catch", "none");
        command.Set("patrol", "heading");
        command.Set("randomness", "0");
        return command;
    }

    private SuggestedCommand ForChance(double chance)
    {
        SuggestedCommand command = Unrestricted();
        if (scenario.Attack is null)
            command.Set("attack", RoundUp(plan.Intruder!.Attack));
        // A plan that states no chance was compared against the watcher of arrivals. A certain meeting suits both.
        if (plan.Catch is null && chance < 1)
            command.Set("watch", "arrival");
        command.Set("catch", Text.Of($"{IntruderChance.RoundDown(chance):G3}"));
        return command;
    }

    private string WhyQuicker() => plan switch
    {
        { Catch.Chance: > 0 } => "No quicker baseline is proved to meet the intruder as often. "
            + "'ddroc sweep' with --catch 0,0.1,0.2,max shows what each chance costs.",
        { Kind: PatrolKind.Reversible } => "A baseline can win by not being reversible, "
            + "or by visiting sites in other shares: see --patrol heading and --visits free.",
        { Robots: > 1 } => "A baseline can win by being of another kind, or by keeping its robots in step.",
        { Kind: PatrolKind.Heading or PatrolKind.Memory, Randomness: > 0, Conditions.Jitter: > 0 } =>
            "A baseline can win by being more predictable: see --randomness.",
        { Kind: PatrolKind.Heading or PatrolKind.Memory, Randomness: > 0 } =>
            "A baseline can win by being more predictable: see --randomness, or choose the trade with --catch.",
        _ => "A baseline can win by being of another kind, or by visiting sites in other shares.",
    };
}
