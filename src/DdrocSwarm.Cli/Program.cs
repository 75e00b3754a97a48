using System.Globalization;
using System.Runtime.InteropServices;
using DdrocSwarm.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
OutOfMemoryHandler.Install();
JitWarmup.Start(args);

// The first Ctrl-C asks the work to stop and keep what it has; a second one ends the process at once.
using CancellationTokenSource interruption = new();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

// Akka prints its last words straight to the console, where they would spoil the results.
// The terminal has streams of its own.
Console.SetOut(TextWriter.Null);
return Tool.Run(args, Terminal.OfProcess(), interruption.Token);

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    _ = interruption.CancelAsync();
}
