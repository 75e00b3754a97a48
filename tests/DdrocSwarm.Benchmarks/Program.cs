using System.Globalization;
using DdrocSwarm.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Dictionary<string, Action<Bench>> suites = new()
{
    ["kernels"] = Kernels.Run,
    ["planner"] = Planning.Reversible,
    ["large"] = Planning.Large,
    ["sparse"] = Solving.Sparse,
    ["threads"] = Solving.Threads,
    ["heading"] = Planning.Heading,
    ["catch"] = Catching.Run,
    ["matrix"] = AgainstRelease.Matrices,
    ["city"] = AgainstRelease.Cities,
    ["town"] = Touring.Town,
    ["region"] = Touring.Region,
    ["start"] = Planning.Start,
    ["floor"] = Floors.Run,
    ["actors"] = Simulating.Actors,
    ["growth"] = Planning.Growth,
    ["feature-growth"] = FeatureGrowth.Run,
    ["cluster"] = Simulating.Cluster,
    ["cluster-plan"] = ClusterPlanning.Run,
    ["dispatch"] = Dispatching.Run,
    ["calibration"] = Calibration.Run,
    ["events"] = Reacting.Speed,
    ["events-calibration"] = Reacting.Intervals,
    ["balls"] = BallChoice.Run,
};
string[] chosen = [.. args.TakeWhile(word => !word.StartsWith('-'))];
string[][] options = [.. args[chosen.Length..].Chunk(2)];
bool optionsAreKnown = options.All(option => option is ["--maps" or "--tool" or "--released", _]);
if (chosen.Length == 0 || !chosen.All(suites.ContainsKey) || !optionsAreKnown)
{
    Console.Error.WriteLine($"Usage: {string.Join('|', suites.Keys)} ...");
    Console.Error.WriteLine("       [--maps FOLDER] [--tool PATH] [--released OTHER]");
    Console.Error.WriteLine("FOLDER holds the public maps that docs/performance.md lists. Default: skip them.");
    Console.Error.WriteLine("PATH is an installed ddroc. Default: the one built here.");
    Console.Error.WriteLine("OTHER is an installed ddroc of a release, to time against. Default: give no ratios.");
    return 2;
}

using Bench bench = new(PathOption("--maps"), PathOption("--tool"), PathOption("--released"));
foreach (string name in chosen)
{
    Console.WriteLine($"# {name}");
    suites[name](bench);
}
return 0;

string PathOption(string name) =>
    options.LastOrDefault(option => option[0] == name) is [_, string path] ? Path.GetFullPath(path) : null;
