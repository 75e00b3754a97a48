using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Makes strikes at a point that the robots reach too seldom: it puts every robot of the patrol there, and draws their
/// moves as their agents would. A chain's future does not depend on how it got to a state, so this is the same as
/// waiting for them.
/// </summary>
internal sealed class StrikeStager(StrikePoint point, WorldSetup setup)
{
    private readonly MoveSampler _sampler = setup.Samplers[point.Phase][point.Patrol];
    private readonly StateLabels _labels = setup.Labels;
    private readonly RobotConditions _conditions = setup.Conditions;

    public StrikeTally Run(long strikes, RandomStream random)
    {
        long met = 0;
        for (long strike = 0; strike < strikes; strike++)
        {
            if (AnyRobotMeetsHim(ref random))
                met++;
        }
        return new StrikeTally(Watched: 0, strikes, met);
    }

    private bool AnyRobotMeetsHim(ref RandomStream random)
    {
        for (int robot = 0; robot < _sampler.Patrol.Robots; robot++)
        {
            if (MeetsHim(ref random))
                return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MeetsHim(ref RandomStream random)
    {
        double limit = point.TimeLimit;
        (int row, double elapsed) = FirstMove(ref random);
        while (elapsed <= limit)
        {
            bool isThere = _labels.SiteOf(_sampler.LabelAt(row)) == point.Site;
            if (isThere && _conditions.DrawDetection(point.Site, ref random))
                return true;
            (row, double taken) = _sampler.Next(row, ref random);
            elapsed += taken;
        }
        return false;
    }

    private (int Row, double Time) FirstMove(ref RandomStream random)
    {
        if (point.Move is not { } index)
            return _sampler.Next(MoveSampler.RowOf(point.State), ref random);
        Move move = _sampler.Patrol.Moves[index];
        return (MoveSampler.RowOf(move.To), move.Time);
    }
}
