using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>Says in plain words what a sweep or a reproduction shows.</summary>
internal static class SweepFindings
{
    public static Summary Of(Sweep sweep)
    {
        Plan first = sweep.Points[0].Plan;
        string setting = Setting(
            Count(sweep.Points.Length, "design"), Count(first.Map.Count, "site"), sweep.Axis == SweepAxis.Robots ? null : Count(first.Robots, "robot"),
            Patrol(first), sweep.HasTable() ? null : $"radius {Number(first.Ball.Radius)}");
        IEnumerable<Finding> findings = sweep.Axis switch
        {
            SweepAxis.Robots => Fleet(sweep),
            SweepAxis.Randomness => Randomness(sweep),
            _ => Balls(sweep),
        };
        return new Summary(setting, [.. findings, Proof([.. sweep.Points.Select(point => point.Plan)])]);
    }

    public static Summary Of(IReadOnlyList<Reproduction> tables)
    {
        ReproductionCell[] cells = [.. tables.SelectMany(ReproductionCell.Of)];
        // Both sides are means of as many graphs, so their difference has √(2/n) times the spread between graphs.
        int near = cells.Count(cell => Math.Abs(cell.Mean - cell.Published) <= 2 * cell.Spread * Math.Sqrt(2.0 / cell.Table.Graphs.Length));
        double furthest = cells.Max(cell => Math.Abs(cell.Mean / cell.Published - 1));
        return new Summary(
            Setting("Shida and Ito, “Discrete Distributionally Robust Optimal Control with Explicitly Constrained Optimization”, Table I"),
            [
                new Finding("Against the published values", $"Within {Percent(furthest)}",
                    Text.Of($"{near} of {Count(cells.Length, "cell")} are within two standard errors of the difference. ")
                    + "The paper's seeds are not given, so these are other random graphs of the same kind.", near == cells.Length ? Tone.Good : Tone.Caution),
                Rows(tables.All(table => table.EachDesignWinsItsRow), "On every graph, no"),
                Proof([.. tables.SelectMany(table => table.Graphs).SelectMany(graph => graph.Points).Select(point => point.Plan)]),
            ]);
    }

    private static IEnumerable<Finding> Balls(Sweep sweep)
    {
        int soc = sweep.Points.Length - 1, widest = sweep.Points.Index().MaxBy(point => point.Item.Plan.Ball.Radius).Index;
        Clock clock = sweep.Points[0].Plan.Map.Clock;
        if (widest != soc)
        {
            double value = sweep.Points[widest].Value;
            string ball = sweep.Axis == SweepAxis.Radius ? $"At radius {Number(value)}"
                : value == 1 ? "At the worst site" : $"At the worst {Number(value)} sites";
            yield return new Finding("What robustness buys", Change(sweep.Cell(widest, soc), sweep.Cell(widest, widest)),
                $"{ball}, the design made for that has a delay of {Time(sweep.Cell(widest, widest), clock)}. "
                + $"The SOC design, which trusts the expected shares, has {Time(sweep.Cell(widest, soc), clock)}.");
            yield return new Finding("What it costs", Change(sweep.Cell(soc, soc), sweep.Cell(soc, widest)),
                $"If incidents do fall as expected, the same design has {Time(sweep.Cell(soc, widest), clock)} against {Time(sweep.Cell(soc, soc), clock)}.");
        }
        yield return Rows(Enumerable.Range(0, sweep.Points.Length).All(sweep.WinsItsRow), "No");
    }

    private static IEnumerable<Finding> Fleet(Sweep sweep)
    {
        Plan fewest = sweep.Points.MinBy(point => point.Value)!.Plan, most = sweep.Points.MaxBy(point => point.Value)!.Plan;
        if (sweep.TargetDelay is { } target)
        {
            string topic = $"Fleet for a delay of {Time(target, most.Map.Clock)}";
            yield return sweep.Points.FirstOrDefault(point => point.Value == sweep.SmallestFleet)?.Plan is { } enough
                ? new Finding(topic, Count(enough.Robots, "robot"),
                    $"The smallest fleet found that meets it, with a worst case of {WorstCase(enough)}.", Tone.Good)
                : new Finding(topic, "None found", $"With {Count(most.Robots, "robot")} the worst case is still {WorstCase(most)}.", Tone.Bad);
        }
        foreach (Plan plan in new[] { fewest, most }.DistinctBy(plan => plan.Robots))
            yield return new Finding($"With {Count(plan.Robots, "robot")}", WorstCase(plan), $"The worst-case delay of {Team(plan)}.");
    }

    private static IEnumerable<Finding> Randomness(Sweep sweep)
    {
        yield return Card("Shortest delay", sweep.Points.MinBy(point => point.Plan.WorstCase)!, point => WorstCase(point.Plan));
        if (sweep.Points.MaxBy(point => point.Plan.Intruder?.Chance) is { Plan.Intruder: { } intruder } safest)
        {
            const string Topic = "Best chance against a watching intruder";
            yield return intruder.Chance > 0 ? Card(Topic, safest, _ => Percent(intruder.Chance)) : new Finding(Topic, Percent(0),
                $"No design ever meets one who needs only {Time(intruder.Attack, safest.Plan.Map.Clock)}. A longer --attack tells them apart.", Tone.Caution);
        }

        static Finding Card(string topic, SweepPoint point, Func<SweepPoint, string> answer) => new(topic, answer(point),
            $"At randomness {Number(point.Value)} the worst-case delay is {WorstCase(point.Plan)}" + (point.Plan.Intruder is { } watcher
                ? $". A watching intruder who needs {Time(watcher.Attack, point.Plan.Map.Clock)} is caught with a chance of {Percent(watcher.Chance)}." : "."));
    }

    private static Finding Rows(bool allWin, string opening) => allWin
        ? new Finding("The table", "Each design wins its row", $"{opening} design is beaten in the ball it was made for, beyond any certified gap.", Tone.Good)
        : new Finding("The table", "Not every design wins its row",
            "One is beaten in its own ball by another, so its search did not find the best.", Tone.Caution);

    private static Finding Proof(Plan[] plans)
    {
        const string Topic = "What is proved";
        int certified = plans.Count(plan => plan.Status == PlanStatus.Optimal), stopped = plans.Count(plan => plan.Status == PlanStatus.Stopped);
        double error = plans.Max(plan => plan.DelayError);
        string delays = (error > 0 ? $"The delays are calculated to within {Percent(error)}, not simulated." : "The delays are exact, not simulated.")
            + (stopped > 0 ? $" The solver stopped early on {Count(stopped, "design")}." : "");
        if (certified == 0)
            return new Finding(Topic, "The delays only", $"{delays} No design is certified, and better ones may exist.",
                stopped > 0 ? Tone.Caution : Tone.Plain);
        return new Finding(Topic, Text.Of($"{certified} of {plans.Length} certified"),
            $"{delays} A certified design is optimal among reversible patrols with its visit shares.", certified == plans.Length ? Tone.Good : Tone.Plain);
    }

    private static string Change(double from, double to) =>
        Math.Abs(to - from) <= 1e-5 * from ? "No change" : $"{Percent(Math.Abs(to / from - 1))} {(to < from ? "shorter" : "longer")}";
}
