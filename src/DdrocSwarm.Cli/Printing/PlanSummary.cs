using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>A plan in words, claiming no more than its status allows.</summary>
internal static class PlanSummary
{
    private const int SitesShown = 20;
    private const int LoopsShown = 20;
    private const int OffsetsShown = 8;

    /// <summary>Headline figures have enough digits to show a certified gap of one in a million.</summary>
    private const int HeadlineDigits = 7;

    public static void Print(Terminal terminal, string title, Plan plan)
    {
        string radius = Text.Of($"{plan.Ball.RadiusLabel()} {plan.Ball.Radius:G5}");
        terminal.WriteLine($"{title}: {PlanText.Sites(plan)}, {Describe(plan)}, {radius}");
        terminal.WriteLine();
        if (PlanText.Conditions(plan) is { } conditions)
            terminal.WriteField("Conditions", conditions);
        PrintDelays(terminal, plan);
        IntruderSummary.Print(terminal, plan);
        if (plan.Kind == PatrolKind.Memory)
            terminal.WriteField("Memory", PlanText.Memory(plan));
        if (TeamModel.IsSpaced(plan.Patrols))
            PrintTimetables(terminal, plan);
        if (plan is { Status: PlanStatus.Evaluated, Figures: { } figures })
            PrintChain(terminal, plan, figures);
        LimitSummary.Print(terminal, plan);
        PrintBaselines(terminal, plan);
    }

    public static string Describe(Plan plan)
    {
        if (TeamModel.IsSpaced(plan.Patrols))
            return $"{Count(plan.Robots, "robot")} in step on {Count(plan.Patrols.Length, "fixed loop")}";
        string kind = plan.Kind is { } known ? $"{known.ToString().ToLowerInvariant()} patrol" : "a given chain";
        string randomness = PlanText.RandomnessToShow(plan) is { } floor ? Text.Of($" with randomness {floor}") : "";
        string team = plan.Team switch
        {
            TeamKind.Zones => " with a zone each",
            TeamKind.Shared => " sharing one chain",
            _ => "",
        };
        return $"{kind}{randomness}, {Count(plan.Robots, "robot")}{team}";
    }

    private static void PrintDelays(Terminal terminal, Plan plan)
    {
        string error = plan.DelayError > 0 ? Text.Of($", to within {100 * plan.DelayError}%") : "";
        string proviso = plan.DriftsApart ? ", if the robots were on time" : "";
        terminal.WriteField("Worst-case delay", Delay(plan.WorstCase) + error + proviso);
        terminal.WriteField("Nominal delay", Delay(plan.NominalDelay) + proviso);
        terminal.WriteField("Status", Status(plan));
        if (plan.LowerBound is { } lower)
        {
            double gap = new Bounds(plan.WorstCase, lower).Gap;
            terminal.WriteField("Lower bound", Text.Of($"{Delay(lower)}, a relative gap of {gap:0.0e+0}"));
        }
        if (BoundClaims.For(plan, bound => Time(bound, plan.Map.Clock, 4)) is { } comparison)
            terminal.WriteField("Any patrol", comparison);
        if (plan.CutBound is { } cut)
        {
            string claim = $"no reversible patrols on these very zones beat {Delay(cut)}; other zones may";
            terminal.WriteField("For this cut", claim);
        }

        string Delay(double delay) => Time(delay, plan.Map.Clock, HeadlineDigits);
    }

    private static void PrintTimetables(Terminal terminal, Plan plan)
    {
        Patrol[] loops = [.. plan.Patrols.Take(LoopsShown)];
        TextTable table = new("loop", "robots", "sites", $"lap ({Unit(plan.Map.Clock)})", "", "");
        foreach ((int index, Patrol loop) in loops.Index())
        {
            string robots = Text.Of($"{loop.Robots:N0}");
            string sites = Text.Of($"{loop.States.Distinct().Count():N0}");
            string offsets = string.Join(", ", loop.Offsets.Take(OffsetsShown).Select(time => Text.Of($"{time:0.##}")));
            string more = loop.Robots > OffsetsShown ? ", …" : "";
            string start = $"offsets from '{plan.Map.Sites[loop.States[0]]}':";
            table.Add(Text.Of($"{index}"), robots, sites, Number(new Lap(loop).Time), start, offsets + more);
        }
        table.Print(terminal);
        if (loops.Length < plan.Patrols.Length)
            terminal.WriteLine(Text.Of($"These are the first {LoopsShown} loops; plan.json has all."));
        terminal.WriteLine(PlanText.SpacedWarning(plan));
    }

    private static string Status(Plan plan) => plan.Status switch
    {
        PlanStatus.Optimal when !plan.DelayLimits.IsEmpty =>
            "optimal: certified among reversible patrols that keep the limits, under the same rule for visits",
        PlanStatus.Optimal => "optimal: certified among reversible patrols under the same rule for visits",
        PlanStatus.Local when plan.MeetsAnyPatrolBound() => "local: found by a search, and proved best by the bound",
        PlanStatus.Local => "local: the best found, with no certificate that none is better",
        PlanStatus.Evaluated => "evaluated: the figures of the chain as given",
        _ => "stopped: the gap asked for was not reached",
    };

    private static void PrintChain(Terminal terminal, Plan plan, ChainFigures figures)
    {
        terminal.WriteField("Kemeny constant", $"{Number(figures.Kemeny, HeadlineDigits)} moves");
        terminal.WriteField("Entropy rate", $"{Number(figures.EntropyRate, HeadlineDigits)} bits a move");

        bool tooMany = plan.Map.Count > SitesShown;
        IEnumerable<int> sites = Enumerable.Range(0, plan.Map.Count);
        if (tooMany)
            sites = sites.Where(plan.Ball.CanOccur).OrderByDescending(site => plan.Delays[site]).Take(SitesShown);
        TextTable table = new("site", $"delay ({Unit(plan.Map.Clock)})", "stationary share");
        foreach (int site in sites)
        {
            string delay = Number(plan.Delays[site], HeadlineDigits);
            table.Add(plan.Map.Sites[site], delay, Number(figures.Stationary[site]));
        }
        table.Print(terminal);
        if (tooMany)
            terminal.WriteLine("These are the slowest sites on which incidents can fall; plan.json has all.");
    }

    private static void PrintBaselines(Terminal terminal, Plan plan)
    {
        string unit = Unit(plan.Map.Clock);
        TextTable table = new(
            "patrol", $"worst case ({unit})", "vs plan", $"nominal ({unit})", "vs plan", "intruder met");
        string chance = IntruderSummary.ChanceCell(plan, IntruderChance.Of(plan));
        table.Add("this plan", Number(plan.WorstCase), "", Number(plan.NominalDelay), "", chance);
        foreach (Baseline baseline in plan.Baselines)
        {
            table.Add(
                baseline.Name,
                Number(baseline.WorstCase),
                Ratio(baseline.WorstCase, plan.WorstCase),
                Number(baseline.Nominal),
                Ratio(baseline.Nominal, plan.NominalDelay),
                IntruderSummary.ChanceCell(plan, IntruderChance.Of(plan, baseline)));
        }
        table.Print(terminal);
    }

    // A delay that is 0 but for rounding has no ratio.
    private static string Ratio(double other, double own) =>
        own > 1e-9 * other && own > 0 ? $"{Number(other / own, 3)}x" : "-";
}
