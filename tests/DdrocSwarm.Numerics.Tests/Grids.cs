namespace DdrocSwarm.Numerics.Tests;

/// <summary>Square grids, numbered row by row.</summary>
internal static class Grids
{
    public static (int Row, int Column)[] Edges(int side) =>
    [
        .. Enumerable.Range(0, side * side).Where(node => node % side < side - 1).Select(node => (node, node + 1)),
        .. Enumerable.Range(0, side * (side - 1)).Select(node => (node, node + side)),
    ];

    /// <summary>An entry of (L + shift·I)^−power, from the Laplacian's eigenvectors, which are cosines.</summary>
    public static double InversePower(int side, double shift, int power, int row, int column)
    {
        double sum = 0;
        for (int across = 0; across < side; across++)
        {
            for (int down = 0; down < side; down++)
            {
                double vectors = Mode(across, row % side) * Mode(down, row / side)
                    * Mode(across, column % side) * Mode(down, column / side);
                sum += vectors / Math.Pow(shift + Eigenvalue(across) + Eigenvalue(down), power);
            }
        }
        return sum;

        double Eigenvalue(int k) => 2 - 2 * Math.Cos(Math.PI * k / side);

        double Mode(int k, int at) =>
            Math.Sqrt((k == 0 ? 1.0 : 2.0) / side) * Math.Cos(Math.PI * k * (at + 0.5) / side);
    }
}
