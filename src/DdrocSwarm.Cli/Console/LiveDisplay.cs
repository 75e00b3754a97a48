using Spectre.Console;

namespace DdrocSwarm.Cli;

/// <summary>Progress redrawn in place on a screen, and wiped when the work ends.</summary>
internal static class LiveDisplay
{
    /// <summary>Draws until the work is done. Meanwhile <paramref name="redirect"/> is given a way to print a line above the display.</summary>
    public static void Run(Terminal terminal, ProgressTracker tracker, ManualResetEventSlim done, Action<Action<string>?> redirect)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            ColorSystem = terminal.Colour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(terminal.Error),
        });
        console.Live(Spectre.Console.Text.Empty).AutoClear(true).Start(display =>
        {
            // Text is never parsed as markup, so a name such as [red] stays as it is.
            redirect(line => console.Write(new Spectre.Console.Text(line + Environment.NewLine)));
            do
            {
                display.UpdateTarget(new Rows(tracker.Lines().Select((line, index) =>
                    new Spectre.Console.Text(Terminal.EscapeControls(index == 0 ? line : "  " + line), index == 0 ? new Style(Color.Teal) : Style.Plain))));
            }
            while (!done.Wait(TimeSpan.FromSeconds(0.15)));
            redirect(null);
        });
    }
}
