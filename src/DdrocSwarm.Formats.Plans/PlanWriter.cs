using System.Collections.Immutable;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Lays a plan out for reading: the verdict first, each list of numbers on one line, each move and link on its own.</summary>
internal sealed class PlanWriter(Utf8JsonWriter json)
{
    public static void Write(Plan plan, Stream stream)
    {
        // The relaxed encoder leaves names in other scripts readable. The file is never part of a web page.
        JsonWriterOptions layout = new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (Utf8JsonWriter json = new(stream, layout))
            new PlanWriter(json).Write(plan);
        stream.WriteByte((byte)'\n');
    }

    // JSON has no infinity, which a bound or a baseline may be.
    private static string Digits(double number) =>
        double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : $"\"{number.ToString(CultureInfo.InvariantCulture)}\"";

    private static string Digits(double? number) => number is { } value ? Digits(value) : "null";

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();

    private void Write(Plan plan)
    {
        SiteMap map = plan.Map;
        json.WriteStartObject();
        json.WriteNumber("format", PlanFile.Format);
        json.WriteString("clock", Word(map.Clock));
        Verdict(plan);
        Line("sites", map.Sites.Select(name => $"\"{JsonEncodedText.Encode(name, json.Options.Encoder)}\""));
        Numbers("nominal", plan.Ball.Nominal);
        Number("radius", plan.Ball.Radius);
        Design(plan);
        Rows("links", map.Links.Select(link => Text.Of($"[{link.From}, {link.To}, {link.Time}]")));
        if (!map.Positions.IsEmpty)
            Rows("positions", map.Positions.Select(place => Text.Of($"[{place.X}, {place.Y}]")));
        if (map.Geographic)
            json.WriteBoolean("geographic", true);
        json.WriteEndObject();
    }

    private void Verdict(Plan plan)
    {
        json.WriteString("status", Word(plan.Status));
        Number("worstCase", plan.WorstCase);
        Raw("lowerBound", Digits(plan.LowerBound));
        Number("cutBound", plan.CutBound);
        Number("delayError", plan.DelayError == 0 ? null : plan.DelayError);
        if (plan.Kind is { } kind)
            json.WriteString("kind", Word(kind));
        Number("randomness", plan.Randomness);
        if (plan.Team is { } team)
            json.WriteString("team", Word(team));
        List("notes", plan.Notes, json.WriteStringValue);
    }

    private void Design(Plan plan)
    {
        Numbers("delays", plan.Delays);
        Numbers("adversary", plan.Adversary);
        Numbers("saddle", plan.Saddle);
        if (!plan.Zones.IsEmpty)
            Integers("zones", plan.Zones);
        Intruder(plan.Intruder);
        Objects("baselines", plan.Baselines, baseline =>
        {
            json.WriteString("name", baseline.Name);
            Number("worstCase", baseline.WorstCase);
            Number("nominal", baseline.Nominal);
            Intruder(baseline.Intruder);
        });
        Object("figures", plan.Figures, figures =>
        {
            Number("kemeny", figures.Kemeny);
            Number("entropyRate", figures.EntropyRate);
            Line("stationary", figures.Stationary.Select(Digits));
        });
        Objects("patrols", plan.Patrols, patrol =>
        {
            json.WriteNumber("robots", patrol.Robots);
            Integers("states", patrol.States);
            Rows("moves", patrol.Moves.Select(move => Text.Of($"[{move.From}, {move.To}, {move.Probability}, {move.Time}]")));
        });
        Objects("phases", plan.Phases, phase =>
        {
            Number("start", phase.Start);
            Integers("robots", phase.Robots);
            Object("plan", phase.Plan, nested =>
            {
                Verdict(nested);
                Design(nested);
            });
        });
        if (!plan.Trace.IsEmpty)
            Rows("trace", plan.Trace.Select(bounds => $"[{Digits(bounds.Upper)}, {Digits(bounds.Lower)}]"));
    }

    private void Intruder(Intruder? intruder) => Object("intruder", intruder, attack =>
    {
        Number("attack", attack.Attack);
        Number("chance", attack.Chance);
        json.WriteNumber("site", attack.Site);
        json.WriteNumber("robotAt", attack.RobotAt);
    });

    private void Object<T>(string key, T? value, Action<T> members)
        where T : class
    {
        if (value is null)
            return;
        json.WriteStartObject(key);
        members(value);
        json.WriteEndObject();
    }

    private void Objects<T>(string key, ImmutableArray<T> values, Action<T> members) => List(key, values, value =>
    {
        json.WriteStartObject();
        members(value);
        json.WriteEndObject();
    });

    private void List<T>(string key, ImmutableArray<T> values, Action<T> write)
    {
        if (values.IsEmpty)
            return;
        json.WriteStartArray(key);
        foreach (T value in values)
            write(value);
        json.WriteEndArray();
    }

    private void Rows(string key, IEnumerable<string> rows)
    {
        json.WriteStartArray(key);
        string indent = "\n" + new string(' ', json.Options.IndentSize * json.CurrentDepth);
        foreach (string row in rows)
        {
            json.WriteRawValue(indent + row, skipInputValidation: true);
            if (json.BytesPending > 1 << 16)
                json.Flush();
        }
        json.WriteEndArray();
    }

    private void Number(string key, double? number)
    {
        if (number is not null)
            Raw(key, Digits(number));
    }

    private void Numbers(string key, ImmutableArray<double> numbers)
    {
        if (!numbers.IsEmpty)
            Line(key, numbers.Select(Digits));
    }

    private void Integers(string key, ImmutableArray<int> numbers) => Line(key, numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));

    private void Line(string key, IEnumerable<string> values) => Raw(key, $"[{string.Join(", ", values)}]");

    private void Raw(string key, string value)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(value, skipInputValidation: true);
    }
}
