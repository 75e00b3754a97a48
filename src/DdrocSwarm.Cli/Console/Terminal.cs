using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DdrocSwarm.Cli;

/// <summary>The two streams of the tool, and what is known of who reads them.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private PipeEnd? _pipe;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Whether a person reads standard output.</summary>
    public bool OutIsScreen { get; init; }

    /// <summary>Whether standard error is a screen that progress can be redrawn on.</summary>
    public bool CanRedraw { get; init; }

    public bool Colour { get; init; }

    /// <summary>Whether whoever read standard output has closed it, as head does.</summary>
    public bool OutputClosed => _pipe?.Broken == true;

    public static Terminal OfProcess()
    {
        UTF8Encoding utf8 = new(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = utf8;
        bool able = Environment.GetEnvironmentVariable("TERM") != "dumb";
        PipeEnd? pipe = PipeEnd.OfStandardOutput();
        return new Terminal(new StreamWriter(pipe ?? Console.OpenStandardOutput(), utf8) { NewLine = "\n" },
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true })
        {
            _pipe = pipe,
            OutIsScreen = !Console.IsOutputRedirected,
            CanRedraw = able && !Console.IsErrorRedirected,
            Colour = able && !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        };
    }

    /// <summary>Text with its control characters spelled out, so that no name can move the cursor or forge a line.</summary>
    public static string EscapeControls(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? Text.Of($"\\u{(int)letter:x4}") : letter.ToString())) : text;

    /// <summary>A name in data: as it is for a file or a pipe, and safe for a screen.</summary>
    public string ForData(string name) => OutIsScreen ? EscapeControls(name) : name;

    public void WriteLine(string text = "") => output.WriteLine(EscapeControls(text));

    public void WriteVerdict(string text, bool good) => output.WriteLine(Colour ? $"\e[1;{(good ? 32 : 31)}m{EscapeControls(text)}\e[0m" : EscapeControls(text));

    /// <summary>Standard output as a pipe. The console's own stream hides a closed reader, which would leave a long route running for nobody.</summary>
    private sealed class PipeEnd(SafeFileHandle handle) : FileStream(handle, FileAccess.Write, bufferSize: 0)
    {
        public bool Broken { get; private set; }

        public static PipeEnd? OfStandardOutput()
        {
            PipeEnd? end = OperatingSystem.IsWindows() || !Console.IsOutputRedirected ? null : new PipeEnd(new SafeFileHandle(1, ownsHandle: false));
            return end is { CanSeek: false } ? end : null;
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            const int BrokenPipe = 32;
            try
            {
                base.Write(buffer, offset, count);
            }
            catch (IOException failure) when (failure.HResult == BrokenPipe)
            {
                Broken = true;
            }
        }
    }
}
