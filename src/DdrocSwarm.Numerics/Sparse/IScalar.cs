namespace DdrocSwarm.Numerics;

/// <summary>
/// The arithmetic that a sparse factorisation needs, so that one source gives values, derivatives and Laplace
/// transforms.
/// </summary>
internal interface IScalar<T> where T : struct, IScalar<T>
{
    /// <summary>A rough size, for choosing pivots.</summary>
    double Size { get; }

    static abstract T From(double value);

    static abstract T Reciprocal(T value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(double a, T b);
}
