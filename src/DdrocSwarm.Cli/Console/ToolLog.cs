using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;
using Serilog.Formatting.Json;

namespace DdrocSwarm.Cli;

/// <summary>
/// Everything the tool says besides its results: plain lines on standard error, and with --log-file Serilog's JSON too.
/// Serilog is loaded only once a file or the actors need it, which a small plan never does.
/// </summary>
internal sealed class ToolLog(Terminal terminal) : IDisposable
{
    private readonly Lock _gate = new();
    private Logger? _logger;
    private string? _file;
    private Action<string>? _overDisplay;

    public ILogger Logger => _logger ??= CreateLogger();

    public void AddFile(string path)
    {
        // The file sink would swallow this error, and the user would find no log when it mattered.
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.AppendAllText(path, "");
            if (new FileInfo(path).Length > 0 && !File.ReadLines(path).First().StartsWith("{\"Timestamp\"", StringComparison.Ordinal))
                throw new InputException("This file is not a log, so none is added to it.", "Use another --log-file.", path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The log cannot be written: {error.Message}", "Use another --log-file.", path);
        }
        _file = path;
    }

    public void Info(string line) => Write("", line, null);

    public void Notes(IEnumerable<string> notes)
    {
        foreach (string note in notes)
            Write("note: ", note, null);
    }

    public void Error(string message, Exception? error) => Write(error is OperationCanceledException ? "" : "error: ", message, error);

    /// <summary>Does some work while its progress is shown: redrawn on a screen, and otherwise as a line every few seconds.</summary>
    public T WithProgress<T>(Func<ProgressTracker, T> work)
    {
        ProgressTracker tracker = new();
        using ManualResetEventSlim done = new();
        Thread painter = new(() => Paint(tracker, done)) { IsBackground = true };
        painter.Start();
        try
        {
            return work(tracker);
        }
        finally
        {
            done.Set();
            painter.Join();
        }
    }

    public void Dispose() => _logger?.Dispose();

    private void Paint(ProgressTracker tracker, ManualResetEventSlim done)
    {
        if (terminal.CanRedraw && !done.Wait(TimeSpan.FromSeconds(0.3)))
            LiveDisplay.Run(terminal, tracker, done, writer => { lock (_gate) _overDisplay = writer; });
        for (double wait = 1; !done.Wait(TimeSpan.FromSeconds(wait)); wait = Math.Min(wait + 1, 10))
        {
            if (tracker.Lines() is { Length: > 0 } lines)
                Info(string.Join("; ", lines));
        }
    }

    private void Write(string label, string text, Exception? error)
    {
        if (_file is null && _logger is null)
            Print(label + text);
        else
            Log(label, text, error);
    }

    private void Log(string label, string text, Exception? error) =>
        Logger.Write(label.StartsWith('e') ? LogEventLevel.Error : LogEventLevel.Information, error, label + "{Text:l}", text);

    private void Print(string line)
    {
        lock (_gate)
            (_overDisplay ?? terminal.Error.WriteLine)(Terminal.EscapeControls(line));
    }

    private Logger CreateLogger()
    {
        LoggerConfiguration configuration = new LoggerConfiguration().WriteTo.Sink(new ScreenSink(Print));
        return (_file is null ? configuration : configuration.WriteTo.File(new JsonFormatter(renderMessage: true), _file, shared: true)).CreateLogger();
    }

    /// <summary>Shows the tool's own lines and its actors'. Akka's and the host's go only to the file: a lost worker makes them loud.</summary>
    private sealed class ScreenSink(Action<string> print) : ILogEventSink
    {
        private readonly MessageTemplateTextFormatter _formatter = new("{Message:l}", CultureInfo.InvariantCulture);

        public void Emit(LogEvent logEvent)
        {
            if (logEvent.Properties.GetValueOrDefault(Constants.SourceContextPropertyName) is ScalarValue { Value: string source }
                && !source.StartsWith(nameof(DdrocSwarm), StringComparison.Ordinal))
                return;
            using StringWriter line = new();
            _formatter.Format(logEvent, line);
            print((logEvent.Level == LogEventLevel.Warning ? "warning: " : "") + line);
        }
    }
}
