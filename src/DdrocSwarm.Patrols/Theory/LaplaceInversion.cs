using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The distribution of the delay under independent robots, from each robot's <see cref="SurvivalTransform"/>.
/// A filtered Fourier series takes the transform back to the time grid, a band of two doublings at a time.
/// The work therefore grows with the factorisation, and not with the delays or with how short a link is.
/// </summary>
internal sealed class LaplaceInversion
{
    private const int Terms = 128;
    private const int TermsPerTask = 16;
    private const int BandBins = 2 * DelayGrid.PerOctave;

    /// <summary>The series repeats after four times the band's end, where this damping leaves e⁻¹⁸ of it.</summary>
    private const double Damping = 9;

    /// <summary>Term k of n is scaled by exp(−strength · (k/n)^order), which stops the ringing at corners.</summary>
    private const double FilterStrength = 16;
    private const double FilterOrder = 6;

    /// <summary>The grid begins where one incident in this many is found. Before that a straight line serves.</summary>
    private const double FirstFoundOneIn = 64;

    /// <summary>The grid ends where both the chance, and the share of the mean, that are left are below this.</summary>
    private const double NegligibleTail = 1e-4;

    /// <summary>The error allowed to every chance for rounding and for the repeats of the series.</summary>
    private const double LeastError = 1e-5;

    /// <summary>The ripple of single moves is taken to be one part in this many of what one move finds.</summary>
    private const double RippleOneIn = 32;

    private readonly SoloCoverage _team;
    private readonly int[] _sites;
    private readonly ComputeThreadPool _pool;
    private readonly double _moveTime;
    private readonly int _firstBin;
    private readonly List<double>[] _atLeast;
    private readonly List<double>[] _error;

    private LaplaceInversion(SoloCoverage team, int[] sites, ComputeThreadPool pool)
    {
        _team = team;
        _sites = sites;
        _pool = pool;
        _moveTime = team.Chains.Max(chain => chain.Steady.MeanMoveTime);
        double start = 1 / (FirstFoundOneIn * sites.Max(site => team.VisitRates[site]));
        _firstBin = Math.Max(1, DelayGrid.BinOf(team.Clock == Clock.Steps ? Math.Max(start, 1) : start));
        _atLeast = [.. sites.Select(_ => new List<double>())];
        _error = [.. sites.Select(_ => new List<double>())];
    }

    public static DelayDistribution For(SoloCoverage team, int[] sites, ComputeThreadPool pool) =>
        new LaplaceInversion(team, sites, pool).Run();

    private DelayDistribution Run()
    {
        int[] openRows = [.. Enumerable.Range(0, _sites.Length)];
        for (int bin = _firstBin; openRows.Length > 0 && bin + BandBins <= DelayGrid.Bins; bin += BandBins)
        {
            AddBand(bin, openRows);
            openRows = Array.FindAll(openRows, row => !IsTailNegligible(row));
        }
        double[][] atLeast = [.. _atLeast.Select(row => row.ToArray())];
        double[][] error = [.. _error.Select(row => row.ToArray())];
        return new DelayDistribution(_team.Clock, _firstBin, atLeast, error, Vectors.Of(_sites.Length, Mean));
    }

    // The coarse series has half the terms, and its greatest distance from the fine one estimates the error.
    private void AddBand(int bin, int[] rows)
    {
        double[] times = Vectors.Of(BandBins, k => DelayGrid.Edge(bin + k, _team.Clock));
        double[][] fine = [.. rows.Select(_ => Vectors.Of(BandBins, _ => 1))];
        double[][] coarse = [.. rows.Select(_ => Vectors.Of(BandBins, _ => 1))];
        foreach (SolvedChain chain in _team.Chains)
        {
            int[] indices = [.. rows.Select(row => chain.IndexOf(_sites[row]))];
            if (indices.Any(index => index >= 0))
                MultiplyByMisses(chain, indices, times, fine, coarse);
        }
        foreach ((int k, int row) in rows.Index())
        {
            _atLeast[row].AddRange(fine[k]);
            _error[row].AddRange(Errors(_sites[row], times, fine[k], coarse[k]));
        }
    }

