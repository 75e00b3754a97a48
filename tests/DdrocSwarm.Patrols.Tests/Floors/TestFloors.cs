using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols.Tests;

/// <summary>Generated floor plans of 0.1 m cells. A shape says whether a column and a row are free.</summary>
internal static class TestFloors
{
    public const double Resolution = 0.1;

    public static OccupancyGrid Named(string name) => name switch
    {
        "offices" => Of(160, 100, Offices),
        "rotated" => Of(190, 170, Rotated(Offices)),
        "ragged" => Of(190, 170, Ragged(Rotated(Offices))),
        "speckled" => Of(160, 100, Speckled(Offices, 0.003, seed: 1)),
        _ => Of(150, 150, Cave),
    };

    public static OccupancyGrid Of(int width, int height, Func<double, double, bool> isFree, GridFrame? frame = null)
    {
        OccupancyGrid grid = new(width, height, frame ?? new GridFrame(new Position(0, 0), Resolution));
        for (int row = 0; row < height; row++)
        {
            for (int column = 0; column < width; column++)
                grid.Row(row)[column] = isFree(column, row) ? Occupancy.Free : Occupancy.Occupied;
        }
        return grid;
    }

    public static Func<double, double, bool> Speckled(Func<double, double, bool> shape, double share, int seed) =>
        (x, y) => shape(x, y) && new RandomStream(seed, (long)x, (long)y).NextDouble() >= share;

    // Two rows of rooms, with doors of 0.9 m on a corridor between them.
    private static bool Offices(double x, double y)
    {
        bool isInside = x is >= 0 and < 160 && y is >= 0 and < 100;
        bool isCorridor = y is >= 42 and < 58;
        bool isCorridorWall = !isCorridor && y is >= 40 and < 60;
        bool isDoor = x % 40 is >= 8 and < 17;
        bool isPartition = !isCorridor && x % 40 >= 38;
        bool isDesk = x % 40 is >= 18 and < 28 && y % 60 is >= 14 and < 22;
        return isInside && !isPartition && !isDesk && (!isCorridorWall || isDoor);
    }

    private static bool Cave(double x, double y) =>
        Math.Sin(x / 9 + Math.Sin(y / 17)) + Math.Sin(y / 8 + 2 * Math.Sin(x / 23)) > -0.7;

    private static Func<double, double, bool> Rotated(Func<double, double, bool> shape)
    {
        (double sin, double cos) = Math.SinCos(0.47);
        return (x, y) => shape(cos * (x - 46) + sin * y, cos * y - sin * (x - 46));
    }

    private static Func<double, double, bool> Ragged(Func<double, double, bool> shape) => (x, y) =>
    {
        RandomStream random = new(2, (long)x, (long)y);
        return shape(x + 1.5 * (random.NextDouble() - 0.5), y + 1.5 * (random.NextDouble() - 0.5));
    };
}
