using System.Globalization;
using DdrocSwarm.Formats;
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
    /// <summary>Work that ends sooner than this shows no live display, which would only flicker.</summary>
    private static readonly TimeSpan LiveDisplayDelay = TimeSpan.FromSeconds(0.3);

    /// <summary>Lines of progress come ever more rarely up to this many seconds, so a log stays short.</summary>
    private const int LongestProgressInterval = 10;

    private readonly Lock _gate = new();
    private Logger? _logger;
    private string? _file;
    private Action<string>? _printAboveDisplay;

    // Serilog's own enum would load Serilog.
    private enum Severity
    {
        Information,
        Error,
    }

    public ILogger Logger => _logger ??= CreateLogger();

    /// <summary>Logs to a file too, from now on.</summary>
    public void AddFile(string path)
    {
        const string Remedy = "Use another --log-file.";
        // The file sink would swallow this error, and the user would find no log when it mattered.
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.AppendAllText(path, "");
            if (!IsEmptyOrLog(path))
                throw new InputException("This file is not a log, so none is added to it.", Remedy, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The log cannot be written: {error.Message}", Remedy, path);
        }
        _file = path;
    }

    public void Info(string line) => Write(Severity.Information, "", line, null);

    public void Notes(IEnumerable<string> notes)
    {
        foreach (string note in notes)
            Write(Severity.Information, "note: ", note, null);
    }

    /// <summary>Says why the work ended. An interruption was the user's wish, so it is not called an error.</summary>
    public void Error(string message, Exception? error = null)
    {
        if (error is OperationCanceledException)
            Write(Severity.Information, "", message, error);
        else
            Write(Severity.Error, "error: ", message, error);
    }

    /// <summary>Does work while its progress is shown: redrawn on a screen, or as a line every few seconds.</summary>
    public T WithProgress<T>(Func<ProgressTracker, T> work)
    {
        ProgressTracker tracker = new();
        using ManualResetEventSlim done = new();
        Thread display = new(() => ShowProgress(tracker, done)) { IsBackground = true };
        display.Start();
        try
        {
            return work(tracker);
        }
        finally
        {
            done.Set();
            display.Join();
        }
    }

    /// <summary>Does a step, and names it if it takes long. Files that it reads show their share.</summary>
    public T WithStage<T>(string stage, Func<ProgressTracker, T> work) => WithProgress(tracker =>
    {
        tracker.Begin(stage);
        InputFile.Watcher.Value = tracker.Follow;
        try
        {
            return work(tracker);
        }
        finally
        {
            InputFile.Watcher.Value = null;
        }
    });

    public void WithStage(string stage, Action work) => WithStage(stage, _ =>
    {
        work();
        return true;
    });

    public void Dispose() => _logger?.Dispose();

    private static bool IsEmptyOrLog(string path) =>
        new FileInfo(path).Length == 0
        || File.ReadLines(path).First().StartsWith("{\"Timestamp\"", StringComparison.Ordinal);

    private void ShowProgress(ProgressTracker tracker, ManualResetEventSlim done)
    {
        if (terminal.CanRedraw && !done.Wait(LiveDisplayDelay))
            LiveDisplay.Run(terminal, tracker, done, RedirectLines);
        int seconds = 1;
        while (!done.Wait(TimeSpan.FromSeconds(seconds)))
        {
            if (tracker.Lines() is { Length: > 0 } lines)
                Info(string.Join("; ", lines));
            seconds = Math.Min(seconds + 1, LongestProgressInterval);
        }
    }

    private void RedirectLines(Action<string>? print)
    {
        lock (_gate)
            _printAboveDisplay = print;
    }

    private void Write(Severity severity, string label, string text, Exception? error)
    {
        if (_file is null && _logger is null)
            Print(label + text);
        else
            WriteToSerilog(severity, label, text, error);
    }

    private void WriteToSerilog(Severity severity, string label, string text, Exception? error)
    {
        LogEventLevel level = severity == Severity.Error ? LogEventLevel.Error : LogEventLevel.Information;
        Logger.Write(level, error, label + "{Text:l}", text);
    }

    private void Print(string line)
    {
        lock (_gate)
        {
            Action<string> print = _printAboveDisplay ?? terminal.Error.WriteLine;
            print(Terminal.EscapeControls(line));
        }
    }

    private Logger CreateLogger()
    {
        LoggerConfiguration configuration = new LoggerConfiguration().WriteTo.Sink(new ScreenSink(Print));
        if (_file is not null)
            configuration.WriteTo.File(new JsonFormatter(renderMessage: true), _file, shared: true);
        return configuration.CreateLogger();
    }

    /// <summary>
    /// Shows the tool's own lines and its actors'. Akka's and the host's go only to the file: a lost worker makes them
    /// loud.
    /// </summary>
    private sealed class ScreenSink(Action<string> print) : ILogEventSink
    {
        private readonly MessageTemplateTextFormatter _formatter = new("{Message:l}", CultureInfo.InvariantCulture);

        public void Emit(LogEvent logEvent)
        {
            LogEventPropertyValue? context = logEvent.Properties.GetValueOrDefault(Constants.SourceContextPropertyName);
            bool isForeign = context is ScalarValue { Value: string source }
                && !source.StartsWith(nameof(DdrocSwarm), StringComparison.Ordinal);
            if (isForeign)
                return;
            using StringWriter line = new();
            _formatter.Format(logEvent, line);
            print((logEvent.Level == LogEventLevel.Warning ? "warning: " : "") + line);
        }
    }
}
