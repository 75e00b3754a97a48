using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Dispatch;

/// <summary>Supervises the vehicles' actors, shares the sites out among them, and records their visits.</summary>
internal sealed class FleetActor : UntypedActor, IWithTimers, IDisposable
{
    /// <summary>Ticks in a retry interval. They also end stays, which are so kept to a tenth of a second.</summary>
    private const int TicksPerRetry = 10;

    /// <summary>A vehicle's actor that crashes this often has a fault that a restart does not cure.</summary>
    private const int MaxRestarts = 10;

    private const int WaitsShown = 5;

    private readonly DispatchSetup _setup;
    private readonly VisitLog? _log;
    private readonly IProgress<DispatchProgress>? _progress;
    private readonly TaskCompletionSource<DispatchResult> _result;
    private readonly Roster _roster;
    private readonly SmallerFleets _smallerFleets;
    private readonly DelayMeter _delays;
    private readonly LinkMeter _links;
    private readonly NoteBook _notes = new();
    private readonly IActorRef[] _vehicles;
    private readonly double?[] _clearances;
    private readonly int[] _restarts;

    private int[] _atWork;
    private bool _needsAssigning;
    private bool _isStopping;
    private bool _wasCutOff;

    public FleetActor(
        DispatchSetup setup,
        BrokerConnection broker,
        VisitLog? log,
        IProgress<DispatchProgress>? progress,
        TaskCompletionSource<DispatchResult> result)
    {
        _setup = setup;
        _log = log;
        _progress = progress;
        _result = result;
        _roster = new Roster(setup);
        _atWork = _roster.Available;
        _delays = new DelayMeter(setup.Map.Count);
        _links = new LinkMeter(setup.Map);
        _clearances = new double?[setup.Plan.Robots];
        _restarts = new int[setup.Plan.Robots];
        IActorRef self = Self;
        _smallerFleets = new SmallerFleets(setup.Plan, new Simulator(Context.System), outcome => self.Tell(outcome));
        _vehicles = [.. _roster.Assignments.Select(Spawn)];

        IActorRef Spawn(Assignment assignment, int robot)
        {
            Odometer odometer = new(robot);
            Props props = Actors.Props(() => new VehicleActor(setup, robot, assignment, odometer, broker.Publish));
            return Context.ActorOf(props, Text.Of($"vehicle-{robot}"));
        }
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public void Dispose() => _smallerFleets.Dispose();

    protected override SupervisorStrategy SupervisorStrategy() => Actors.QuietSupervision(_ => Directive.Restart);

    protected override void PreStart()
    {
        foreach (string note in _setup.OpeningNotes())
            _notes.Add(note);
        ShowProgress();
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), _setup.Options.RetryInterval / TicksPerRetry);
    }

    protected override void PostStop()
    {
        Dispose();
        _result.TrySetException(new DispatchException("The actor system stopped while vehicles were being driven."));
    }

    protected override void OnReceive(object message)
    {
        if (_result.Task.IsCompleted)
            return;
        try
        {
            Handle(message);
        }
        catch (Exception error)
        {
            // A restart would forget the run. With nothing more released, the vehicles stop by themselves.
            _result.TrySetException(error);
            Context.Stop(Self);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case FromVehicle received:
                _vehicles[received.Robot].Tell(received.Content);
                break;
            case VehicleReport report:
                _roster.Update(report);
                SendClearances();
                break;
            case Visit visit:
                _log?.Append(visit);
                _delays.Add(visit.Site, visit.Time);
                _links.Add(visit.Drive);
                break;
            case Tick:
                OnTick(message);
                break;
            case BrokerChanged broker:
                OnBroker(broker);
                break;
            case StopReleasing:
                _isStopping = true;
                _notes.Add("Nothing more is released. The vehicles stop at their last released nodes.");
                TellAll(message);
                break;
            case Replanned outcome:
                _smallerFleets.Add(outcome);
                break;
            case VehicleRestarted restarted:
                OnRestarted(restarted.Robot, restarted.Cause);
                break;
            case MessageDropped dropped:
                _notes.Add(dropped);
                break;
            case Note note:
                _notes.Add(note.Text);
                break;
        }
    }

    private void OnTick(object tick)
    {
        TellAll(tick);
        if (!_isStopping)
            ShareOutSites();
        ShowProgress();
        if (_isStopping ? _roster.Reports.All(report => report.HasSettled) : _roster.HasFinished)
        {
            _result.TrySetResult(new DispatchResult(_setup.Plan, Statuses(), _delays, _links) { Notes = _notes.Kept });
            Context.Stop(Self);
        }
    }

    private void OnBroker(BrokerChanged broker)
    {
        if (!broker.IsConnected)
            _notes.Add("The broker is lost. Until it is back, the vehicles stop at their last released nodes.");
        else if (_wasCutOff)
            _notes.Add("The broker is back.");
        _wasCutOff = !broker.IsConnected;
        TellAll(broker);
    }

    private void OnRestarted(int robot, Exception cause)
    {
        string fault = $"An internal fault hit the control of {_setup.Options.Vehicles[robot]}: {cause.Message}";
        if (++_restarts[robot] >= MaxRestarts)
            throw new DispatchException($"{fault} Please report it, with the log that --log-file writes.", cause);
        _notes.Add($"{fault} It starts afresh.");
        // The vehicle has forgotten its part, and in a spaced team its place in the timetable.
        _needsAssigning = true;
        if (_isStopping)
            _vehicles[robot].Tell(new StopReleasing());
    }

    // While a smaller fleet is being planned for, the vehicles keep the patrols that they have.
    private void ShareOutSites()
    {
        int[] available = _roster.Available;
        _needsAssigning |= !available.SequenceEqual(_atWork);
        _atWork = available;
        if (!_needsAssigning || available.Length == 0 || !TryAssign(available))
            return;
        _needsAssigning = false;
        foreach (int robot in available)
            _vehicles[robot].Tell(_roster.Assignments[robot]);
        Array.Clear(_clearances);
        SendClearances();
    }

    private bool TryAssign(int[] robots)
    {
        string fleet = Spelling.Count(robots.Length, "vehicle");
        if (robots.Length == _vehicles.Length)
        {
            _roster.AssignAsPlanned();
            if (robots.Length > 1)
                _notes.Add($"All {fleet} follow the plan again.");
            return true;
        }
        switch (_smallerFleets.Find(robots.Length))
        {
            case { Patrols: { } patrols }:
                _roster.Assign(robots, patrols);
                _notes.Add($"The sites are shared out by a plan for {fleet}.");
                return true;
            case { Failure: var failure }:
                _roster.AssignAsPlanned();
                _notes.Add($"Some sites go unvisited, since there is no plan for {fleet}: {failure}");
                return true;
            default:
                return false;
        }
    }

    private void SendClearances()
    {
        if (_roster.Assignments[0].Start is null)
            return;
        Dictionary<Patrol, double> byLoop = _roster.Clearances();
        for (int robot = 0; robot < _vehicles.Length; robot++)
        {
            // One that still has an earlier assignment counts its time from another start.
            Assignment assignment = _roster.Assignments[robot];
            bool isInStep = _roster.Reports[robot].Assignment == assignment;
            if (isInStep && byLoop.TryGetValue(assignment.Patrol, out double until) && until != _clearances[robot])
            {
                _clearances[robot] = until;
                _vehicles[robot].Tell(new Clearance(until));
            }
        }
    }

    private void ShowProgress()
    {
        List<string> notes = _notes.TakeUnshown();
        if (_progress is null)
            return;
        double now = _setup.Now;
        IEnumerable<(string, TimeSpan)> waits = Enumerable.Range(0, _setup.Map.Count)
            .Where(_setup.Plan.Ball.CanOccur)
            .OrderByDescending(site => _delays.WaitAt(site, now))
            .Take(WaitsShown)
            .Select(site => (_setup.Map.Sites[site], TimeSpan.FromSeconds(_delays.WaitAt(site, now))));
        _progress.Report(new DispatchProgress(Statuses(), [.. waits], notes));
    }

    private VehicleStatus[] Statuses() => [.. _roster.Reports.Select(report => report.Status)];

    private void TellAll(object message)
    {
        foreach (IActorRef vehicle in _vehicles)
            vehicle.Tell(message);
    }
}
