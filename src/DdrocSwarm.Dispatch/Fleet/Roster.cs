using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>Which vehicles are at work, which part of a plan each has, and how far a spaced team may go.</summary>
internal sealed class Roster
{
    private readonly DispatchSetup _setup;
    private readonly VehicleReport[] _reports;
    private readonly Assignment[] _assignments;

    public Roster(DispatchSetup setup)
    {
        _setup = setup;
        _assignments = [.. Assignment.AllOf(setup.Plan.Patrols, setup.Map)];
        _reports = [.. _assignments.Select((assignment, robot) => new VehicleReport(robot, Unseen(robot), assignment))];

        VehicleStatus Unseen(int robot) =>
            new(setup.Options.Vehicles[robot], VehicleCondition.Waiting, null, null, Moves: 0, Charge: null);
    }

    public IReadOnlyList<VehicleReport> Reports => _reports;

    public IReadOnlyList<Assignment> Assignments => _assignments;

    public int[] Available => [.. _reports.Where(report => report.IsAvailable).Select(report => report.Robot)];

    /// <summary>Whether some have made their moves, and none of the others can be expected to.</summary>
    public bool HasFinished => _reports.Any(IsStopped) && _reports.All(report => IsStopped(report) || report.IsLost);

    public void Update(VehicleReport report) => _reports[report.Robot] = report;

    /// <summary>Gives each vehicle its own part of the plan, so the user's order decides who goes where.</summary>
    public void AssignAsPlanned() => Assignment.AllOf(_setup.Plan.Patrols, _setup.Map).CopyTo(_assignments);

    /// <summary>Shares the patrols of a smaller fleet out, the shortest journeys first.</summary>
    public void Assign(int[] robots, IReadOnlyList<Patrol> patrols)
    {
        List<Assignment> parts = Assignment.AllOf(patrols, _setup.Map);
        List<(double Time, int Robot, Assignment Part)> journeys = [];
        foreach (int robot in robots)
        {
            double[] times = ShortestPaths.From(_setup.Map, SiteOf(robot)).Times;
            foreach (Assignment part in parts)
                journeys.Add((part.Sites.Where(part.CanJoinAt).Min(site => times[site]), robot, part));
        }

        HashSet<int> freeRobots = [.. robots];
        HashSet<Assignment> freeParts = [.. parts];
        foreach ((_, int robot, Assignment part) in journeys.OrderBy(journey => journey.Time))
        {
            if (freeRobots.Contains(robot) && freeParts.Remove(part))
            {
                freeRobots.Remove(robot);
                _assignments[robot] = part;
            }
        }
    }

    /// <summary>
    /// For each loop of a spaced team, the time of the first stop that one of its robots has yet to reach. If no robot
    /// leaves a stop that is due later than that, none gets far ahead. Robots that keep time never wait, and the last
    /// one can always go on. No clock is involved, so this holds at any speed.
    /// </summary>
    public Dictionary<Patrol, double> Clearances()
    {
        Dictionary<Patrol, double> clearances = [];
        foreach ((VehicleReport report, Assignment assignment) in _reports.Zip(_assignments))
        {
            if (assignment.Start is not { } start || !report.IsAvailable || IsStopped(report))
                continue;
            double due = report.Assignment == assignment ? report.NextDue ?? start.Time : start.Time;
            clearances[assignment.Patrol] = Math.Min(due, clearances.GetValueOrDefault(assignment.Patrol, due));
        }
        return clearances;
    }

    private static bool IsStopped(VehicleReport report) => report.Status.Condition == VehicleCondition.Stopped;

    private int SiteOf(int robot)
    {
        VehicleStatus status = _reports[robot].Status;
        string? name = status.Destination ?? status.Site;
        return name is null ? _assignments[robot].Patrol.States[0] : _setup.SiteByName[name];
    }
}
