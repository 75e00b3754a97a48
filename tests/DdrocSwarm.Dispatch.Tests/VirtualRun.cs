using System.Text;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch.Tests;

/// <summary>Controllers and mock vehicles in virtual time, over a network that can lose, repeat and delay.</summary>
internal sealed class VirtualRun : IVehicleOutput
{
    private const double TickSeconds = 0.25;

    private readonly PriorityQueue<(string Topic, string Json), (double, long)> _inFlight = new();
    private readonly DispatchSetup _setup;
    private RandomStream _random = new(1);
    private long _sent;

    public VirtualRun(Plan plan, DispatchOptions options, params (string Node, double X, double Y)[] starts)
    {
        string[] names = [.. starts.Select((_, serial) => $"test/{serial}")];
        _setup = new DispatchSetup(plan, options with { Vehicles = names });
        Vehicles = [.. starts.Select((at, serial) => new MockVehicle($"{serial}", at.Node, at.X, at.Y, Send))];
        RestartDispatcher();
    }

    public MockVehicle[] Vehicles { get; }
    public VehicleController[] Controllers { get; private set; }
    public Roster Roster { get; private set; }
    public double Now { get; private set; }

    /// <summary>The chance that a message is lost, and also that it comes a second time, up to 3 s late.</summary>
    public double Noise { get; set; }

    public List<Visit> Visits { get; } = [];
    public List<string> Notes { get; } = [];
    public List<string> Orders { get; } = [];
    public MockVehicle Vehicle => Vehicles[0];
    public VehicleReport Report => Roster.Reports[0];
    public VehicleCondition Condition => Report.Status.Condition;
    public string[] VisitedSites => [.. Visits.Select(visit => _setup.Map.Sites[visit.Site])];

    public void RestartDispatcher()
    {
        Roster = new Roster(_setup);
        Controllers = [.. Roster.Assignments.Select(
            (assignment, robot) => new VehicleController(_setup, robot, assignment, new Odometer(robot), this, Now))];
    }

    public void For(double seconds)
    {
        for (double end = Now + seconds; Now < end;)
            Tick();
    }

    public void Until(Func<bool> isDone)
    {
        for (double deadline = Now + 100_000; !isDone(); Tick())
            Assert.True(Now < deadline, $"It never came to pass. The vehicle is {Condition}: {Notes.LastOrDefault()}");
    }

    /// <summary>Demands that the first vehicle patrols on, and that no vehicle was ever misled.</summary>
    public void AssertHealed()
    {
        int moves = Vehicle.Driven.Count;
        Until(() => Vehicle.Driven.Count >= moves + 10 && Condition == VehicleCondition.Patrolling);
        Assert.All(Vehicles, vehicle => Assert.Empty(vehicle.Violations));
        Plans.AssertOnLinks(Vehicles.SelectMany(vehicle => vehicle.Driven));
    }

    public void Publish(OutgoingMessage message)
    {
        string json = Encoding.UTF8.GetString(message.Payload);
        if (message.Topic.EndsWith("/order", StringComparison.Ordinal))
            Orders.Add(json);
        Send(message.Topic, json);
    }

    public void Record(Visit visit) => Visits.Add(visit);

    public void Note(string text) => Notes.Add(text);

    private void Send(string topic, string json)
    {
        if (_random.NextDouble() < Noise)
            return;
        _inFlight.Enqueue((topic, json), (Now, _sent++));
        if (_random.NextDouble() < Noise)
            _inFlight.Enqueue((topic, json), (Now + 3 * _random.NextDouble(), _sent++));
    }

    private void Tick()
    {
        Now += TickSeconds;
        Array.ForEach(Vehicles, vehicle => vehicle.Advance(TickSeconds));
        while (_inFlight.TryPeek(out _, out (double Time, long) due) && due.Time <= Now)
            Deliver(_inFlight.Dequeue());
        foreach ((Assignment assignment, VehicleController controller) in Roster.Assignments.Zip(Controllers))
        {
            if (Roster.Clearances().TryGetValue(assignment.Patrol, out double until))
                controller.Route.ClearedUntil = until;
            Roster.Update(controller.Advance(Now));
        }
    }

    private void Deliver((string Topic, string Json) message)
    {
        string[] levels = message.Topic.Split('/');
        int robot = int.Parse(levels[^2], provider: null);
        if (levels[^1] == "state")
            Controllers[robot].OnState(MessageReader.State(Encoding.UTF8.GetBytes(message.Json)), Now);
        else
            Vehicles[robot].Receive(message.Topic, message.Json);
    }
}
