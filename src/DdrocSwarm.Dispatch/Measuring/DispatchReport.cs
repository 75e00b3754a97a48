using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Dispatch;

/// <summary>The report of a run with vehicles. The page's <c>dispatch.js</c> draws its data.</summary>
internal static class DispatchReport
{
    /// <summary>Links that are this much slower or quicker than planned are worth a new plan.</summary>
    private const double PaceTolerance = 0.1;

    public static void Write(DispatchResult result, string title, string path) =>
        ReportPage.Write(path, title, Summarise(result), json => json.Object("dispatch", result, WriteData));

    public static Summary Summarise(DispatchResult result)
    {
        Plan plan = result.Plan;
        string setting = Setting(
            Count(result.Vehicles.Count, "vehicle"),
            Count(result.Vehicles.Sum(vehicle => vehicle.Moves), "move"),
            RoughDuration(result.Seconds) ?? Time(result.Seconds, Clock.Seconds));
        return new Summary(
            setting,
            [
                Delay("Worst-case delay", result.WorstCase, plan.WorstCase, plan.Map.Clock),
                Delay("Nominal delay", result.NominalDelay, plan.NominalDelay, plan.Map.Clock),
                Pace(result),
            ]);
    }

    private static Finding Delay(string topic, AchievedDelay? achieved, double planned, Clock clock)
    {
        string promise = $"The plan says {Time(planned, clock)}";
        if (achieved is not { } delay)
            return new Finding(topic, "Not measured", $"{promise}. Not every site was visited.", Tone.Caution);
        string answer = Time(delay.Mean, clock);
        if (delay is not { Low: { } low, High: { } high })
            return new Finding(topic, answer, $"{promise}. The run is too short for an interval.", Tone.Caution);

        string place = planned < low ? "below" : planned > high ? "above" : "within";
        string detail = $"{promise}, which is {place} the 95% interval of {Number(low)} to {Time(high, clock)}.";
        return new Finding(topic, answer, detail, planned < low ? Tone.Bad : Tone.Good);
    }

    private static Finding Pace(DispatchResult result)
    {
        const string Topic = "Link times";
        if (result.Links.Pace is not { } pace)
            return new Finding(Topic, "Not measured", "No link was driven undisturbed.", Tone.Caution);
        SiteMap map = result.Plan.Map;
        string detail = Text.Of($"{result.Links.TimedLinks.Count():N0} of {map.Links.Length:N0} links were timed, ")
            + "counting each direction.";
        if (map.Clock == Clock.Steps)
            return new Finding(Topic, $"{Time(pace, Clock.Seconds)} a step", detail);
        return Math.Abs(pace - 1) <= PaceTolerance
            ? new Finding(Topic, $"{Percent(pace)} of the plan's", detail, Tone.Good)
            : new Finding(Topic, $"{Percent(pace)} of the plan's", $"{detail} Plan again from them.", Tone.Caution);
    }

    private static void WriteData(JsonOutput json, DispatchResult result)
    {
        SiteMap map = result.Plan.Map;
        json.Text("clock", JsonOutput.EnumName(map.Clock));
        json.Objects("vehicles", result.Vehicles, (row, vehicle) =>
        {
            row.Text("name", vehicle.Name);
            row.Text("condition", JsonOutput.EnumName(vehicle.Condition));
            row.Text("site", vehicle.Site);
            row.Integer("moves", vehicle.Moves);
        });
        json.Objects("sites", Enumerable.Range(0, map.Count).Where(result.Plan.Ball.CanOccur), (row, site) =>
        {
            row.Text("name", map.Sites[site]);
            row.Number("theory", result.Plan.Delays[site]);
            row.Number("mean", result.Delays[site]?.Mean);
            row.Number("low", result.Delays[site]?.Low);
            row.Number("high", result.Delays[site]?.High);
        });
        json.Objects("links", result.Links.TimedLinks, (row, link) =>
        {
            row.Text("from", map.Sites[map.Links[link].From]);
            row.Text("to", map.Sites[map.Links[link].To]);
            row.Number("planned", map.Links[link].Time);
            row.Number("measured", result.Links.MeanSeconds(link));
            row.Integer("drives", result.Links.Drives(link));
        });
        json.Texts("notes", result.Notes);
    }
}
