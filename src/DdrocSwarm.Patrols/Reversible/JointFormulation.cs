using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The flows of several zones as one problem: the variables of all zones, then the slacks of all.</summary>
internal sealed class JointFormulation
{
    private readonly FlowFormulation[] _zones;

    // For each zone, where each of its own columns lies in the whole.
    private readonly int[][] _columns;

    public JointFormulation(FlowFormulation[] zones)
    {
        _zones = zones;
        _columns = PlaceColumns(zones);
        List<(int, int, double)> entries = [];
        List<double> right = [];
        foreach ((FlowFormulation zone, int[] columns) in zones.Zip(_columns))
        {
            foreach ((int row, int column, double value) in zone.Polytope.A.Entries())
                entries.Add((right.Count + row, columns[column], value));
            right.AddRange(zone.Polytope.B);
        }
        double[] upperBounds = Join(zone => zone.Polytope.UpperBounds);
        Polytope = new Polytope(new SparseMatrix(right.Count, upperBounds.Length, entries), [.. right], upperBounds);
    }

    public Polytope Polytope { get; }

    public double[] Start(CancellationToken cancellation) => Join(zone => zone.Start(cancellation));

    /// <summary>One zone's patrol, on the zone's own numbering of its sites.</summary>
    public Patrol ToPatrol(int zone, double[] x) => _zones[zone].ToPatrol([.. _columns[zone].Select(j => x[j])]);

    private static int[][] PlaceColumns(FlowFormulation[] zones)
    {
        int[][] columns = new int[zones.Length][];
        int nextVariable = 0;
        int nextSlack = zones.Sum(zone => zone.Variables.Length);
        foreach ((int z, FlowFormulation zone) in zones.Index())
        {
            int variables = zone.Variables.Length;
            int slacks = zone.Polytope.A.Columns - variables;
            columns[z] = [.. Enumerable.Range(nextVariable, variables), .. Enumerable.Range(nextSlack, slacks)];
            nextVariable += variables;
            nextSlack += slacks;
        }
        return columns;
    }

    private double[] Join(Func<FlowFormulation, double[]> valuesOf)
    {
        double[] joined = new double[_columns.Sum(columns => columns.Length)];
        foreach ((FlowFormulation zone, int[] columns) in _zones.Zip(_columns))
        {
            foreach ((int j, double value) in valuesOf(zone).Index())
                joined[columns[j]] = value;
        }
        return joined;
    }
}
