using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>
/// What each shade of grey means, by a map file's <c>mode</c>, <c>negate</c> and thresholds. It follows Nav2's map
/// server. A shade that the server would give a cost between free and occupied counts as unknown.
/// </summary>
internal sealed class OccupancyRule
{
    private const byte RawFree = 0;
    private const byte RawOccupied = 100;

    // In scale mode the server rounds to whole percent.
    private const float HalfPercent = 0.005f;

    private readonly Occupancy[] _byShade = new Occupancy[256];
    private readonly bool _ignoresAlpha;

    public OccupancyRule(YamlField root)
    {
        Mode mode = ReadMode(root);
        bool negate = root["negate"].Flag();
        float free = ReadThreshold(root["free_thresh"]);
        float occupied = ReadThreshold(root["occupied_thresh"]);
        if (mode != Mode.Raw && free > occupied)
            throw root["free_thresh"].Error("'free_thresh' is above 'occupied_thresh'.", "Swap them.");

        _ignoresAlpha = mode == Mode.Raw;
        float rounding = mode == Mode.Scale ? HalfPercent * (occupied - free) : 0;
        for (int shade = 0; shade < _byShade.Length; shade++)
        {
            // Single precision, as in the server, decides a shade that lies right on a threshold.
            float darkness = negate ? shade / 255f : 1 - shade / 255f;
            bool isFree = mode == Mode.Raw ? shade == RawFree : darkness <= free + rounding;
            bool isOccupied = mode == Mode.Raw ? shade == RawOccupied : darkness >= occupied - rounding;
            if (isFree)
                _byShade[shade] = Occupancy.Free;
            else if (isOccupied)
                _byShade[shade] = Occupancy.Occupied;
        }
    }

    private enum Mode
    {
        Trinary,
        Scale,
        Raw,
    }

    public Occupancy Of(byte shade, bool isOpaque) => isOpaque || _ignoresAlpha ? _byShade[shade] : Occupancy.Unknown;

    private static Mode ReadMode(YamlField root) => root.Optional("mode")?.String().ToUpperInvariant() switch
    {
        null or "TRINARY" => Mode.Trinary,
        "SCALE" => Mode.Scale,
        "RAW" => Mode.Raw,
        _ => throw root["mode"].Expected("trinary, scale or raw"),
    };

    private static float ReadThreshold(YamlField field) =>
        field.Number() is >= 0 and <= 1 ? (float)field.Number() : throw field.Expected("a number from 0 to 1");
}
