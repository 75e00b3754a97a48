using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Chooses a robot's steps while it patrols. Its controller takes over for trips to a dock.</summary>
internal interface IPilot
{
    /// <summary>Whether the robot must first drive to where <see cref="Rejoin"/> says.</summary>
    bool IsOutOfPlace { get; }

    /// <summary>How the robot stands to its timetable once it has chosen a step, if it keeps one.</summary>
    TimetableLag? Lag { get; }

    void Hear(RadioMessage message);

    /// <summary>The robot has ended a move, whoever chose it.</summary>
    void Visit(int site, double time);

    Step NextStep(int site, double time);

    /// <summary>The site at which to take up the patrol, after new orders or a step that was not made.</summary>
    /// <param name="time">The time now.</param>
    /// <param name="ways">The ways from where the robot stands.</param>
    int Rejoin(double time, ShortestPaths ways);
}
