using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>Says in plain words what a sweep or a reproduction shows.</summary>
internal static class SweepFindings
{
    /// <summary>Delays closer than this, relatively, differ only by the solver's gap.</summary>
    private const double Tie = 1e-5;

    private const string Paper =
        "Shida and Ito, “Discrete Distributionally Robust Optimal Control with Explicitly Constrained Optimization”";

    public static Summary Of(Sweep sweep)
    {
        Plan first = sweep.Points[0].Plan;
        string setting = Setting(
            Count(sweep.Points.Length, "design"),
            PlanText.Sites(first),
            sweep.Axis == SweepAxis.Robots ? null : Count(first.Robots, "robot"),
            Patrol(first),
            sweep.HasTable() ? null : $"{first.Ball.RadiusLabel()} {Number(first.Ball.Radius)}",
            PlanText.Conditions(first));
        IEnumerable<Finding> findings = sweep.Axis switch
        {
            SweepAxis.Robots => FleetFindings(sweep).Concat(BoundFindings.Of(sweep)),
            SweepAxis.Randomness => RandomnessFindings(sweep),
            SweepAxis.Catch => IntruderFindings.Of(sweep),
            _ => BallFindings(sweep),
        };
        return new Summary(setting, [.. findings, WhatIsProved([sweep])]);
    }

    public static Summary Of(IReadOnlyList<Reproduction> tables)
    {
        Finding[] findings =
        [
            AgainstPublished([.. tables.SelectMany(ReproductionCell.Of)]),
            RowWinners(tables.All(table => table.EachDesignWinsItsRow), "On every graph, no"),
            WhatIsProved(tables.SelectMany(table => table.Graphs)),
        ];
        return new Summary($"{Paper}, Table I", findings);
    }

    private static Finding AgainstPublished(ReproductionCell[] cells)
    {
        int near = cells.Count(cell => Math.Abs(cell.Mean - cell.Published) <= 2 * StandardError(cell));
        double furthest = cells.Max(cell => Math.Abs(cell.Mean / cell.Published - 1));
        string share = Text.Of($"{near} of {Count(cells.Length, "cell")}");
        string detail = $"{share} are within two standard errors of the difference. "
            + "The paper's seeds are not given, so these are other random graphs of the same kind.";
        Tone tone = near == cells.Length ? Tone.Good : Tone.Caution;
        return new Finding("Against the published values", $"Within {Percent(furthest)}", detail, tone);

        // Both sides are means of as many graphs, so their difference has √(2/n) times the spread between graphs.
        static double StandardError(ReproductionCell cell) => cell.Spread * Math.Sqrt(2.0 / cell.Table.Graphs.Length);
    }

    private static IEnumerable<Finding> BallFindings(Sweep sweep)
    {
        int soc = sweep.Points.Length - 1;
        int widest = sweep.Points.Index().MaxBy(point => point.Item.Plan.Ball.Radius).Index;
        if (widest != soc)
        {
            string ball = BallName(sweep.Axis, sweep.Points[widest].Value);
            string gain = $"At {ball}, the design made for that has a delay of {Delay(widest, widest)}. "
                + $"The SOC design, which trusts the expected shares, has {Delay(widest, soc)}.";
            string cost = "If incidents do fall as expected, the same design has "
                + $"{Delay(soc, widest)} against {Delay(soc, soc)}.";
            yield return new Finding("What robustness buys", ChangeFromSoc(widest), gain);
            yield return new Finding("What it costs", ChangeFromSoc(soc), cost);
        }
        yield return RowWinners(Enumerable.Range(0, sweep.Points.Length).All(sweep.WinsItsRow), "No");

        string Delay(int row, int design) => Time(sweep.Cell(row, design), sweep.Points[0].Plan.Map.Clock);

        string ChangeFromSoc(int row) => Change(sweep.Cell(row, soc), sweep.Cell(row, widest));
    }

    private static string BallName(SweepAxis axis, double value)
    {
        if (axis == SweepAxis.Radius)
            return $"radius {Number(value)}";
        return value == 1 ? "the worst site" : $"the worst {Number(value)} sites";
    }

    private static IEnumerable<Finding> FleetFindings(Sweep sweep)
    {
        Plan fewest = sweep.Points.MinBy(point => point.Value)!.Plan;
        Plan most = sweep.Points.MaxBy(point => point.Value)!.Plan;
        if (PlanText.FleetTargets(sweep, delay => $"a delay of {Time(delay, most.Map.Clock)}") is { } targets)
            yield return SmallestFleet(sweep, $"Fleet for {targets}", most);
        foreach (Plan plan in new[] { fewest, most }.DistinctBy(plan => plan.Robots))
        {
            string topic = $"With {Count(plan.Robots, "robot")}";
            yield return new Finding(topic, WorstCase(plan), $"The worst-case delay of {Team(plan)}.{Chance(plan)}");
        }
    }

