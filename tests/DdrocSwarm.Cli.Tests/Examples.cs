using System.Text.RegularExpressions;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using DdrocSwarm.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DdrocSwarm.Cli.Tests;

/// <summary>The examples of docs/library.md, word for word.</summary>
public partial class Examples
{
    [Fact]
    public void Every_example_of_the_manual_stands_in_this_file()
    {
        string source = Plain(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Examples.cs")));
        string manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "library.md"));
        MatchCollection examples = CodeBlocks().Matches(manual);
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(Plain(example.Groups[1].Value), source));

        static string Plain(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));
    }

    [Fact]
    public async Task Plan_drive_and_simulate()
    {
        using Scratch scratch = new();
        string path = scratch["plan.json"];
        CancellationToken cancellation = default;

        Link[] links = [new(0, 1, 12), new(1, 2, 8), new(2, 0, 20), new(2, 3, 4)];
        SiteMap map = SiteMap.FromLinks(["gate", "yard", "dock", "office"], links, Clock.Seconds).TwoWay();
        Plan plan = Planner.Solve(map, new PlanOptions
        {
            Kind = PatrolKind.Reversible,
            Ball = Ball.FromWeights([4, 1, 2, 1], radius: 1),
        });
        Console.WriteLine($"{plan.Status}: between {plan.LowerBound} and {plan.WorstCase} s");
        PlanFile.Write(plan, path);
        Assert.Equal(PlanStatus.Optimal, plan.Status);

        PlanOptions guarded = new() { Attack = 45, Catch = CatchTarget.AtLeast(0.25) };
        Plan safer = Planner.Solve(map, guarded);
        Console.WriteLine($"He is met at least {safer.Catch!.Chance:P1} of the time; the delay is {safer.WorstCase} s");
        Assert.InRange(safer.Catch.Chance, 0.25, 1);

        RobotConditions real = new() { Dwell = [5], Detection = [0.9, 0.7, 0.9, 1], Jitter = 0.2 };
        Plan careful = Planner.Solve(map, new PlanOptions { Conditions = real });
        Console.WriteLine($"With stops, misses and late trips the delay is {careful.WorstCase} s");
        Assert.Same(real, careful.Conditions);

        PatrolSampler sampler = PatrolSampler.SecureFromPlan(PlanFile.Read(path), robot: 0, start: "gate");
        Waypoint next = sampler.Next();
        Console.WriteLine($"Go to {next.Name}, due after {next.Time} s");
        Assert.Contains((next.Name, next.Time), new[] { ("gate", 1.0), ("yard", 12), ("dock", 20) });

        HostApplicationBuilder builder = Host.CreateApplicationBuilder();
        builder.Services.AddDdrocSwarm();
        using IHost host = builder.Build();
        await host.StartAsync(cancellation);

        Simulator simulator = host.Services.GetRequiredService<Simulator>();
        SimulationOptions options = new() { Adversaries = [Adversary.Worst, Adversary.Random], Precision = 0.02 };
        Progress<SimulationProgress> progress = new(now => Console.WriteLine($"{now.Replications} replications"));
        SimulationResult result = await simulator.SimulateAsync(plan, options, progress, cancellation);
        Console.WriteLine($"Agrees: {result.Agrees}; worst adversary: {result.Adversaries[0].Measured}");
        await host.StopAsync(cancellation);
        Assert.True(result.Agrees);
    }

    [Fact]
    public async Task Compare_a_rule_of_your_own()
    {
        using Akka.Actor.ActorSystem system = Akka.Actor.ActorSystem.Create("example");
        Simulator simulator = new(system);
        CancellationToken cancellation = default;
        Plan plan = Planner.Solve(MapGenerators.Ring(6).WithClock(Clock.Seconds));

        CompareOptions contest = new()
        {
            Rules = [PatrolRule.Sebs, new PatrolRule("longest unseen", () => new LongestUnseen())],
            Conditions = new RobotConditions { Jitter = 0.2 },
            Replications = 8,
        };
        CompareResult compared = await simulator.CompareAsync(plan, contest, cancellation: cancellation);
        foreach (MeasuredPatrol patrol in compared.Patrols)
            Console.WriteLine($"{patrol.Name}: {patrol.WorstCase}, and meets the intruder {patrol.IntruderMet}");
        // On a ring it goes round and round, and a lap has a mean of 6 and a variance of 6 · 0.2².
        Near.Equal(3.02, compared.Patrols[2].NominalDelay.Mean, 0.01);
    }

    [Fact]
    public void Place_a_depot()
    {
        double[][] points = [[0, 0], [10, 0], [4, 2]];
        LinearConstraints plot = LinearConstraints.FromBounds([0, 0], [10, 10]).WithInequality([0, -1], -1);
        RobustSolution depot = RobustSolver.Solve(new Haulage(points), plot, Ball.FromWeights([1, 1, 2], radius: 3));
        Console.WriteLine($"({depot.Decision[0]:F2}, {depot.Decision[1]:F2}) costs {depot.Bounds.Upper:F2} at worst");
        Near.Equal([5, 1, 26], [.. depot.Decision, depot.Bounds.Upper], 1e-5);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlocks();

    private sealed class LongestUnseen : IPatrolRule
    {
        public int NextSite(RobotView robot) =>
            robot.BestNeighbour((view, link) => view.Idleness(link.To) / (1 + view.RobotsHeadingTo(link.To)));
    }

    private sealed class Haulage(double[][] points) : IConvexCost
    {
        public double Value(Vector<double> x, int outcome) => Offset(x, outcome) * Offset(x, outcome);

        public Vector<double> Gradient(Vector<double> x, int outcome) => 2 * Offset(x, outcome);

        private Vector<double> Offset(Vector<double> x, int outcome) => x - Vector<double>.Build.Dense(points[outcome]);
    }
}
