using System.Security.Cryptography;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The hashes by which a checkpoint knows its run. They are stored, so what goes into them never changes for a plan or
/// options that an earlier release could express.
/// </summary>
internal static class RunFingerprint
{
    /// <summary>Of the content and not the file, so that a new field in plan.json orphans no checkpoint.</summary>
    public static byte[] Of(Plan plan)
    {
        List<double> numbers = [];
        AddNumbers(plan, numbers);
        AddConditions(plan.Conditions, plan.Map.Count, numbers);
        return Hash(numbers, plan.Map.Sites);
    }

    /// <summary>Of the options that change the result, besides the seed.</summary>
    public static byte[] Of(SimulationOptions options)
    {
        List<double> numbers = [options.Replications ?? options.Precision, options.Horizon ?? 0, options.Rate ?? 0];
        foreach (Adversary adversary in options.Adversaries)
            numbers.AddRange(adversary.Weights);
        return Hash(numbers, options.Adversaries.Select(adversary => adversary.Name));
    }

    /// <summary>Of what a plan records of the problem that it solves, without the solution.</summary>
    public static byte[] OfProblem(Plan plan)
    {
        List<double> numbers = [plan.Robots, (int?)plan.Kind ?? -1, (int?)plan.Team ?? -1, plan.Randomness ?? -1];
        numbers.AddRange(plan.Catch?.Chance ?? -1, plan.DelayLimits.Length);
        AddBall(plan, numbers);
        AddConditions(plan.Conditions, plan.Map.Count, numbers);
        foreach (Link link in plan.Map.Links)
            numbers.AddRange(link.From, link.To, link.Time);
        foreach (Phase phase in plan.Phases)
            numbers.AddRange([phase.Start, .. phase.Robots]);
        return Hash(numbers, plan.Map.Sites);
    }

    private static void AddBall(Plan plan, List<double> numbers)
    {
        numbers.Add((double)plan.Map.Clock);
        if (plan.Ball.Kind != BallKind.Ratio)
            numbers.Add((double)plan.Ball.Kind);
        numbers.Add(plan.Ball.Radius);
        numbers.AddRange(plan.Ball.Nominal);
    }

    private static void AddNumbers(Plan plan, List<double> numbers)
    {
        AddBall(plan, numbers);
        numbers.AddRange(plan.Delays);
        numbers.AddRange(plan.Adversary);
        numbers.AddRange(plan.Saddle);
        foreach (Patrol patrol in plan.Patrols)
        {
            foreach (Move move in patrol.Moves)
                numbers.AddRange(move.From, move.To, move.Probability, move.Time);
            numbers.AddRange(patrol.States.Select(site => (double)site));
            numbers.Add(patrol.Robots);
            numbers.AddRange(patrol.Offsets);
        }
        if (plan.Catch is { } guarantee)
        {
            numbers.AddRange((double)guarantee.Watch, guarantee.Chance);
            numbers.AddRange(guarantee.Attack.Select(time => time ?? 0));
            numbers.AddRange(plan.Zones.Select(zone => (double)zone));
        }
        foreach (Phase phase in plan.Phases)
        {
            numbers.AddRange(phase.Robots.Select(robot => (double)robot));
            numbers.Add(phase.Start);
            if (phase.Plan is not null)
                AddNumbers(phase.Plan, numbers);
        }
    }

    private static void AddConditions(RobotConditions conditions, int sites, List<double> numbers)
    {
        if (conditions.IsIdeal)
            return;
        numbers.Add(conditions.Jitter);
        for (int site = 0; site < sites; site++)
            numbers.AddRange(conditions.DwellAt(site), conditions.DetectionAt(site));
    }

    private static byte[] Hash(List<double> numbers, IEnumerable<string> names)
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        foreach (double number in numbers)
            writer.Write(number);
        foreach (string name in names)
            writer.Write(name);
        return SHA256.HashData(bytes.ToArray());
    }
}
