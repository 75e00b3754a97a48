using System.Numerics;
using static DdrocSwarm.Formats.RmfFields;

namespace DdrocSwarm.Formats;

/// <summary>
/// Brings the levels of a building into one frame. Points are complex numbers, so that a level's transform, a turn, a
/// scale and a shift, is <c>factor * point + shift</c>.
/// </summary>
internal sealed class RmfFrames
{
    private const string InPixels = "reference_image";

    private readonly YamlField _levels;
    private readonly ICollection<string> _notes;
    private readonly string _system;
    private readonly Dictionary<string, (Complex Factor, Complex Shift)> _transforms = [];

    public RmfFrames(YamlField root, ICollection<string> notes)
    {
        _levels = root["levels"];
        _notes = notes;
        _system = root.Optional("coordinate_system")?.String() ?? InPixels;
        if (_system is not (InPixels or "cartesian_meters" or "wgs84"))
        {
            throw root["coordinate_system"].Error(
                $"The coordinate system {Spelling.Quote(_system)} is not read.",
                "Give the navigation graph that building_map_generator makes of the building.");
        }
        string? named = root.Optional("reference_level_name")?.String();
        string first = _levels.Members().Select(level => level.Key).FirstOrDefault("");
        ReferenceLevel = string.IsNullOrEmpty(named) ? first : named;
    }

    public bool Geographic => _system == "wgs84";

    /// <summary>The level whose measurements give the scale, and whose drawing gives the origin.</summary>
    public string ReferenceLevel { get; }

    public Complex Place(string level, YamlField x, YamlField y)
    {
        if (_system != InPixels)
            return new Complex(x.Number(), y.Number());
        (Complex factor, Complex shift) = Transform(level);
        return factor * Pixel(x, y) + shift;
    }

    public double Rotation(string level) => _system == InPixels ? Transform(level).Factor.Phase : 0;

    // In a drawing y grows downwards.
    private static Complex Pixel(YamlField x, YamlField y) => new(x.Number(), -y.Number());

    private static Complex Mean(IEnumerable<Complex> points) => points.Aggregate(Complex.Add) / points.Count();

    // The mean, over the level's measurements, of the metres that a pixel spans.
    private static double MeasuredScale(YamlField level)
    {
        List<YamlField> vertices = ItemsOf(level, "vertices");
        List<YamlField> measurements = ItemsOf(level, "measurements");
        if (measurements.Count > 0)
            return measurements.Average(Scale);
        throw level.Error(
            $"The level {Spelling.Quote(level.Key)} has no measurement, so its pixels have no scale.",
            "Add a measurement in the traffic editor.");

        double Scale(YamlField measurement)
        {
            double pixels = (End(measurement[0]) - End(measurement[1])).Magnitude;
            double scale = (Parameter(measurement, "distance")?.Number() ?? 0) / pixels;
            return scale > 0 && double.IsFinite(scale) ? scale : throw measurement.Error(
                "The measurement has no length.", "Give it two different ends and a distance above 0.");
        }

        Complex End(YamlField index)
        {
            YamlField vertex = vertices[VertexIndex(index, vertices.Count)];
            return Pixel(vertex[0], vertex[1]);
        }
    }

    private (Complex Factor, Complex Shift) Transform(string level)
    {
        if (!_transforms.ContainsKey(level))
            _transforms[level] = level == ReferenceLevel ? (MeasuredScale(_levels[level]), 0) : Align(level);
        return _transforms[level];
    }

    // The least-squares fit of the level's fiducials to those of the same names on the reference level.
    private (Complex Factor, Complex Shift) Align(string level)
    {
        ILookup<string, YamlField> reference =
            ItemsOf(_levels[ReferenceLevel], "fiducials").ToLookup(fiducial => fiducial[2].String());
        List<(Complex Own, Complex Target)> pairs = [];
        foreach (YamlField own in ItemsOf(_levels[level], "fiducials"))
        {
            foreach (YamlField target in reference[own[2].String()].Take(1))
                pairs.Add((Pixel(own[0], own[1]), Place(ReferenceLevel, target[0], target[1])));
        }
        if (pairs.DistinctBy(pair => pair.Own).Count() < 2)
        {
            _notes.Add($"The level {Spelling.Quote(level)} does not share two fiducials with "
                + $"{Spelling.Quote(ReferenceLevel)}, so it has its own scale and may not line up with it.");
            return (MeasuredScale(_levels[level]), 0);
        }
        Complex ownCentre = Mean(pairs.Select(pair => pair.Own));
        Complex targetCentre = Mean(pairs.Select(pair => pair.Target));
        Complex covariance = 0;
        Complex variance = 0;
        foreach ((Complex own, Complex target) in pairs)
        {
            covariance += (target - targetCentre) * Complex.Conjugate(own - ownCentre);
            variance += (own - ownCentre) * Complex.Conjugate(own - ownCentre);
        }
        Complex factor = covariance / variance;
        return (factor, targetCentre - factor * ownCentre);
    }
}