    private static Finding SmallestFleet(Sweep sweep, string topic, Plan largest)
    {
        if (sweep.Points.FirstOrDefault(point => point.Value == sweep.SmallestFleet)?.Plan is not { } enough)
        {
            string missed = $"With {Count(largest.Robots, "robot")} the worst case is {WorstCase(largest)}.";
            return new Finding(topic, "None found", missed + Chance(largest), Tone.Bad);
        }
        string met = $"The smallest fleet found that meets it, with a worst case of {WorstCase(enough)}.";
        return new Finding(topic, Count(enough.Robots, "robot"), met + Chance(enough), Tone.Good);
    }

    /// <summary>A sentence to append if the plan states a chance.</summary>
    private static string Chance(Plan plan) => plan.Catch is { } stated
        ? $" The watching intruder {PlanText.HowOftenMet(stated.Chance)}."
        : "";

    private static IEnumerable<Finding> RandomnessFindings(Sweep sweep)
    {
        SweepPoint quickest = sweep.Points.MinBy(point => point.Plan.WorstCase)!;
        yield return new Finding("Shortest delay", WorstCase(quickest.Plan), DescribeRandomness(quickest));

        const string Topic = "Best chance against a watching intruder";
        SweepPoint safest = sweep.Points.MaxBy(point => IntruderChance.Of(point.Plan))!;
        if (safest.Plan.Catch is { } stated)
        {
            yield return new Finding(Topic, PlanText.ProvedChance(stated.Chance), DescribeRandomness(safest));
        }
        else if (safest.Plan.Intruder is { Chance: > 0 } met)
        {
            yield return new Finding(Topic, Percent(met.Chance), DescribeRandomness(safest));
        }
        else if (safest.Plan.Intruder is { } neverMet)
        {
            string attack = Time(neverMet.Attack, safest.Plan.Map.Clock);
            string detail = $"No design ever meets one who needs only {attack}. A longer --attack tells them apart.";
            yield return new Finding(Topic, Percent(0), detail, Tone.Caution);
        }
    }

    private static string DescribeRandomness(SweepPoint point)
    {
        string delay = $"At randomness {Number(point.Value)} the worst-case delay is {WorstCase(point.Plan)}.";
        if (point.Plan is not { Catch: null, Intruder: { } intruder })
            return delay + Chance(point.Plan);
        string attack = Time(intruder.Attack, point.Plan.Map.Clock);
        return $"{delay} A watching intruder who needs {attack} is met with a chance of {Percent(intruder.Chance)}.";
    }

    private static Finding RowWinners(bool allWin, string opening)
    {
        const string Topic = "The table";
        if (!allWin)
        {
            const string Beaten = "One is beaten in its own ball by another, so its search did not find the best.";
            return new Finding(Topic, "Not every design wins its row", Beaten, Tone.Caution);
        }
        string detail = $"{opening} design is beaten in the ball it was made for, beyond any certified gap.";
        return new Finding(Topic, "Each design wins its row", detail, Tone.Good);
    }

    private static Finding WhatIsProved(IEnumerable<Sweep> sweeps)
    {
        const string Topic = "What is proved";
        Plan[] plans = [.. sweeps.SelectMany(sweep => sweep.Points).Select(point => point.Plan)];
        int certified = plans.Count(plan => plan.Status == PlanStatus.Optimal);
        int stopped = plans.Count(plan => plan.Status == PlanStatus.Stopped);
        double error = plans.Max(plan => plan.DelayError);
        string accuracy = error > 0 ? $"calculated to within {Percent(error)}" : "exact";
        string delays = $"The delays are {accuracy}, not simulated.";
        if (plans[0].Catch is not null)
            delays += " Each chance is proved: the true one is never lower.";
        if (stopped > 0)
            delays += $" The solver stopped early on {Count(stopped, "design")}.";

        if (certified == 0)
        {
            string uncertified = $"{delays} No design is certified, and better ones may exist.";
            string proved = plans[0].Catch is null ? "The delays only" : "The delays and the chances";
            return new Finding(Topic, proved, uncertified, stopped > 0 ? Tone.Caution : Tone.Plain);
        }
        string detail = $"{delays} A certified design is optimal among reversible patrols with its visit shares.";
        Tone tone = certified == plans.Length ? Tone.Good : Tone.Plain;
        return new Finding(Topic, Text.Of($"{certified} of {plans.Length} certified"), detail, tone);
    }

    private static string Change(double from, double to)
    {
        if (Math.Abs(to - from) <= Tie * from)
            return "No change";
        return $"{Percent(Math.Abs(to / from - 1))} {(to < from ? "shorter" : "longer")}";
    }
}
