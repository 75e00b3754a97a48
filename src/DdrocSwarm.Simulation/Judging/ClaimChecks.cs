using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>Checks that what a plan says holds together with its ball and its map. Nothing here is measured.</summary>
internal static class ClaimChecks
{
    private const double Rounding = PhaseTheory.Rounding;

    /// <summary>The difference between delays near 0 that is put down to rounding.</summary>
    private const double AbsoluteRounding = 1e-12;

    public static TestFamily Run(PhaseTheory?[] theories) =>
        new(CheckNames.Claims, budget: 0, theories.OfType<PhaseTheory>().SelectMany(Compare));

    private static IEnumerable<Comparison> Compare(PhaseTheory theory)
    {
        Plan plan = theory.Plan;
        IEnumerable<Claim> claims = [.. OfWorstCase(plan), OfSaddle(plan), OfMoves(plan), OfZones(plan)];
        if (plan.Conditions.HasDwell)
            claims = claims.Append(OfStays(plan));
        return claims.Select(claim =>
            Comparison.Certain(claim.Holds, () => $"The {theory.Name} {Text.Of(claim.Complaint)}"));
    }

    private static IEnumerable<Claim> OfWorstCase(Plan plan)
    {
        double worst = plan.Ball.WorstCase(plan.Delays);
        double rounding = Rounding * worst + AbsoluteRounding;
        double underAdversary = Weights.Mean(plan.Adversary, plan.Delays);
        yield return new Claim(
            Math.Abs(worst - plan.WorstCase) <= rounding,
            $"states a worst case of {plan.WorstCase:G7}, but its own delays give {worst:G7}.");
        yield return new Claim(plan.Ball.Contains(plan.Adversary), $"has an adversary outside its ball.");
        yield return new Claim(
            underAdversary >= worst - rounding,
            $"has an adversary that is not the worst in its ball: it gives {underAdversary:G7}, not {worst:G7}.");
        yield return new Claim(
            !(plan.LowerBound > worst + rounding),
            $"has a lower bound, {plan.LowerBound:G7}, above the worst case of its delays, {worst:G7}.");
        yield return new Claim(
            !(plan.CutBound > worst + rounding),
            $"has a bound for its cut, {plan.CutBound:G7}, above the worst case of its delays, {worst:G7}.");
        yield return new Claim(
            !(plan.AnyPatrolBound > worst + rounding),
            $"has a bound on any patrol, {plan.AnyPatrolBound:G7}, above its worst case, {worst:G7}.");
        yield return new Claim(
            plan.Status != PlanStatus.Optimal || plan.LowerBound is not null,
            $"is called optimal, but has no lower bound.");
        foreach ((int site, double limit, _) in plan.DelayLimits)
        {
            yield return new Claim(
                plan.Delays[site] <= limit,
                $"has a delay of {plan.Delays[site]:G7} at '{plan.Map.Sites[site]}', over its limit of {limit:G7}.");
        }
    }

    // A solver's multipliers lie in the ball only to its tolerance.
    private static Claim OfSaddle(Plan plan)
    {
        Ball widened = plan.Ball.WithRadius(plan.Ball.Radius + Rounding * (1 + plan.Ball.Radius));
        bool isInside = plan.Saddle.IsEmpty || widened.Contains(Weights.Normalise(plan.Saddle, "saddle weights"));
        return new Claim(isInside, $"has a saddle point outside its ball.");
    }

    // The simulation drives each move in its stated time, so it could never notice that no robot can.
    private static Claim OfMoves(Plan plan)
    {
        SiteMap map = plan.Map.Under(plan.Conditions);
        foreach (Patrol patrol in plan.Patrols)
        {
            foreach (Move move in patrol.Moves.Where(move => patrol.States[move.From] != patrol.States[move.To]))
            {
                int from = patrol.States[move.From];
                int to = patrol.States[move.To];
                int link = map.IndexOf(from, to);
                if (link >= 0 && move.Time >= map.Links[link].Time * (1 - Rounding))
                    continue;
                string way = $"from '{map.Sites[from]}' to '{map.Sites[to]}'";
                return link < 0
                    ? new Claim(false, $"moves {way}, and the map has no such link.")
                    : new Claim(false, $"moves {way} in {move.Time:G7}, but the link takes {map.Links[link].Time:G7}.");
            }
        }
        return Claim.Holding;
    }

    private static Claim OfStays(Plan plan)
    {
        IEnumerable<int> hurried =
            from patrol in plan.Patrols
            from move in patrol.Moves
            let site = patrol.States[move.To]
            where patrol.States[move.From] == site && move.Time < plan.Conditions.DwellAt(site) * (1 - Rounding)
            select site;
        string[] names = [.. hurried.Distinct().Select(site => plan.Map.Sites[site])];
        return names is [] ? Claim.Holding : new Claim(false, $"stays at {Text.Some(names)} for less than the dwell.");
    }

    private static Claim OfZones(Plan plan)
    {
        if (plan.Zones.IsEmpty)
            return Claim.Holding;
        HashSet<int>[] visited = [.. plan.Patrols.Select(patrol => patrol.States.ToHashSet())];
        foreach ((int site, int zone) in plan.Zones.Index())
        {
            if (plan.Ball.CanOccur(site) && !visited[zone].Contains(site))
                return new Claim(false, $"puts '{plan.Map.Sites[site]}' in zone {zone}, whose robot never goes there.");
        }
        return Claim.Holding;
    }

    /// <summary>A statement, and what to say of the plan if it is false.</summary>
    private sealed record Claim(bool Holds, FormattableString Complaint)
    {
        public static Claim Holding { get; } = new(true, $"");
    }
}
