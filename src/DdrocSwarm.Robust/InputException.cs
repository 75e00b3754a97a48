namespace DdrocSwarm;

/// <summary>Input that cannot be used, with the cause and what to do about it.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from two full sentences.</summary>
    /// <param name="cause">What is wrong.</param>
    /// <param name="remedy">What would work.</param>
    /// <param name="place">The file and the place in it, where there is one.</param>
    public InputException(string cause, string remedy, string? place = null)
        : base(place is null ? $"{cause} {remedy}" : $"{place}: {cause} {remedy}")
    {
        Cause = cause;
        Remedy = remedy;
        Place = place;
    }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }

    /// <summary>What would work.</summary>
    public string Remedy { get; }

    /// <summary>The file and the place in it, where there is one.</summary>
    public string? Place { get; }

    /// <summary>Whether the input is sound, and only too large for the memory of this machine.</summary>
    internal bool IsMemoryShortage { get; init; }

    /// <summary>The same error, located at <paramref name="place"/> unless it knows better.</summary>
    internal InputException At(string place) =>
        Place is null ? new(Cause, Remedy, place) { IsMemoryShortage = IsMemoryShortage } : this;
}
