namespace DdrocSwarm.Patrols;

/// <summary>
/// The augmented Lagrangian's term for a limit on the risk, in units of the logarithm of the delay. Its slope is capped
/// at the rate at which <see cref="CatchScore"/> trades the two, so a target out of reach acts as the greatest chance.
/// </summary>
/// <param name="Limit">The greatest risk that meets the target.</param>
/// <param name="Multiplier">The slope at the limit.</param>
/// <param name="Stiffness">How fast the slope grows with the risk.</param>
internal readonly record struct RiskPenalty(double Limit, double Multiplier, double Stiffness)
{
    public const double MostSlope = 1 / CatchScore.DelayWeight;

    public double Slope(double risk) => Math.Clamp(Multiplier + Stiffness * (risk - Limit), 0, MostSlope);

    /// <summary>The integral of the slope from the limit.</summary>
    public double Value(double risk)
    {
        double slope = Slope(risk);
        double change = slope - Multiplier;
        return slope * (risk - Limit) - (change == 0 ? 0 : change * change / (2 * Stiffness));
    }
}
