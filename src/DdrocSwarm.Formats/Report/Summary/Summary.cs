namespace DdrocSwarm.Formats;

/// <summary>The top of a report in plain words: what was asked, and what came out.</summary>
internal sealed record Summary(string Setting, IReadOnlyList<Finding> Findings);

/// <summary>One card of a summary.</summary>
internal sealed record Finding(string Topic, string Answer, string Detail, Tone Tone = Tone.Plain);

/// <summary>The colour of a card. Its words say the same, so nothing rests on colour.</summary>
internal enum Tone
{
    Plain,
    Good,
    Caution,
    Bad,
}
