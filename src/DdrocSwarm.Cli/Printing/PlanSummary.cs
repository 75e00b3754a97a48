using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Cli;

/// <summary>A plan in words, claiming no more than its status allows.</summary>
internal static class PlanSummary
{
    private const int SitesShown = 20;

    public static void Print(Terminal terminal, string title, Plan plan)
    {
        string unit = ConsoleFormat.Unit(plan.Map.Clock);
        terminal.WriteLine($"{title}: {ConsoleFormat.Count(plan.Map.Count, "site")}, {Describe(plan)}, radius {Text.Of($"{plan.Ball.Radius:G5}")}");
        terminal.WriteLine();
        terminal.WriteLine($"Worst-case delay  {ConsoleFormat.Number(plan.WorstCase, 7)} {unit}{(plan.DelayError > 0 ? Text.Of($", to within {100 * plan.DelayError}%") : "")}");
        terminal.WriteLine($"Nominal delay     {ConsoleFormat.Number(plan.NominalDelay, 7)} {unit}");
        terminal.WriteLine($"Status            {Status(plan)}");
        if (plan.LowerBound is { } lower)
            terminal.WriteLine(Text.Of($"Lower bound       {ConsoleFormat.Number(lower, 7)} {unit}, a relative gap of {new Bounds(plan.WorstCase, lower).Gap:0.0e+0}"));
        if (plan.CutBound is { } cut)
            terminal.WriteLine($"For this cut      no reversible patrols on these very zones beat {ConsoleFormat.Number(cut, 7)} {unit}; other zones may");
        if (plan.Intruder is { } intruder)
        {
            terminal.WriteLine($"Watching intruder needing {ConsoleFormat.Number(intruder.Attack, 4)} {unit} is met with chance {ConsoleFormat.Chance(intruder.Chance)} at his best: "
                + $"he strikes '{plan.Map.Sites[intruder.Site]}' as a robot reaches '{plan.Map.Sites[intruder.RobotAt]}'");
        }
        if (plan is { Status: PlanStatus.Evaluated, Figures: { } figures })
            PrintChain(terminal, plan, figures);
        PrintBaselines(terminal, plan);
    }

    public static string Describe(Plan plan)
    {
        string kind = plan.Kind is { } known ? $"{known.ToString().ToLowerInvariant()} patrol" : "a given chain";
        string team = plan.Team switch { TeamKind.Zones => " with a zone each", TeamKind.Shared => " sharing one chain", _ => "" };
        return Text.Of($"{kind}{(plan.Randomness is { } floor ? Text.Of($" with randomness {floor}") : "")}, {ConsoleFormat.Count(plan.Robots, "robot")}{team}");
    }

    private static string Status(Plan plan) => plan.Status switch
    {
        PlanStatus.Optimal => "optimal: certified among reversible patrols under the same rule for visits",
        PlanStatus.Local => "local: the best found, with no certificate that none is better",
        PlanStatus.Evaluated => "evaluated: the figures of the chain as given",
        _ => "stopped: the gap asked for was not reached",
    };

    private static void PrintChain(Terminal terminal, Plan plan, ChainFigures figures)
    {
        terminal.WriteLine($"Kemeny constant   {ConsoleFormat.Number(figures.Kemeny, 7)} moves");
        terminal.WriteLine($"Entropy rate      {ConsoleFormat.Number(figures.EntropyRate, 7)} bits a move");
        TextTable table = new("site", $"delay ({ConsoleFormat.Unit(plan.Map.Clock)})", "stationary share");
        IEnumerable<int> sites = Enumerable.Range(0, plan.Map.Count);
        foreach (int site in plan.Map.Count > SitesShown ? sites.OrderByDescending(site => plan.Delays[site]).Take(SitesShown) : sites)
            table.Add(plan.Map.Sites[site], ConsoleFormat.Number(plan.Delays[site], 7), ConsoleFormat.Number(figures.Stationary[site]));
        table.Print(terminal);
        if (plan.Map.Count > SitesShown)
            terminal.WriteLine(Text.Of($"These are the {SitesShown} slowest sites; plan.json has all."));
    }

    private static void PrintBaselines(Terminal terminal, Plan plan)
    {
        string unit = ConsoleFormat.Unit(plan.Map.Clock);
        TextTable table = new("patrol", $"worst case ({unit})", "vs plan", $"nominal ({unit})", "vs plan", "intruder met");
        table.Add("this plan", ConsoleFormat.Number(plan.WorstCase), "", ConsoleFormat.Number(plan.NominalDelay), "", Met(plan.Intruder));
        foreach (Baseline other in plan.Baselines)
            table.Add(other.Name, ConsoleFormat.Number(other.WorstCase), Times(other.WorstCase, plan.WorstCase),
                ConsoleFormat.Number(other.Nominal), Times(other.Nominal, plan.NominalDelay), Met(other.Intruder));
        table.Print(terminal);
        if (plan.Kind is not null && plan.Baselines.Any(other => other.WorstCase < 0.999 * plan.WorstCase))
        {
            terminal.WriteLine(plan switch
            {
                { Kind: PatrolKind.Reversible } =>
                    "A baseline can win by not being reversible, or by visiting sites in other shares: see --patrol heading and --visits free.",
                { Robots: > 1 } => "A baseline can win by being of another kind, or by keeping its robots in step, which planned teams do not rely on.",
                { Kind: PatrolKind.Heading, Randomness: > 0 } => "A baseline can win by being more predictable: see --randomness.",
                _ => "A baseline can win by being of another kind, or by visiting sites in other shares.",
            });
        }

        static string Met(Intruder? intruder) => intruder is null ? "-" : ConsoleFormat.Chance(intruder.Chance);

        static string Times(double other, double own) => own > 1e-9 * other && own > 0 ? $"{ConsoleFormat.Number(other / own, 3)}x" : "-";
    }
}
