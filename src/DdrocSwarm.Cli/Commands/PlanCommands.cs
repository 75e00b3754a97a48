using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The commands that make a plan. They start no actors, so they start quickly.</summary>
internal static class PlanCommands
{
    public static ExitCode Plan(Session session)
    {
        Scenario scenario = session.OpenScenario();
        Problem problem = Single(session, scenario);
        OutputFolder folder = new(scenario);
        return Deliver(session, scenario, problem, folder, Made(session, problem, folder, progress => Planner.Solve(problem.Map, problem.Options, progress, session.Cancellation)));
    }

    public static ExitCode Evaluate(Session session)
    {
        Scenario scenario = session.OpenScenario();
        if (scenario.Chain is null)
            throw new InputException("There is no chain to evaluate.", "Give a transition matrix with --chain FILE.");
        Problem problem = Single(session, scenario);
        Func<IProgress<PlanProgress>, Plan> evaluate = Evaluation(session, problem, scenario.Chain);
        OutputFolder folder = new(scenario);
        return Deliver(session, scenario, problem, folder, Made(session, problem, folder, evaluate));
    }

    /// <summary>Reads a chain now, and returns the work of making its plan.</summary>
    public static Func<IProgress<PlanProgress>, Plan> Evaluation(Session session, Problem problem, string chain)
    {
        List<string> notes = [];
        SiteMap map = problem.Map.Separated(notes);
        Patrol patrol = ChainFile.Read(chain, map, problem.Options.Stay, notes, problem.Removed);
        return progress =>
        {
            Plan plan = Planner.Evaluate(map, patrol, problem.Options, progress, session.Cancellation);
            return plan with { Notes = [.. notes, .. plan.Notes] };
        };
    }

    /// <summary>The problem of a scenario that has one value for each option.</summary>
    public static Problem Single(Session session, Scenario scenario)
    {
        Problem problem = session.Read(scenario);
        return problem.Several is [var axis, ..] && axis.ToString().ToLowerInvariant() is var name
            ? throw new InputException($"There are several values for {name}, and a plan needs one.", "Give one, or compare them with 'ddroc sweep'.", scenario.PlaceOf(name))
            : problem;
    }

    /// <summary>Plans with progress on show. If that is interrupted, the best plan so far is written.</summary>
    public static Plan Made(Session session, Problem problem, OutputFolder folder, Func<IProgress<PlanProgress>, Plan> make)
    {
        try
        {
            Plan plan = session.Journal.Showing(meter => make(meter));
            session.Journal.Notes(plan.Notes);
            return plan with { Notes = [.. problem.Notes, .. plan.Notes] };
        }
        catch (PlanInterruptedException interruption) when (interruption.SoFar is { } soFar)
        {
            folder.Write(soFar with { Notes = [.. problem.Notes, .. soFar.Notes, "Planning was interrupted, and this is the best plan it had."] }, finished: false);
            folder.Announce(session.Journal);
            throw;
        }
    }

    public static ExitCode Deliver(Session session, Scenario scenario, Problem problem, OutputFolder folder, Plan plan)
    {
        folder.Write(plan, finished: plan.Status != PlanStatus.Stopped);
        session.Print(scenario, terminal => PlanSummary.Print(terminal, scenario.Name ?? scenario.InputName, plan), () => PlanFile.ToBytes(plan));
        folder.Announce(session.Journal);
        if (plan.Status != PlanStatus.Stopped)
            return ExitCode.Done;
        session.Journal.Fail(Text.Of($"The solver could not close the gap to {problem.Options.Gap:0.#e+0}. The plan's delays and bounds still hold; ask for a wider --gap to accept it."), null);
        return ExitCode.Unfinished;
    }
}
