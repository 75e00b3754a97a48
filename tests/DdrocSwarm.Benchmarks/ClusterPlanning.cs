using System.Text.RegularExpressions;

namespace DdrocSwarm.Benchmarks;

/// <summary>Times a design against the intruder on two one-thread workers, beside a local run on two threads.</summary>
internal static class ClusterPlanning
{
    private const int Sites = 100;
    private const string Design = "--attack 1200 --catch 0.2";

    public static void Run(Bench bench)
    {
        string map = bench.Streets(Sites);
        ProcessResult local = bench.Ddroc("plan", map, $"{Design} --threads 2 --out local");

        string address = Simulating.FreeAddress();
        Task<ProcessResult>[] workers =
            [Simulating.StartWorker(bench, address), Simulating.StartWorker(bench, address)];
        ProcessResult cluster = bench.Ddroc("plan", map, $"{Design} --listen {address} --workers 2 --out cluster");

        bool sameBytes = PlanIn("local") == PlanIn("cluster");
        Console.WriteLine($"{Sites} generated streets {Design}: two threads {local.Seconds:F1} s, "
            + $"two one-thread workers {cluster.Seconds:F1} s with their start: {local.Seconds / cluster.Seconds:P0}; "
            + $"the same bytes: {sameBytes}");
        Console.WriteLine($"  local: {Usage(local)}");
        Console.WriteLine($"  coordinator: {Usage(cluster)}");
        foreach (ProcessResult worker in workers.Select(task => task.Result))
            Console.WriteLine($"  worker: {Usage(worker)}, {Regex.Match(worker.Error, @"\d+ planning tasks?")}");

        string PlanIn(string folder) => File.ReadAllText(bench.Scratch($"{folder}/plan.json"));
    }

    private static string Usage(ProcessResult process) => $"{process.CpuSeconds:F1} CPU s, {process.Megabytes:F0} MB";
}
