using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using static DdrocSwarm.Cli.ConsoleFormat;

namespace DdrocSwarm.Cli;

/// <summary>A plan in words, claiming no more than its status allows.</summary>
internal static class PlanSummary
{
    private const int SitesShown = 20;

    /// <summary>Headline figures have enough digits to show a certified gap of one in a million.</summary>
    private const int HeadlineDigits = 7;

    public static void Print(Terminal terminal, string title, Plan plan)
    {
        string radius = Text.Of($"radius {plan.Ball.Radius:G5}");
        terminal.WriteLine($"{title}: {Count(plan.Map.Count, "site")}, {Describe(plan)}, {radius}");
        terminal.WriteLine();
        PrintDelays(terminal, plan);
        PrintIntruder(terminal, plan);
        if (plan is { Status: PlanStatus.Evaluated, Figures: { } figures })
            PrintChain(terminal, plan, figures);
        BaselineSummary.Print(terminal, plan);
    }

    public static string Describe(Plan plan)
    {
        string kind = plan.Kind is { } known ? $"{known.ToString().ToLowerInvariant()} patrol" : "a given chain";
        string randomness = plan.Randomness is { } floor ? Text.Of($" with randomness {floor}") : "";
        string team = plan.Team switch
        {
            TeamKind.Zones => " with a zone each",
            TeamKind.Shared => " sharing one chain",
            _ => "",
        };
        return $"{kind}{randomness}, {Count(plan.Robots, "robot")}{team}";
    }

    private static void PrintField(Terminal terminal, string label, string text) =>
        terminal.WriteLine($"{label,-17} {text}");

    private static void PrintDelays(Terminal terminal, Plan plan)
    {
        string error = plan.DelayError > 0 ? Text.Of($", to within {100 * plan.DelayError}%") : "";
        PrintField(terminal, "Worst-case delay", Delay(plan.WorstCase) + error);
        PrintField(terminal, "Nominal delay", Delay(plan.NominalDelay));
        PrintField(terminal, "Status", Status(plan));
        if (plan.LowerBound is { } lower)
        {
            double gap = new Bounds(plan.WorstCase, lower).Gap;
            PrintField(terminal, "Lower bound", Text.Of($"{Delay(lower)}, a relative gap of {gap:0.0e+0}"));
        }
        if (BoundClaims.For(plan, bound => Time(bound, plan.Map.Clock, 4)) is { } comparison)
            PrintField(terminal, "Any patrol", comparison);
        if (plan.CutBound is { } cut)
        {
            string claim = $"no reversible patrols on these very zones beat {Delay(cut)}; other zones may";
            PrintField(terminal, "For this cut", claim);
        }

        string Delay(double delay) => Time(delay, plan.Map.Clock, HeadlineDigits);
    }

    private static void PrintIntruder(Terminal terminal, Plan plan)
    {
        if (plan.Intruder is not { } intruder)
            return;
        string attack = Time(intruder.Attack, plan.Map.Clock, 4);
        string chance = $"needing {attack} is met with chance {Chance(intruder.Chance)} at his best";
        string site = plan.Map.Sites[intruder.Site];
        string robotAt = plan.Map.Sites[intruder.RobotAt];
        PrintField(terminal, "Watching intruder", $"{chance}: he strikes '{site}' as a robot reaches '{robotAt}'");
    }

    private static string Status(Plan plan) => plan.Status switch
    {
        PlanStatus.Optimal => "optimal: certified among reversible patrols under the same rule for visits",
        PlanStatus.Local when plan.MeetsAnyPatrolBound() => "local: found by a search, and proved best by the bound",
        PlanStatus.Local => "local: the best found, with no certificate that none is better",
        PlanStatus.Evaluated => "evaluated: the figures of the chain as given",
        _ => "stopped: the gap asked for was not reached",
    };

    private static void PrintChain(Terminal terminal, Plan plan, ChainFigures figures)
    {
        PrintField(terminal, "Kemeny constant", $"{Number(figures.Kemeny, HeadlineDigits)} moves");
        PrintField(terminal, "Entropy rate", $"{Number(figures.EntropyRate, HeadlineDigits)} bits a move");

        bool tooMany = plan.Map.Count > SitesShown;
        IEnumerable<int> sites = Enumerable.Range(0, plan.Map.Count);
        if (tooMany)
            sites = sites.OrderByDescending(site => plan.Delays[site]).Take(SitesShown);
        TextTable table = new("site", $"delay ({Unit(plan.Map.Clock)})", "stationary share");
        foreach (int site in sites)
        {
            string delay = Number(plan.Delays[site], HeadlineDigits);
            table.Add(plan.Map.Sites[site], delay, Number(figures.Stationary[site]));
        }
        table.Print(terminal);
        if (tooMany)
            terminal.WriteLine(Text.Of($"These are the {SitesShown} slowest sites; plan.json has all."));
    }
}
