using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;

namespace DdrocSwarm.Formats;

/// <summary>Reads the kinds of value that a plan holds, and checks their ranges.</summary>
internal static class PlanFields
{
    /// <summary>How far a chance may pass 1, or a distribution's sum miss it, after rounding to a few digits.</summary>
    private const double RoundingTolerance = 1e-6;

    /// <summary>A position in a list of <paramref name="count"/> things.</summary>
    public static int Index(this JsonField field, int count) => field.Integer(0, count - 1);

    public static double Fraction(this JsonField field)
    {
        double value = field.NotNegative();
        return value <= 1 + RoundingTolerance ? value : throw field.Expected("a number from 0 to 1");
    }

    /// <summary>A figure that is only shown. It may be infinite, which JSON can hold only as text.</summary>
    public static double AnyNumber(this JsonField field)
    {
        bool isNonFinite = field.Kind == JsonValueKind.String && field.String() is "Infinity" or "-Infinity" or "NaN";
        return isNonFinite ? double.Parse(field.String(), CultureInfo.InvariantCulture) : field.Number();
    }

    public static T Choice<T>(this JsonField field)
        where T : struct, Enum
    {
        string word = field.String().Trim();
        return EnumNames.Parse<T>(word)
            ?? throw field.Error($"{Spelling.Quote(word)} is not a valid value.", $"Use {EnumNames.List<T>()}.");
    }

    public static ImmutableArray<T> PerSite<T>(this JsonField list, int sites, Func<JsonField, T> read)
    {
        if (list.Length == sites)
            return [.. list.List(read)];
        string cause = Text.Of($"'{list.Key}' has {list.Length:N0} entries, and there are {sites:N0} sites.");
        throw list.Error(cause, "Give one for each site.");
    }

    public static ImmutableArray<double> Distribution(this JsonField list, int sites)
    {
        ImmutableArray<double> shares = list.PerSite(sites, share => share.NotNegative());
        double sum = shares.Sum();
        if (Math.Abs(sum - 1) > RoundingTolerance)
            throw list.Error(Text.Of($"'{list.Key}' sums to {sum}."), "Make it sum to 1.");
        return shares;
    }

    /// <summary>The entries of a list that may be absent.</summary>
    public static ImmutableArray<T> OptionalList<T>(this JsonMembers owner, string key, Func<JsonField, T> read) =>
        owner.Optional(key) is { } list ? [.. list.List(read)] : [];
}
