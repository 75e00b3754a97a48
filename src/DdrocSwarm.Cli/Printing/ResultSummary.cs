using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Theory beside measurement, and the verdict.</summary>
internal static class ResultSummary
{
    public static void Print(Terminal terminal, Plan plan, SimulationResult result)
    {
        string unit = ConsoleFormat.Unit(plan.Map.Clock);
        terminal.WriteLine();
        terminal.WriteLine(Text.Of($"Simulated {ConsoleFormat.Count(result.Replications, "replication")} of {result.Horizon:#,0.###} {unit}: ")
            + Text.Of($"{ConsoleFormat.Count(result.Moves, "move")}, seed {result.Seed}"));
        if (result.Phases.IsEmpty)
            PrintMeans(terminal, unit, result.Adversaries, plan.WorstCase);
        foreach ((int index, PhaseResult phase) in result.Phases.Index())
            PrintPhase(terminal, unit, index, phase);

        TextTable quantiles = new("adversary", "percentile", $"theory ({unit}), about", "measured", "95% interval");
        foreach (AdversaryResult adversary in result.Adversaries)
        {
            foreach (Quantile quantile in adversary.Quantiles.Where(quantile => quantile.Level < 0.99))
            {
                quantiles.Add(adversary.Name, Text.Of($"{100 * quantile.Level:0}th"), quantile.Theory is { } theory ? ConsoleFormat.Number(theory, 3) : "-",
                    ConsoleFormat.Number(quantile.Measured.Mean, 4), $"{ConsoleFormat.Number(quantile.Measured.Low, 4)} to {ConsoleFormat.Number(quantile.Measured.High, 4)}");
            }
        }
        quantiles.Print(terminal);
        terminal.WriteLine();
        if (result.Idleness is { } idle)
            terminal.WriteLine($"Idleness: mean {ConsoleFormat.Number(idle.Mean.Mean)} {unit} ({ConsoleFormat.Interval(idle.Mean)}), "
                + $"deviation {ConsoleFormat.Number(idle.Deviation)}, maximum {ConsoleFormat.Number(idle.Maximum)}");
        PrintVerdict(terminal, result);
    }

    private static void PrintMeans(Terminal terminal, string unit, IEnumerable<AdversaryResult> adversaries, double? worstCase)
    {
        TextTable table = new("adversary", "incidents", $"theory ({unit})", "measured", "95% interval", "", "");
        foreach (AdversaryResult adversary in adversaries)
        {
            string theory = adversary.Theory is { } exact ? ConsoleFormat.Number(exact) : worstCase is { } most ? $"at most {ConsoleFormat.Number(most)}" : "-";
            string verdict = (adversary.Measured is null ? "untested" : adversary.Agrees ? "agrees" : "DISAGREES")
                + (adversary.InBall ? "" : ", outside the guarantee");
            (string mean, string interval, string width) = adversary.Measured is { } measured
                ? (ConsoleFormat.Number(measured.Mean), ConsoleFormat.Interval(measured), ConsoleFormat.HalfWidth(measured)) : ("-", "-", "");
            table.Add(adversary.Name, Text.Of($"{adversary.Incidents:N0}"), theory, mean, interval, width, verdict);
        }
        table.Print(terminal);
    }

    private static void PrintPhase(Terminal terminal, string unit, int index, PhaseResult phase)
    {
        terminal.WriteLine();
        string steady = phase.Steady.IsEmpty ? "with no steady stretch to test" : Text.Of($"steady from {phase.SteadyFrom:#,0.#} to {phase.SteadyTo:#,0.#}");
        terminal.WriteLine(Text.Of($"Phase {index + 1}: {ConsoleFormat.Count(phase.Robots, "robot")} from {phase.Start:#,0.#} to {phase.End:#,0.#} {unit}, {steady}"));
        if (!phase.Steady.IsEmpty)
            PrintMeans(terminal, unit, phase.Steady, phase.WorstCase);
        foreach (AdversaryResult whole in phase.Whole)
        {
            if (whole.Measured is { } measured)
                terminal.WriteLine($"Over the whole phase, {whole.Name}: {ConsoleFormat.Number(measured.Mean)} {unit} ({ConsoleFormat.Interval(measured)}), {ConsoleFormat.Count(whole.Incidents, "incident")}");
        }
    }

    private static void PrintVerdict(Terminal terminal, SimulationResult result)
    {
        string[] nouns = ["mean", "site", "tail share", "visit share"];
        Check[] measured = [.. result.Checks.Where(check => check.Name != "claims")];
        terminal.WriteLine($"Tested: {string.Join(", ", measured.Zip(nouns, (check, noun) => ConsoleFormat.Count(check.Tested, noun)))}");
        foreach (Check check in result.Checks.Where(check => check.Failed > 0))
            terminal.WriteLine(Text.Of($"Failed {check.Failed:N0} of {check.Tested:N0} {check.Name} tests. {check.Worst}"));
        terminal.WriteVerdict(result.Agrees ? "The simulation agrees with the theory." : "The simulation DISAGREES with the theory.", result.Agrees);
    }
}
