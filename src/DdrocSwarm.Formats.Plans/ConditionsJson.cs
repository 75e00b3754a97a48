using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>A plan's <c>dwell</c>, <c>detection</c> and <c>jitter</c>. Each is left out where it is ideal.</summary>
internal static class ConditionsJson
{
    public static void Write(CompactJsonWriter json, RobotConditions conditions, int sites)
    {
        if (conditions.HasDwell)
            json.Numbers("dwell", [.. Enumerable.Range(0, sites).Select(conditions.DwellAt)]);
        if (conditions.HasMisses)
            json.Numbers("detection", [.. Enumerable.Range(0, sites).Select(conditions.DetectionAt)]);
        if (conditions.Jitter > 0)
            json.Number("jitter", conditions.Jitter);
    }

    public static RobotConditions Read(JsonMembers plan, SiteMap map)
    {
        RobotConditions conditions = new()
        {
            Dwell = plan.Optional("dwell")?.PerSite(map.Count, time => time.NotNegative()) ?? [],
            Detection = plan.Optional("detection")?.PerSite(map.Count, chance => chance.Fraction()) ?? [],
            Jitter = plan.Optional("jitter")?.NotNegative() ?? 0,
        };
        conditions.Check(map);
        return conditions;
    }
}
