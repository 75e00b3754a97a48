using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads what a plan says of the watching intruder, and of the memory that was designed against him.</summary>
internal static class CatchReader
{
    public static CatchGuarantee? Read(JsonMembers plan, int sites)
    {
        if (plan.Optional("catch")?.Members() is not { } members)
            return null;
        WatchKind watch = members["watch"].Choice<WatchKind>();
        ImmutableArray<double?> attack = members["attack"].PerSite(sites, ReadAttackTime);
        if (attack.All(time => time is null))
            throw members["attack"].Error("No site has an attack time.", "Give one a time, or remove 'catch'.");
        return new CatchGuarantee(watch, attack, members["chance"].Fraction());
    }

    /// <summary>The family of the chains. A patrol with memory has <c>memory</c> in place of <c>kind</c>.</summary>
    /// <param name="plan">The plan's members.</param>
    /// <param name="statesPerSite">The most states that its patrols have at one site.</param>
    public static PatrolKind? ReadKind(JsonMembers plan, int statesPerSite)
    {
        PatrolKind? kind = plan.Optional("kind")?.Choice<PatrolKind>();
        if (plan.Optional("memory") is not { } memory)
            return kind;
        if (kind is not (null or PatrolKind.Memory))
            throw memory.Error($"A {kind.Value.Name()} patrol has no 'memory'.", "Remove 'kind' or 'memory'.");
        if (memory.Integer(1, int.MaxValue) != statesPerSite)
            throw memory.Expected(Text.Of($"{statesPerSite}, the most states that a patrol has at one site"));
        return PatrolKind.Memory;
    }

    private static double? ReadAttackTime(JsonField field)
    {
        if (field.Kind == JsonValueKind.Null)
            return null;
        double time = field.Number();
        return time > 0 ? time : throw field.Expected("a time above 0, or null for a site that is not attacked");
    }
}