    private double[] Errors(int site, double[] times, double[] fine, double[] coarse)
    {
        // At a corner the error halves as the terms double, so the two series differ by just the fine one's error.
        // Twice that leaves room.
        double seen = LeastError + 2 * Vectors.MaxAbs(Vectors.Plus(fine, -1, coarse));
        // Past a few moves neither series sees the ripple of single moves.
        double ripple = _moveTime * _team.Robots[site] / (RippleOneIn * (_team.Quickest[site] + _moveTime));
        return Vectors.Of(times.Length, k => seen + (times[k] > 2 * _moveTime ? ripple * fine[k] : 0));
    }

    private double Mean(int row) =>
        Math.Max(0, DelayDistribution.Moment(_atLeast[row], _firstBin, _team.Clock, power: 1) - _team.Clock.HalfStep());

    private bool IsTailNegligible(int row)
    {
        int site = _sites[row];
        double chance = _atLeast[row][^1];
        // What is left of the mean is at most the slowest robot's own, times the chance that the others missed too.
        double restOfMean = Math.Pow(chance, 1 - 1.0 / _team.Robots[site]) * _team.Slowest[site];
        return chance < NegligibleTail && (_team.Robots[site] == 1 || restOfMean <= NegligibleTail * Mean(row));
    }

    // Multiplies both series by the chance that all the chain's robots miss each site for each time.
    private void MultiplyByMisses(SolvedChain chain, int[] indices, double[] times, double[][] fine, double[][] coarse)
    {
        double halfPeriod = 2 * times[^1];
        ComplexScalar[] points = new ComplexScalar[Terms];
        for (int term = 0; term < Terms; term++)
            points[term] = new ComplexScalar(Damping / halfPeriod, term * Math.PI / halfPeriod);

        ComputeThreadPool pool = _pool.SizedFor(Terms * chain.Shape.Cost);
        ComplexScalar[][] transforms = new ComplexScalar[Terms][];
        pool.Ranges(Terms, TermsPerTask, (first, end) =>
        {
            SurvivalTransform transform = new(chain);
            for (int term = first; term < end; term++)
                transforms[term] = transform.At(points[term], indices);
        });

        double[][] fineWeights = [.. times.Select(time => SeriesWeights(time / halfPeriod, Terms))];
        double[][] coarseWeights = [.. times.Select(time => SeriesWeights(time / halfPeriod, Terms / 2))];
        pool.Run(indices.Length, row =>
        {
            if (indices[row] < 0)
                return;
            // An exponential of the same mean is taken out and put back, which leaves the series no jump at 0.
            double mean = chain.Delays[indices[row]] + _team.Clock.HalfStep();
            double[] series = new double[2 * Terms];
            for (int term = 0; term < Terms; term++)
            {
                ComplexScalar exponential = ComplexScalar.Reciprocal(points[term] + ComplexScalar.From(1 / mean));
                ComplexScalar rest = transforms[term][row] - exponential;
                series[2 * term] = rest.Re / halfPeriod;
                series[2 * term + 1] = rest.Im / halfPeriod;
            }
            for (int k = 0; k < times.Length; k++)
            {
                double exponential = Math.Exp(-times[k] / mean);
                fine[row][k] *= AllMiss(exponential + Vectors.Dot(fineWeights[k], series));
                coarse[row][k] *= AllMiss(exponential + Vectors.Dot(coarseWeights[k], series));
            }
        });

        double AllMiss(double oneMisses) => Math.Pow(Math.Clamp(oneMisses, 0, 1), chain.Patrol.Robots);
    }

    // What the real and imaginary part of each term add at a time, which is given as a share of the half period.
    private static double[] SeriesWeights(double time, int terms)
    {
        double[] weights = new double[2 * terms];
        for (int term = 0; term < terms; term++)
        {
            double filter = FilterStrength * Math.Pow((double)term / terms, FilterOrder);
            double size = Math.Exp(Damping * time - filter) * (term == 0 ? 0.5 : 1);
            weights[2 * term] = size * double.CosPi(term * time);
            weights[2 * term + 1] = -size * double.SinPi(term * time);
        }
        return weights;
    }
}
