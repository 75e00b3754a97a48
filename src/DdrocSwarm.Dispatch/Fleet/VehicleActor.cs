using Akka.Actor;

namespace DdrocSwarm.Dispatch;

/// <summary>Runs one <see cref="VehicleController"/>, and reports to the fleet whenever something changes.</summary>
internal sealed class VehicleActor : UntypedActor, IVehicleOutput
{
    private readonly DispatchSetup _setup;
    private readonly int _robot;
    private readonly Action<OutgoingMessage> _publish;
    private readonly VehicleController _controller;
    private VehicleReport? _reported;

    public VehicleActor(
        DispatchSetup setup, int robot, Assignment assignment, Odometer odometer, Action<OutgoingMessage> publish)
    {
        _setup = setup;
        _robot = robot;
        _publish = publish;
        _controller = new VehicleController(setup, robot, assignment, odometer, this, setup.Now);
    }

    public void Publish(OutgoingMessage message) => _publish(message);

    public void Record(Visit visit) => Context.Parent.Tell(visit);

    public void Note(string text) => Context.Parent.Tell(new Note(text));

    protected override void PostRestart(Exception reason) => Context.Parent.Tell(new VehicleRestarted(_robot, reason));

    protected override void OnReceive(object message)
    {
        double now = _setup.Now;
        switch (message)
        {
            case VehicleState state:
                _controller.OnState(state, now);
                break;
            case ConnectionState connection:
                _controller.OnConnection(connection);
                break;
            case BrokerChanged broker:
                _controller.OnBroker(broker.IsConnected);
                break;
            case Assignment assignment:
                _controller.Route.Assign(assignment);
                break;
            case Clearance clearance:
                _controller.Route.ClearedUntil = clearance.Until;
                break;
            case StopReleasing:
                _controller.StopReleasing();
                break;
        }

        VehicleReport report = _controller.Advance(now);
        if (report != _reported)
            Context.Parent.Tell(report);
        _reported = report;
    }
}
