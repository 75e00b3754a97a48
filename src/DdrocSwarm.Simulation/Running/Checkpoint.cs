using System.Security.Cryptography;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>The first record of a checkpoint: whose it is, and the schedule that its tallies were made under.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CheckpointHeader(
    [property: Key(0)] int Format, [property: Key(1)] byte[] Plan, [property: Key(2)] long Seed,
    [property: Key(3)] byte[] Settings, [property: Key(4)] Schedule Schedule);

/// <summary>The finished replications of one plan, seed and settings, kept in a <see cref="RecordLog"/>.</summary>
internal sealed class Checkpoint(RecordLog log, string path, Plan plan, SimulationOptions options) : IDisposable
{
    private const int Format = 1;
    private const string Afresh = "Give --resume the same plan and options as before, or leave it out to start afresh.";

    public static Checkpoint Open(string path, Plan plan, SimulationOptions options) => new(RecordLog.Open(path), path, plan, options);

    /// <summary>The schedule of the run to resume, or null if none was begun. It is reused, so a later release's choices cannot mix in.</summary>
    public Schedule? Stored()
    {
        if (!log.IsLog())
            throw new InputException("This is not a checkpoint.", "Move it away, or use another --out.", path);
        if (log.Read().FirstOrDefault() is not { } record)
            return null;
        if (Decoded(() => FormatOf(record)) is var format and not Format)
            throw new InputException(Text.Of($"The checkpoint has format {format}, and this version reads format {Format}."),
                "Resume it with a newer ddroc.", path);
        CheckpointHeader header = Decoded(() => MessagePackCodec.Read<CheckpointHeader>(record));
        string? other = !header.Plan.SequenceEqual(PlanPrint()) ? "another plan" : header.Seed != options.Seed ? Text.Of($"seed {header.Seed}")
            : !header.Settings.SequenceEqual(SettingsPrint()) ? "other adversaries, or another precision, horizon, rate or number of replications" : null;
        return other is null ? header.Schedule : throw new InputException($"The checkpoint is of a run with {other}.", Afresh, path);
    }

    /// <summary>The stored tallies. Read them all before keeping another.</summary>
    public IEnumerable<Tally> Tallies(Schedule schedule) => log.Read().Skip(1).Select(record =>
        Decoded(() => MessagePackCodec.Read<Tally>(record) is var tally && tally.Fits(schedule, plan.Map.Count) ? tally : throw new MessagePackSerializationException()));

    public void Begin(Schedule schedule)
    {
        log.Clear();
        log.Append(MessagePackCodec.Write(new CheckpointHeader(Format, PlanPrint(), options.Seed, SettingsPrint(), schedule)));
    }

    public void Keep(Tally tally) => log.Append(MessagePackCodec.Write(tally));

    public void Dispose() => log.Dispose();

    private static int FormatOf(byte[] record)
    {
        MessagePackReader reader = new(record);
        reader.ReadArrayHeader();
        return reader.ReadInt32();
    }

    private static byte[] Print(IEnumerable<double> numbers, IEnumerable<string> names)
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        foreach (double number in numbers)
            writer.Write(number);
        foreach (string name in names)
            writer.Write(name);
        return SHA256.HashData(bytes.ToArray());
    }

    private static IEnumerable<double> Numbers(Plan? plan) => plan is null ? [] :
    [
        (double)plan.Map.Clock, plan.Ball.Radius, .. plan.Ball.Nominal, .. plan.Delays, .. plan.Adversary, .. plan.Saddle,
        .. plan.Patrols.SelectMany(patrol => patrol.Moves.SelectMany(move => (double[])[move.From, move.To, move.Probability, move.Time])
            .Concat(patrol.States.Select(site => (double)site)).Append(patrol.Robots)),
        .. plan.Phases.SelectMany(phase => phase.Robots.Select(robot => (double)robot).Append(phase.Start).Concat(Numbers(phase.Plan))),
    ];

    // Of the content and not of the file, so that a new field in plan.json does not orphan a checkpoint.
    private byte[] PlanPrint() => Print(Numbers(plan), plan.Map.Sites);

    private byte[] SettingsPrint() => Print(
        [options.Replications ?? options.Precision, options.Horizon ?? 0, options.Rate ?? 0, .. options.Adversaries.SelectMany(adversary => adversary.Weights)],
        options.Adversaries.Select(adversary => adversary.Name));

    private T Decoded<T>(Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InputException("The checkpoint holds a record that cannot be read.", "Leave out --resume to start afresh.", path);
        }
    }
}
