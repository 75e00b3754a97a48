using DdrocSwarm.Formats;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using MessagePack;

namespace DdrocSwarm.Simulation.Tests;

/// <summary>A plan made from copies of its tasks and their results must be the local plan, to the last bit.</summary>
public class TaskCodecTests
{
    private const int Sites = 6;

    private static readonly SiteMap Map = Maps.Random(Sites, 3, Clock.Seconds, seed: 1);
    private static readonly double[] Uneven = Maps.RandomWeights(Sites, seed: 2);
    private static readonly PlanOptions Plain = new() { Compare = false, Threads = 1 };
    private static readonly PlanOptions Catching = Plain with { Attack = 45, Catch = CatchTarget.AtLeast(0.4) };

    private static readonly Dictionary<string, PlanOptions> Designs = new()
    {
        ["real robots and uneven weights"] = Plain with
        {
            Ball = Ball.FromWeights(Uneven, 1),
            Conditions = new RobotConditions { Dwell = [2], Detection = [0.8], Jitter = 0.2 },
        },
        ["directed, with visit shares"] = Plain with { Kind = PatrolKind.Directed, Visits = Visits.Uniform },
        ["zones in a transport ball"] =
            Plain with { Robots = 2, Team = TeamKind.Zones, Ball = Map.TransportBall(Uneven, radius: 2) },
        ["a limit in a variation ball"] =
            Plain with { Ball = Ball.Variation(Uneven, 0.2), DelayLimits = [null, null, null, null, null, 18] },
        ["a chance"] = Catching,
        ["a chance with visit shares"] = Catching with { Kind = PatrolKind.Directed, Visits = Visits.Uniform },
        ["a chance in zones"] = Catching with { Attack = 15, Robots = 2, Team = TeamKind.Zones },
    };

    public static TheoryData<string> DesignNames => [.. Designs.Keys];

    [Fact]
    public void Every_field_of_every_task_and_result_can_be_sent()
    {
        HashSet<Type> seen = [];
        Stack<Type> waiting = new([.. TaskCodec.Kinds, .. TaskCodec.AmbiguitySets]);
        while (waiting.TryPop(out Type type))
        {
            if (!seen.Add(type))
                continue;
            object formatter = TaskCodec.Resolver.GetFormatterDynamic(type);
            Assert.True(formatter is not null, $"{type} is not plain data. If it is a cache, mark it [NonSerialized].");
            Assert.False(type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>), $"{type} is lazy.");
            foreach (Type part in PartsOf(type))
                waiting.Push(part);
        }
        Assert.Contains(typeof(Link), seen);
        Assert.DoesNotContain(typeof(ChainFamily), seen);
    }

    [Fact]
    public void Every_kind_of_task_and_of_ball_is_listed()
    {
        Type[] types = [.. typeof(Planner).Assembly.GetTypes(), .. typeof(Ball).Assembly.GetTypes()];
        Type[] classes = [.. types.Where(type => type.IsClass)];
        Assert.Empty(classes.Where(typeof(IPlanTask<object>).IsAssignableFrom).Except(TaskCodec.Kinds));
        Assert.Empty(classes.Where(typeof(IAmbiguitySet).IsAssignableFrom).Except(TaskCodec.AmbiguitySets));
    }

    [Fact]
    public void What_is_not_listed_is_neither_written_nor_read()
    {
        Assert.Throws<MessagePackSerializationException>(() => TaskCodec.Write(Map));
        byte[] unlisted = MessagePackSerializer.ConvertFromJson($"[{TaskCodec.Kinds.Length}, []]");
        Assert.Throws<MessagePackSerializationException>(() => TaskCodec.Read<object>(unlisted));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(DesignNames))]
    public void A_design_from_copies_is_the_local_one(string name)
    {
        CopyingRunner runner = new();
        Plan fromCopies = Planner.SolveOn(runner, Map, Designs[name], null, default);
        Assert.True(runner.Copied >= 2);
        Assert.Equal(PlanFile.ToBytes(Planner.Solve(Map, Designs[name])), PlanFile.ToBytes(fromCopies));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("worst")]
    [InlineData("radius")]
    [InlineData("randomness")]
    [InlineData("catch")]
    [InlineData("robots")]
    [InlineData("spaced robots")]
    public void A_sweep_from_copies_is_the_local_one(string axis)
    {
        CopyingRunner runner = new();
        Sweep fromCopies = SweepOn(runner);
        Sweep local = SweepOn(workers: null);
        Assert.True(runner.Copied >= 2);
        Assert.Equal(SweepFile.ToJson(local), SweepFile.ToJson(fromCopies));
        Assert.Equal(PlansOf(local), PlansOf(fromCopies));

        Sweep SweepOn(ITaskRunner workers)
        {
            PlanOptions reversible = Plain with { Kind = PatrolKind.Reversible, Visits = Visits.Free };
            Visits shares = Visits.FromWeights([5, 5, 4, 4, 4, 4]);
            PlanOptions directed = Plain with { Kind = PatrolKind.Directed, Visits = shares };
            return axis switch
            {
                "worst" => For(reversible).OverBalls(SweepAxis.Worst, [1, 3]),
                "radius" => For(Plain with { Ball = Ball.ChiSquare(Uneven, 1) }).OverBalls(SweepAxis.Radius, [0.5]),
                "randomness" => For(directed).OverRandomness([0, 0.1]),
                "catch" => For(Catching).OverCatch([CatchTarget.AtLeast(0.3), CatchTarget.AtLeast(0)]),
                "robots" => For(Plain).OverRobots([1, 3], target: 12),
                _ => For(Plain with { Team = TeamKind.Spaced }).OverRobots([3, 1, 2], target: null),
            };

            Sweeper For(PlanOptions options) => new(Map, options, null, default) { Workers = workers };
        }

        static byte[][] PlansOf(Sweep sweep) => [.. sweep.Points.Select(point => PlanFile.ToBytes(point.Plan))];
    }

    private static IEnumerable<Type> PartsOf(Type type)
    {
        if (type.IsArray)
            return [type.GetElementType()];
        bool isOurs = type.Namespace.StartsWith(nameof(DdrocSwarm), StringComparison.Ordinal);
        return isOurs ? BoxedFormatter.FieldsOf(type).Select(field => field.FieldType) : type.GetGenericArguments();
    }

    /// <summary>Does what a cluster does to tasks and results, last task first.</summary>
    private sealed class CopyingRunner : ITaskRunner
    {
        public int Copied { get; private set; }

        public TResult[] Run<TResult>(
            IReadOnlyList<IPlanTask<TResult>> tasks,
            ComputeThreadPool pool,
            Action<double> onShare = null,
            Action<int, TResult> onResult = null) where TResult : class
        {
            TResult[] results = new TResult[tasks.Count];
            for (int index = tasks.Count - 1; index >= 0; index--)
            {
                results[index] = Copy(Copy(tasks[index]).Run(pool, _ => { }));
                onResult?.Invoke(index, results[index]);
                Copied++;
            }
            return results;
        }

        public T[] SideBySide<T>(int searches, ComputeThreadPool pool, Func<int, T> search) =>
            pool.Map(searches, search);

        private static T Copy<T>(T value) => TaskCodec.Read<T>(TaskCodec.Write(value));
    }
}
