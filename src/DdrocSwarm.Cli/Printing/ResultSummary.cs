using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>Theory beside measurement, and the verdict.</summary>
internal static class ResultSummary
{
    public static void Print(Terminal terminal, Plan plan, SimulationResult result)
    {
        string unit = Figures.Unit(plan.Map.Clock);
        terminal.Line();
        terminal.Line(Text.Of($"Simulated {Figures.Count(result.Replications, "replication")} of {result.Horizon:#,0.###} {unit}: ")
            + Text.Of($"{Figures.Count(result.Moves, "move")}, seed {result.Seed}"));
        if (result.Phases.IsEmpty)
            PrintMeans(terminal, unit, result.Adversaries, plan.WorstCase);
        foreach ((int index, PhaseResult phase) in result.Phases.Index())
            PrintPhase(terminal, unit, index, phase);

        TextTable quantiles = new("adversary", "percentile", $"theory ({unit}), about", "measured", "95% interval");
        foreach (AdversaryResult adversary in result.Adversaries)
        {
            foreach (Quantile quantile in adversary.Quantiles.Where(quantile => quantile.Level < 0.99))
            {
                quantiles.Add(adversary.Name, Text.Of($"{100 * quantile.Level:0}th"), quantile.Theory is { } theory ? Figures.Of(theory, 3) : "-",
                    Figures.Of(quantile.Measured.Mean, 4), $"{Figures.Of(quantile.Measured.Low, 4)} to {Figures.Of(quantile.Measured.High, 4)}");
            }
        }
        quantiles.Print(terminal);
        terminal.Line();
        if (result.Idleness is { } idle)
            terminal.Line($"Idleness: mean {Figures.Of(idle.Mean.Mean)} {unit} ({Figures.Interval(idle.Mean)}), "
                + $"deviation {Figures.Of(idle.Deviation)}, maximum {Figures.Of(idle.Maximum)}");
        PrintVerdict(terminal, result);
    }

    private static void PrintMeans(Terminal terminal, string unit, IEnumerable<AdversaryResult> adversaries, double? worstCase)
    {
        TextTable table = new("adversary", "incidents", $"theory ({unit})", "measured", "95% interval", "", "");
        foreach (AdversaryResult adversary in adversaries)
        {
            string theory = adversary.Theory is { } exact ? Figures.Of(exact) : worstCase is { } most ? $"at most {Figures.Of(most)}" : "-";
            string verdict = (adversary.Measured is null ? "untested" : adversary.Agrees ? "agrees" : "DISAGREES")
                + (adversary.InBall ? "" : ", outside the guarantee");
            (string mean, string interval, string width) = adversary.Measured is { } measured
                ? (Figures.Of(measured.Mean), Figures.Interval(measured), Figures.Width(measured)) : ("-", "-", "");
            table.Add(adversary.Name, Text.Of($"{adversary.Incidents:N0}"), theory, mean, interval, width, verdict);
        }
        table.Print(terminal);
    }

    private static void PrintPhase(Terminal terminal, string unit, int index, PhaseResult phase)
    {
        terminal.Line();
        string steady = phase.Steady.IsEmpty ? "with no steady stretch to test" : Text.Of($"steady from {phase.SteadyFrom:#,0.#} to {phase.SteadyTo:#,0.#}");
        terminal.Line(Text.Of($"Phase {index + 1}: {Figures.Count(phase.Robots, "robot")} from {phase.Start:#,0.#} to {phase.End:#,0.#} {unit}, {steady}"));
        if (!phase.Steady.IsEmpty)
            PrintMeans(terminal, unit, phase.Steady, phase.WorstCase);
        foreach (AdversaryResult whole in phase.Whole)
        {
            if (whole.Measured is { } measured)
                terminal.Line($"Over the whole phase, {whole.Name}: {Figures.Of(measured.Mean)} {unit} ({Figures.Interval(measured)}), {Figures.Count(whole.Incidents, "incident")}");
        }
    }

    private static void PrintVerdict(Terminal terminal, SimulationResult result)
    {
        string[] nouns = ["mean", "site", "tail share", "visit share"];
        Check[] measured = [.. result.Checks.Where(check => check.Name != "claims")];
        terminal.Line($"Tested: {string.Join(", ", measured.Zip(nouns, (check, noun) => Figures.Count(check.Tested, noun)))}");
        foreach (Check check in result.Checks.Where(check => check.Failed > 0))
            terminal.Line(Text.Of($"Failed {check.Failed:N0} of {check.Tested:N0} {check.Name} tests. {check.Worst}"));
        terminal.Verdict(result.Agrees ? "The simulation agrees with the theory." : "The simulation DISAGREES with the theory.", result.Agrees);
    }
}
