using System.Text;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>What one command was asked to do, and where it writes.</summary>
internal sealed record CommandContext(
    CommandRequest Request, Terminal Terminal, ToolLog Log, CancellationToken Cancellation)
{
    /// <summary>The workers that take planning tasks; null where all planning is done on this machine.</summary>
    public ITaskRunner? Workers { get; init; }

    public ITaskRunner Tasks => Workers ?? LocalTaskRunner.Instance;

    /// <summary>The scenario or map that was named, or else the built-in one, with the options given.</summary>
    public Scenario OpenScenario() => ApplyOptions(Request.Input is { } path
        ? Log.WithStage("reading the input", _ => ScenarioFile.Open(path))
        : ScenarioFile.BuiltIn);

    public Plan ReadPlan() => Log.WithStage("reading the plan", _ => PlanFile.Read(Request.Input!));

    /// <summary>The command line's options alone.</summary>
    public Scenario ScenarioFromOptions(params string[] ignored) =>
        ApplyOptions(new Scenario { Source = Request.Input }, ignored);

    /// <summary>Reads a scenario's files, and tells the user what was assumed.</summary>
    public Problem ReadProblem(Scenario scenario)
    {
        Problem problem = Log.WithStage("reading the map", tracker => Problem.From(scenario, tracker));
        Log.Notes(problem.Notes);
        return problem;
    }

    /// <summary>Plans while its progress is shown, with the number of any workers.</summary>
    public T WithPlanningProgress<T>(Func<ProgressTracker, T> work) => Log.WithProgress(tracker =>
    {
        tracker.Begin("planning");
        if (Workers is not null)
            tracker.CountWorkers = () => (Workers as ClusterTaskRunner)?.Workers;
        return work(tracker);
    });

    /// <summary>Prints a result for people, or with --json for machines.</summary>
    public void Print(Scenario scenario, Action<Terminal> text, Func<byte[]> json)
    {
        if (scenario.Json == true)
            Terminal.Out.Write(Encoding.UTF8.GetString(json()));
        else
            text(Terminal);
        Terminal.Out.Flush();
    }

    private Scenario ApplyOptions(Scenario scenario, params string[] ignored)
    {
        // The kind of ball decides whether a radius and a history exclude each other, so it goes first.
        foreach ((string name, string text) in Request.Options.OrderBy(option => option.Name != "ball"))
        {
            if (!ignored.Contains(name))
                scenario = scenario.With(name, text);
        }
        if (scenario.LogFile is { } path)
            Log.AddFile(path);
        return scenario;
    }
}
