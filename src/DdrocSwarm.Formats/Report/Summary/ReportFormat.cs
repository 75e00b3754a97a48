using System.Globalization;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Figures as people read them. The page's <c>format.js</c> rounds in the same way.</summary>
internal static class ReportFormat
{
    /// <summary>Four significant digits, and every digit before the point.</summary>
    public static string Number(double number)
    {
        double size = Math.Abs(number);
        if (size != 0 && size is < 1e-3 or >= 1e9)
            return number.ToString("0.###e+0", CultureInfo.InvariantCulture);
        int decimals = size == 0 ? 0 : Math.Max(0, 3 - (int)Math.Floor(Math.Log10(size)));
        return number.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    public static string Time(double time, Clock clock)
    {
        string steps = time == 1 ? "step" : "steps";
        return $"{Number(time)}\u00a0{(clock == Clock.Seconds ? "s" : steps)}";
    }

    /// <summary>Seconds in the unit that people would use, or null where they need no help.</summary>
    public static string? RoughDuration(double seconds) => seconds switch
    {
        >= 2 * 86400 => $"{TwoDigits(seconds / 86400)} days",
        >= 2 * 3600 => $"{TwoDigits(seconds / 3600)} hours",
        >= 2 * 60 => $"{TwoDigits(seconds / 60)} minutes",
        _ => null,
    };

    /// <summary>Two significant digits, and more where those would round a share up to the whole.</summary>
    public static string Percent(double share) =>
        (share is >= 0.995 and < 1 ? Number(100 * share) : TwoDigits(100 * share)) + "%";

    public static string Count(long count, string thing) => Text.Of($"{count:N0} {thing}{(count == 1 ? "" : "s")}");

    public static string Quote(string name) => $"“{name}”";

    public static string Patrol(Plan plan)
    {
        if (TeamModel.IsSpaced(plan.Patrols))
            return Count(plan.Patrols.Length, "fixed loop");
        return plan.Kind is { } kind ? $"{JsonOutput.EnumName(kind)} patrol" : "a given chain";
    }

    public static string Team(Plan plan) => Count(plan.Robots, "robot") + plan.Team switch
    {
        TeamKind.Zones => ", a zone each",
        TeamKind.Shared => " on one shared chain",
        TeamKind.Spaced => " in step",
        _ => "",
    };

    /// <summary>The worst-case delay, marked where it is approximate.</summary>
    public static string WorstCase(Plan plan) =>
        (plan.DelayError > 0 ? "≈\u00a0" : "") + Time(plan.WorstCase, plan.Map.Clock);

    public static string Setting(params IEnumerable<string?> parts) => string.Join(" · ", parts.OfType<string>());

    private static string TwoDigits(double number)
    {
        if (number >= 10)
            return Number(Math.Round(number));
        return Number(double.Parse(Text.Of($"{number:G2}"), CultureInfo.InvariantCulture));
    }
}
