using System.Text;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>
/// The last resort for when the estimates were too low. One large array that does not fit is an ordinary failure, but
/// with a full heap Akka loses messages and hangs, or the runtime aborts. So the process then ends at once as an
/// unfinished run, with a message that was prepared while there was room. Files are as safe as after a kill.
/// </summary>
internal static class OutOfMemoryHandler
{
    /// <summary>An allocation fails only after a full collection, so what the heap then holds is all in use.</summary>
    private const double FullHeapShare = 0.75;

    public static void Install()
    {
        Stream standardError = Console.OpenStandardError();
        byte[] message = Encoding.UTF8.GetBytes($"error: {Failure.OutOfMemory}{Environment.NewLine}");
        double fullHeapBytes = FullHeapShare * Limits.AvailableMemory;
        Lock exiting = new();

        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
        {
            if (thrown.Exception is OutOfMemoryException && GC.GetTotalMemory(false) > fullHeapBytes)
                Exit();
        };
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            if ((unhandled.ExceptionObject as Exception)?.GetBaseException() is OutOfMemoryException)
                Exit();
        };

        void Exit()
        {
            lock (exiting)
            {
                standardError.Write(message);
                Environment.Exit((int)ExitCode.Unfinished);
            }
        }
    }
}
