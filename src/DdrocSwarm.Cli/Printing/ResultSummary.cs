using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>Theory beside measurement, and the verdict.</summary>
internal static class ResultSummary
{
    /// <summary>Percentiles from this one on are left to the report.</summary>
    private const double FarTail = 0.99;

    /// <summary>What one comparison of each measured family is called.</summary>
    private static readonly Dictionary<string, string> Nouns = new()
    {
        [CheckNames.Means] = "mean",
        [CheckNames.Sites] = "site",
        [CheckNames.Distribution] = "tail share",
        [CheckNames.Visits] = "visit share",
        [CheckNames.Strikes] = "strike point",
    };

    public static void Print(Terminal terminal, Plan plan, SimulationResult result)
    {
        string unit = Unit(plan.Map.Clock);
        terminal.WriteLine();
        terminal.WriteLine(
            Text.Of($"Simulated {Count(result.Replications, "replication")} of {result.Horizon:#,0.###} {unit}: ")
            + Text.Of($"{Count(result.Moves, "move")}, seed {result.Seed}"));
        if (result.Phases.IsEmpty)
            PrintMeans(terminal, unit, result.Adversaries, plan.WorstCase);
        foreach ((int index, PhaseResult phase) in result.Phases.Index())
            PrintPhase(terminal, unit, index, phase);
        PrintPercentiles(terminal, unit, result.Adversaries);
        PrintStrikes(terminal, plan.Map, result);
        terminal.WriteLine();
        if (result.Idleness is { } idle)
        {
            terminal.WriteLine($"Idleness: mean {Number(idle.Mean.Mean)} {unit} ({Interval(idle.Mean)}), "
                + $"deviation {Number(idle.Deviation)}, maximum {Number(idle.Maximum)}");
        }
        PrintVerdict(terminal, result);
    }

    private static void PrintMeans(
        Terminal terminal, string unit, IEnumerable<AdversaryResult> adversaries, double? worstCase)
    {
        TextTable table = new("adversary", "incidents", $"theory ({unit})", "measured", "95% interval", "", "");
        string ceiling = worstCase is { } most ? $"at most {Number(most)}" : "-";
        foreach (AdversaryResult adversary in adversaries)
        {
            string incidents = Text.Of($"{adversary.Incidents:N0}");
            string theory = adversary.Theory is { } claimed ? Number(claimed) : ceiling;
            string caveat = adversary.InBall ? "" : ", outside the guarantee";
            if (adversary.Measured is not { } mean)
            {
                table.Add(adversary.Name, incidents, theory, "-", "-", "", $"untested{caveat}");
                continue;
            }
            string verdict = VerdictOf(adversary.Agrees) + caveat;
            table.Add(adversary.Name, incidents, theory, Number(mean.Mean), Interval(mean), HalfWidth(mean), verdict);
        }
        table.Print(terminal);
    }

    private static string VerdictOf(bool agrees) => agrees ? "agrees" : "DISAGREES";

    private static void PrintPercentiles(Terminal terminal, string unit, IEnumerable<AdversaryResult> adversaries)
    {
        TextTable table = new("adversary", "percentile", $"theory ({unit}), about", "measured", "95% interval");
        foreach (AdversaryResult adversary in adversaries)
        {
            foreach (Quantile quantile in adversary.Quantiles.Where(quantile => quantile.Level < FarTail))
            {
                string level = Text.Of($"{100 * quantile.Level:0}th");
                string theory = quantile.Theory is { } delay ? Number(delay, digits: 3) : "-";
                (double mean, double low, double high) = quantile.Measured;
                string interval = $"{Number(low, digits: 4)} to {Number(high, digits: 4)}";
                table.Add(adversary.Name, level, theory, Number(mean, digits: 4), interval);
            }
        }
        table.Print(terminal);
    }

    // The other points are many and tell little, so only those that disagree get a row.
    private static void PrintStrikes(Terminal terminal, SiteMap map, SimulationResult result)
    {
        if (result.Strikes.IsEmpty)
            return;
        TextTable table = new("intruder strikes", "as a robot", "strikes", "at least", "met", "95% interval", "");
        foreach (StrikeResult strike in result.Strikes.Where(strike => strike.IsWeakest || !strike.Agrees))
        {
            string phase = strike.Phase > 0 ? Text.Of($", phase {strike.Phase + 1}") : "";
            string site = map.Sites[strike.Site] + (strike.IsWeakest ? $" (weakest{phase})" : "");
            string from = map.Sites[strike.From];
            string moment = strike.To is not { } to ? $"reaches {from}"
                : to == strike.From ? $"stays at {from}"
                : $"leaves {from} for {map.Sites[to]}";
            string strikes = Text.Of($"{strike.Strikes:N0}");
            string interval = $"{Percent(strike.Met.Low)} to {Percent(strike.Met.High)}";
            string verdict = VerdictOf(strike.Agrees);
            table.Add(site, moment, strikes, Percent(strike.Promised), Percent(strike.Met.Mean), interval, verdict);
        }
        table.Print(terminal);
    }

    private static string Percent(double share) => $"{Number(100 * share, digits: 3)}%";

    private static void PrintPhase(Terminal terminal, string unit, int index, PhaseResult phase)
    {
        string span = Text.Of($"from {phase.Start:#,0.#} to {phase.End:#,0.#} {unit}");
        string steady = phase.Steady.IsEmpty
            ? "with no steady stretch to test"
            : Text.Of($"steady from {phase.SteadyFrom:#,0.#} to {phase.SteadyTo:#,0.#}");
        terminal.WriteLine();
        terminal.WriteLine(Text.Of($"Phase {index + 1}: {Count(phase.Robots, "robot")} {span}, {steady}"));
        if (!phase.Steady.IsEmpty)
            PrintMeans(terminal, unit, phase.Steady, phase.WorstCase);
        foreach (AdversaryResult whole in phase.Whole)
        {
            if (whole.Measured is not { } mean)
                continue;
            terminal.WriteLine($"Over the whole phase, {whole.Name}: {Number(mean.Mean)} {unit} ({Interval(mean)}), "
                + Count(whole.Incidents, "incident"));
        }
    }

    private static void PrintVerdict(Terminal terminal, SimulationResult result)
    {
        IEnumerable<string> counts = result.Checks
            .Where(check => Nouns.ContainsKey(check.Name))
            .Select(check => Count(check.Tested, Nouns[check.Name]));
        terminal.WriteLine($"Tested: {string.Join(", ", counts)}");
        foreach (string sentence in VerdictText.Strength(result))
            terminal.WriteLine(sentence);
        foreach (Check check in result.Checks.Where(check => check.Failed > 0))
        {
            terminal.WriteLine(
                Text.Of($"Failed {check.Failed:N0} of {check.Tested:N0} {check.Name} tests. {check.Worst}"));
        }
        string verdict = result.Inconclusive
            ? $"The simulation is inconclusive. {VerdictText.Remedy(result)}"
            : $"The simulation {VerdictOf(result.Agrees)} with the theory.";
        terminal.WriteVerdict(verdict, result.Agrees);
    }
}
