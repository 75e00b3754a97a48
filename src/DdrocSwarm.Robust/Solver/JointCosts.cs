namespace DdrocSwarm.Robust;

/// <summary>Independent models side by side: their outcomes and their variables follow one another.</summary>
internal abstract class JointCosts<TPart> : ICostModel where TPart : ICostModel
{
    protected JointCosts(IReadOnlyList<TPart> parts)
    {
        List<(TPart, Range, Range)> placed = [];
        foreach (TPart part in parts)
        {
            placed.Add((part, Outcomes..(Outcomes + part.Outcomes), Variables..(Variables + part.Variables)));
            Outcomes += part.Outcomes;
            Variables += part.Variables;
        }
        Parts = placed;
    }

    public int Outcomes { get; }

    public int Variables { get; }

    protected IReadOnlyList<(TPart Model, Range Outcomes, Range Variables)> Parts { get; }

    public double[]? MoveTo(ReadOnlySpan<double> x)
    {
        List<double> costs = new(Outcomes);
        foreach ((TPart part, _, Range variables) in Parts)
        {
            if (part.MoveTo(x[variables]) is not { } own)
                return null;
            costs.AddRange(own);
        }
        return [.. costs];
    }

    public double[] Gradient(ReadOnlySpan<double> weights)
    {
        double[] gradient = new double[Variables];
        foreach ((TPart part, Range outcomes, Range variables) in Parts)
            part.Gradient(weights[outcomes]).CopyTo(gradient.AsSpan(variables));
        return gradient;
    }

    public double[] DirectionalDerivatives(ReadOnlySpan<double> direction)
    {
        double[] slopes = new double[Outcomes];
        foreach ((TPart part, Range outcomes, Range variables) in Parts)
            part.DirectionalDerivatives(direction[variables]).CopyTo(slopes.AsSpan(outcomes));
        return slopes;
    }
}
