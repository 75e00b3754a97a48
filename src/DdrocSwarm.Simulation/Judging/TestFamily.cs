using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Comparisons that share one part of the false-alarm budget evenly (Bonferroni), so their number does not raise it.</summary>
internal sealed class TestFamily(string name, double budget)
{
    private readonly List<(double Chance, Func<string> Describe)> _tests = [];

    /// <summary>Whether a comparison would fail even at a millionth of the budget.</summary>
    public bool FailsBeyondDoubt => _tests.Exists(test => !Passes(1e6 * test.Chance));

    /// <summary>Adds a comparison by the chance of its outcome under a true plan. Ask whether it passes only once all are in.</summary>
    public Func<bool> Add(double chance, Func<string> describe)
    {
        _tests.Add((chance, describe));
        return () => Passes(chance);
    }

    public Check ToCheck()
    {
        int failed = _tests.Count(test => !Passes(test.Chance));
        return new Check(name, _tests.Count, failed, failed > 0 ? _tests.MinBy(test => test.Chance).Describe() : null);
    }

    private bool Passes(double chance) => chance > budget / _tests.Count;
}
