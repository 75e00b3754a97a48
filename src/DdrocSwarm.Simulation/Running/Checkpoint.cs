using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using MessagePack;

namespace DdrocSwarm.Simulation;

/// <summary>The first record of a checkpoint: whose it is, and the schedule that its tallies were made under.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CheckpointHeader(
    [property: Key(0)] int Format,
    [property: Key(1)] byte[] PlanFingerprint,
    [property: Key(2)] long Seed,
    [property: Key(3)] byte[] OptionsFingerprint,
    [property: Key(4)] Schedule Schedule);

/// <summary>The finished replications of one plan, seed and options, kept in a <see cref="RecordLog"/>.</summary>
internal sealed class Checkpoint(RecordLog log, string path, Plan plan, SimulationOptions options) : IDisposable
{
    private const int Format = 1;

    public static Checkpoint Open(string path, Plan plan, SimulationOptions options) =>
        new(RecordLog.Open(path), path, plan, options);

    /// <summary>
    /// The schedule of the run to resume, or null if none was begun. It is reused, so a later release's choices cannot
    /// mix in.
    /// </summary>
    public Schedule? Stored()
    {
        if (!log.IsLog())
            throw new InputException("This is not a checkpoint.", "Move it away, or use another --out.", path);
        if (log.Read().FirstOrDefault() is not { } record)
            return null;

        int format = Decode(() => FormatOf(record), path);
        if (format == CompareCheckpoint.Format)
            throw OfAnotherRun("other conditions", path);
        if (format != Format)
        {
            string cause = Text.Of($"The checkpoint has format {format}, and this version reads format {Format}.");
            throw new InputException(cause, "Resume it with a newer ddroc.", path);
        }
        CheckpointHeader header = Decode(() => MessagePackCodec.Read<CheckpointHeader>(record), path);
        if (DifferenceFrom(header) is { } difference)
            throw OfAnotherRun(difference, path);
        return header.Schedule;
    }

    /// <summary>Whether a run of this very plan was begun, with the same seed and options.</summary>
    public bool IsOfThisRun()
    {
        try
        {
            return Stored() is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>The stored tallies. Read them all before keeping another.</summary>
    public IEnumerable<Tally> Tallies(Schedule schedule)
    {
        foreach (byte[] record in log.Read().Skip(1))
        {
            Tally tally = Decode(() => MessagePackCodec.Read<Tally>(record), path);
            yield return tally.Fits(schedule, plan.Map.Count) ? tally : throw Unreadable(path);
        }
    }

    public void Begin(Schedule schedule)
    {
        CheckpointHeader header = new(
            Format, RunFingerprint.Of(plan), options.Seed, RunFingerprint.Of(options), schedule);
        log.Clear();
        log.Append(MessagePackCodec.Write(header));
    }

    public void Keep(Tally tally) => log.Append(MessagePackCodec.Write(tally));

    public void Dispose() => log.Dispose();

    // The format is read alone first, because a later one may lay the rest out differently.
    public static int FormatOf(byte[] header)
    {
        MessagePackReader reader = new(header);
        reader.ReadArrayHeader();
        return reader.ReadInt32();
    }

    public static T Decode<T>(Func<T> decode, string path)
    {
        try
        {
            return decode();
        }
        catch (Exception error)
            when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw Unreadable(path);
        }
    }

    public static InputException Unreadable(string path) =>
        new("The checkpoint holds a record that cannot be read.", "Leave out --resume to start afresh.", path);

    public static InputException OfAnotherRun(string difference, string path) => new(
        $"The checkpoint is of a run with {difference}.",
        "Give --resume the same plan and options as before, or leave it out to start afresh.",
        path);

    private string? DifferenceFrom(CheckpointHeader header)
    {
        if (!header.PlanFingerprint.SequenceEqual(RunFingerprint.Of(plan)))
            return "another plan";
        if (header.Seed != options.Seed)
            return Text.Of($"seed {header.Seed}");
        if (!header.OptionsFingerprint.SequenceEqual(RunFingerprint.Of(options)))
            return "other adversaries, or another precision, horizon, rate or number of replications";
        return null;
    }
}
