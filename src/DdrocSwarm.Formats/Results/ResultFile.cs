using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>
/// Writes <c>result.json</c>. It holds no timings, host names or paths, so equal results give equal bytes.
/// </summary>
public static class ResultFile
{
    internal const int Format = 1;

    /// <summary>
    /// Writes what a simulation of the plan measured, creating the folder. An earlier file is replaced in one step,
    /// or not at all.
    /// </summary>
    /// <exception cref="ArgumentException">The result is of a map with another number of sites.</exception>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void Write(Plan plan, SimulationResult result, string path) =>
        AtomicFile.Write(path, stream => stream.Write(ToBytes(plan, result)));

    internal static byte[] ToBytes(Plan plan, SimulationResult result) => JsonOutput.ForReading(json =>
    {
        RequireMatch(plan, result);
        Overall(json, plan, result, withSites: true);
        json.Rows("sites", result.Sites.Index(), (row, site) => Site(row, plan, site.Index, site.Item));
    });

    internal static void RequireMatch(Plan plan, SimulationResult result)
    {
        if (!result.Sites.IsEmpty && result.Sites.Length != plan.Map.Count)
        {
            string message = Text.Of($"The result has {result.Sites.Length} sites, and the plan has {plan.Map.Count}.");
            throw new ArgumentException(message, nameof(result));
        }
    }

    /// <summary>Everything but the first phase's sites. The report embeds the very same members.</summary>
    internal static void Overall(JsonOutput json, Plan plan, SimulationResult result, bool withSites = false)
    {
        json.Integer("format", Format);
        json.Integer("seed", result.Seed);
        json.Integer("replications", result.Replications);
        json.Integer("moves", result.Moves);
        json.Flag("agrees", result.Agrees);
        json.Text("verdict", VerdictText.Word(result));
        json.Number("detectableError", result.DetectableError);
        json.Number("recomputedWithin", result.RecomputedWithin);
        json.Number("allowance", result.Allowance);
        json.Text("clock", JsonOutput.EnumName(plan.Map.Clock));
        json.Number("horizon", result.Horizon);
        json.Number("rate", result.Rate);
        json.Texts("notes", result.Notes);
        json.Rows("checks", result.Checks, Check);
        json.Objects("adversaries", result.Adversaries, (each, own) => Adversary(each, own, plan.WorstCase));
        if (plan.Catch is not null)
            json.Object("catch", plan.Catch, (members, guarantee) => Catch(members, plan.Map, guarantee, result));
        json.Object("idleness", result.Idleness, Idleness);
        json.Objects("phases", result.Phases.Index(), (each, phase) =>
        {
            Phase(each, phase.Item);
            if (withSites && phase.Index > 0)
                LaterSites(each, plan.Phases[phase.Index - 1].Plan, phase.Item);
        });
    }

    private static void Check(JsonOutput json, Check check)
    {
        json.Text("name", check.Name);
        json.Integer("tested", check.Tested);
        json.Integer("failed", check.Failed);
        json.Text("worst", check.Worst);
    }

    private static void Adversary(JsonOutput json, AdversaryResult adversary, double? worstCase)
    {
        json.Text("name", adversary.Name);
        json.Integer("incidents", adversary.Incidents);
        json.Number("theory", adversary.Theory);
        if (adversary.Theory is null)
            json.Number("atMost", worstCase);
        json.Estimate(adversary.Measured);
        json.Flag("agrees", adversary.Measured is null ? null : adversary.Agrees);
        json.Flag("inBall", adversary.InBall);
        json.Rows("quantiles", adversary.Quantiles, (row, quantile) =>
        {
            row.Number("level", quantile.Level);
            row.Number("theory", quantile.Theory);
            row.Estimate(quantile.Measured);
        });
        json.Rows("tail", adversary.Tail, (row, point) =>
        {
            row.Number("delay", point.Delay);
            row.Number("theory", point.Theory);
            row.Estimate(point.Measured);
        });
        json.Rows("epochs", adversary.Epochs, (row, epoch) => row.Estimate(epoch));
    }

    private static void Catch(JsonOutput json, SiteMap map, CatchGuarantee guarantee, SimulationResult result)
    {
        json.Text("watch", JsonOutput.EnumName(guarantee.Watch));
        json.Number("theory", guarantee.Chance);
        json.Integer("strikes", result.WeakestStrike?.Strikes ?? 0);
        json.Estimate(result.IntruderMet);
        json.Flag("agrees", result.Strikes.IsEmpty ? null : result.Strikes.All(strike => strike.Agrees));
        json.Number("detectableError", result.WeakestStrike?.DetectableError);
        json.Rows("points", result.Strikes, (row, strike) => StrikePoint(row, map, strike));
    }

    private static void StrikePoint(JsonOutput json, SiteMap map, StrikeResult strike)
    {
        json.Integer("phase", strike.Phase);
        json.Flag("weakest", strike.IsWeakest);
        json.Text("site", map.Sites[strike.Site]);
        json.Text("from", map.Sites[strike.From]);
        json.Text("to", strike.To is { } to ? map.Sites[to] : null);
        json.Integer("strikes", strike.Strikes);
        json.Integer("staged", strike.Staged);
        json.Number("atLeast", strike.Promised);
        json.Estimate(strike.Met);
        json.Flag("agrees", strike.Agrees);
    }

    private static void Phase(JsonOutput json, PhaseResult phase)
    {
        json.Number("start", phase.Start);
        json.Number("end", phase.End);
        json.Integer("robots", phase.Robots);
        json.Number("worstCase", phase.WorstCase);
        json.Number("steadyFrom", phase.SteadyFrom);
        json.Number("steadyTo", phase.SteadyTo);
        json.Number("detectableError", phase.DetectableError);
        json.Objects("steady", phase.Steady, (each, adversary) => Adversary(each, adversary, phase.WorstCase));
        json.Rows("whole", phase.Whole, (row, adversary) =>
        {
            row.Text("name", adversary.Name);
            row.Integer("incidents", adversary.Incidents);
            row.Estimate(adversary.Measured);
        });
    }

    // A phase without a plan has no sites.
    private static void LaterSites(JsonOutput json, Plan? plan, PhaseResult phase) =>
        json.Rows("sites", phase.Sites.Index(), (row, site) => SiteDelay(row, plan!, site.Index, site.Item));

    private static void SiteDelay(JsonOutput json, Plan plan, int index, SiteResult site)
    {
        json.Text("name", plan.Map.Sites[index]);
        json.Integer("incidents", site.Incidents);
        json.Number("theory", plan.Delays[index]);
        json.Estimate(site.Delay);
        json.Flag("agrees", site.Agrees);
    }

    private static void Site(JsonOutput json, Plan plan, int index, SiteResult site)
    {
        SiteDelay(json, plan, index, site);
        json.Object("visits", site, (visits, _) =>
        {
            visits.Number("theory", site.VisitShare);
            visits.Estimate(site.MeasuredVisitShare);
        });
        json.Object("idleness", site.Idleness, Idleness);
    }

    private static void Idleness(JsonOutput json, Idleness idleness)
    {
        json.Estimate(idleness.Mean);
        json.Number("deviation", idleness.Deviation);
        json.Number("maximum", idleness.Maximum);
    }
}
