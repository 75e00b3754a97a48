using System.Globalization;
using DdrocSwarm.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Action<Bench>> suites = new()
{
    ["kernels"] = Kernels.Run,
    ["planner"] = Planning.Reversible,
    ["large"] = Planning.Large,
    ["heading"] = Planning.Heading,
    ["city"] = Planning.City,
    ["start"] = Planning.Start,
    ["floor"] = Floors.Run,
    ["actors"] = Simulating.Actors,
    ["growth"] = Simulating.Growth,
    ["cluster"] = Simulating.Cluster,
    ["calibration"] = Calibration.Run,
};
string[] chosen = [.. args.TakeWhile(word => !word.StartsWith('-'))];
if (chosen.Length == 0 || !chosen.All(suites.ContainsKey))
{
    Console.Error.WriteLine($"Usage: {string.Join('|', suites.Keys)} ... [--reference FOLDER] [--tool PATH]");
    Console.Error.WriteLine("FOLDER holds maps/ and peers/ (default ../shared). PATH is an installed ddroc (default: the one built here).");
    return 2;
}
using Bench bench = new(Option("--reference") ?? "../shared", Option("--tool"));
foreach (string name in chosen)
{
    Console.WriteLine($"# {name}");
    suites[name](bench);
}
return 0;

string Option(string name) => args.SkipWhile(word => word != name).Skip(1).FirstOrDefault();
