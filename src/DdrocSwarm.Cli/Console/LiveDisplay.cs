using Spectre.Console;
using PlainText = Spectre.Console.Text;

namespace DdrocSwarm.Cli;

/// <summary>Progress redrawn in place on a screen, and wiped when the work ends.</summary>
internal static class LiveDisplay
{
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromSeconds(0.15);

    /// <summary>
    /// Draws until the work is done. Meanwhile <paramref name="redirect"/> is given a way to print a line above the
    /// display. Text is never parsed as markup, so a name such as [red] stays as it is.
    /// </summary>
    public static void Run(
        Terminal terminal, ProgressTracker tracker, ManualResetEventSlim done, Action<Action<string>?> redirect)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            ColorSystem = terminal.Colour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(terminal.Error),
        });
        console.Live(PlainText.Empty).AutoClear(true).Start(display =>
        {
            redirect(line => console.Write(new PlainText(line + Environment.NewLine)));
            do
            {
                display.UpdateTarget(new Rows(tracker.Lines().Select(Row)));
            }
            while (!done.Wait(RedrawInterval));
            redirect(null);
        });
    }

    private static PlainText Row(string line, int index)
    {
        string text = Terminal.EscapeControls(line);
        return index == 0 ? new PlainText(text, new Style(Color.Teal)) : new PlainText("  " + text, Style.Plain);
    }
}
