namespace DdrocSwarm.Formats;

/// <summary>Gives a place to errors from code that knows no files.</summary>
internal static class Errors
{
    /// <summary>Runs <paramref name="read"/>. The place is worked out only if an input error without one comes out of it.</summary>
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
