using System.Text;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Benchmarks;

/// <summary>Times <c>ddroc map</c> on large floor plans, beside the same kind of floor at a quarter the area.</summary>
internal static class Floors
{
    private const int Side = 2000;
    private const int Pairs = 3;

    // Specks are the worst case, since each splits a line of sight and bends a path.
    private const double SpeckShare = 0.002;

    public static void Run(Bench bench)
    {
        Measure(bench, "offices", IsOfficeFloor);
        Measure(bench, "speckled hall", (x, y) => new RandomStream(1, x, y).NextDouble() >= SpeckShare);
    }

    public static string WriteOffices(Bench bench, int side) => Write(bench, side, IsOfficeFloor);

    private static void Measure(Bench bench, string name, Func<int, int, bool> isFree)
    {
        string large = Write(bench, Side, isFree);
        string small = Write(bench, Side / 2, isFree);
        (ProcessResult Large, ProcessResult Small)[] runs =
            [.. Enumerable.Range(0, Pairs).Select(_ => (bench.Ddroc("map", large), bench.Ddroc("map", small)))];
        Sample seconds = new(runs.Select(pair => pair.Large.Seconds));
        Sample growth = new(runs.Select(pair => pair.Large.Seconds / pair.Small.Seconds));
        double megabytes = runs.Max(pair => pair.Large.Megabytes);
        Console.WriteLine($"{name}, {runs[0].Large.Line("floor")}: {seconds} s, {megabytes:F0} MB; "
            + $"{growth} times as long as a quarter of it");
    }

    // Rows of rooms of 6 by 5 m, each with a desk and a door on a corridor of 2 m, and a corridor down each side.
    private static bool IsOfficeFloor(int x, int y)
    {
        int across = x % 120;
        int fromCorridor = Math.Abs(y % 240 - 120) - 20;
        bool isCorridor = fromCorridor < 0 || x % 960 < 40;
        bool isWall = across < 3 || fromCorridor is < 3 or > 97;
        bool isDoor = fromCorridor < 3 && across is >= 60 and < 78;
        bool isDesk = across is >= 50 and < 80 && fromCorridor is >= 40 and < 56;
        return isCorridor || isDoor || !(isWall || isDesk);
    }

    private static string Write(Bench bench, int side, Func<int, int, bool> isFree)
    {
        byte[] shades = new byte[side * side];
        for (int pixel = 0; pixel < shades.Length; pixel++)
            shades[pixel] = isFree(pixel % side, pixel / side) ? (byte)254 : (byte)0;
        byte[] header = Encoding.ASCII.GetBytes($"P5 {side} {side} 255\n");
        File.WriteAllBytes(bench.Scratch($"floor-{side}.pgm"), [.. header, .. shades]);
        string yaml = bench.Scratch($"floor-{side}.yaml");
        File.WriteAllText(yaml, $"""
            image: floor-{side}.pgm
            resolution: 0.05
            origin: [0, 0, 0]
            negate: 0
            occupied_thresh: 0.65
            free_thresh: 0.196
            """);
        return yaml;
    }
}
