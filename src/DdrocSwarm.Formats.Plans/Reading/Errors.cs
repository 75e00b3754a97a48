namespace DdrocSwarm.Formats;

/// <summary>Gives a place to errors from code that knows no files.</summary>
internal static class Errors
{
    /// <summary>Runs <paramref name="read"/>, and works out the place only for an error that has none.</summary>
    public static T At<T>(Func<string?> place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error.Place is null)
        {
            throw new InputException(error.Cause, error.Remedy, place());
        }
    }

    public static void At(Func<string?> place, Action read) => At(place, () =>
    {
        read();
        return true;
    });
}
