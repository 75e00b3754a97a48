using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DdrocSwarm.Cli;

/// <summary>The two streams of the tool, and what is known of who reads them.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const string BoldGreen = "\e[1;32m";
    private const string BoldRed = "\e[1;31m";
    private const string Reset = "\e[0m";

    private OutputPipe? _pipe;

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
        bool knowsEscapes = Environment.GetEnvironmentVariable("TERM") != "dumb";
        bool wantsColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        OutputPipe? pipe = OutputPipe.OfStandardOutput();
        StreamWriter standardOutput = new(pipe ?? Console.OpenStandardOutput(), utf8) { NewLine = "\n" };
        StreamWriter standardError = new(Console.OpenStandardError(), utf8) { AutoFlush = true };
        return new Terminal(standardOutput, standardError)
        {
            _pipe = pipe,
            OutIsScreen = !Console.IsOutputRedirected,
            CanRedraw = knowsEscapes && !Console.IsErrorRedirected,
            Colour = knowsEscapes && wantsColour && !Console.IsOutputRedirected,
        };
    }

    /// <summary>Spells out control characters, so that no name can move the cursor or forge a line.</summary>
    public static string EscapeControls(string text)
    {
        return text.Any(char.IsControl) ? string.Concat(text.Select(Escape)) : text;

        static string Escape(char letter) =>
            char.IsControl(letter) ? Text.Of($"\\u{(int)letter:x4}") : letter.ToString();
    }

    /// <summary>A name in data: as it is for a file or a pipe, and safe for a screen.</summary>
    public string ForData(string name) => OutIsScreen ? EscapeControls(name) : name;

    public void WriteLine(string text = "") => output.WriteLine(EscapeControls(text));

    /// <summary>A line of a summary, whose texts start in one column.</summary>
    public void WriteField(string label, string text) => WriteLine($"{label,-17} {text}");

    public void WriteVerdict(string text, bool good)
    {
        string escaped = EscapeControls(text);
        string colour = good ? BoldGreen : BoldRed;
        output.WriteLine(Colour ? colour + escaped + Reset : escaped);
    }

    /// <summary>
    /// Standard output as a pipe. The console's own stream hides a closed reader, which would leave a long route
    /// running for nobody.
    /// </summary>
    private sealed class OutputPipe(SafeFileHandle handle) : FileStream(handle, FileAccess.Write, bufferSize: 0)
    {
        private const int StandardOutputDescriptor = 1;
        private const int BrokenPipeErrno = 32;

        public bool Broken { get; private set; }

        public static OutputPipe? OfStandardOutput()
        {
            if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
                return null;
            OutputPipe stream = new(new SafeFileHandle(StandardOutputDescriptor, ownsHandle: false));
            return stream.CanSeek ? null : stream;
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            try
            {
                base.Write(buffer, offset, count);
            }
            catch (IOException failure) when (failure.HResult == BrokenPipeErrno)
            {
                Broken = true;
            }
        }
    }
}
