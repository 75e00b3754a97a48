namespace DdrocSwarm.Numerics.Tests;

public class StreamAndSearchTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(43)]
    public void Peeking_and_skipping_agree_with_single_draws(int count)
    {
        RandomStream single = new(7);
        RandomStream bulk = single;
        ulong[] bits = new ulong[count];
        bulk.Peek(bits);
        bulk.Skip(count);
        Assert.All(bits, drawn => Assert.Equal(single.NextBits(), drawn));
        Assert.Equal(single.NextBits(), bulk.NextBits());
    }

    [Fact]
    public void An_unseeded_stream_is_SplitMix64_from_state_0()
    {
        // The generator's published first outputs.
        RandomStream random = default;
        ulong[] outputs = [random.NextBits(), random.NextBits(), random.NextBits()];
        Assert.Equal([0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f], outputs);
    }

    [Fact]
    public void Neighbouring_keys_give_distinct_streams() => Assert.Equal(8000,
        (from seed in Enumerable.Range(0, 20)
         from a in Enumerable.Range(0, 20)
         from b in Enumerable.Range(0, 20)
         select new RandomStream(seed, a, b).NextBits()).Distinct().Count());

    [Fact]
    public void Exponential_draws_invert_the_uniform_ones()
    {
        RandomStream uniform = new(9);
        RandomStream exponential = new(9);
        for (int draw = 0; draw < 10_000; draw++)
            Assert.Equal(-Math.Log(1 - uniform.NextDouble()), exponential.NextExponential(), 1e-13);
    }

    [Fact]
    public void Lbfgs_finds_the_bottom_of_Rosenbrocks_valley()
    {
        double[] bottom = Lbfgs.Minimise(Rosenbrock, [-1.2, 1], evaluations: 1000, tolerance: 0, reach: 1);
        Near.Equal([1, 1], bottom, 1e-6);

        static double Rosenbrock(double[] x, double[] gradient)
        {
            double offset = x[1] - x[0] * x[0];
            gradient[0] = 2 * (x[0] - 1) - 400 * x[0] * offset;
            gradient[1] = 200 * offset;
            return Math.Pow(1 - x[0], 2) + 100 * offset * offset;
        }
    }
}
