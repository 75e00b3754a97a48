namespace DdrocSwarm.Benchmarks;

/// <summary>Where the benchmarks find their maps, their baselines and the tool, and a folder to work in.</summary>
/// <param name="publicMaps">A folder with other people's maps, which are not in the repository; or null.</param>
/// <param name="tool">An installed tool, or null for the one that was built with the benchmarks.</param>
/// <param name="released">The installed tool of a release, to time against; or null.</param>
internal sealed class Bench(string publicMaps, string tool, string released) : IDisposable
{
    private readonly string _scratch = Directory.CreateTempSubdirectory("ddroc-").FullName;

    /// <summary>One of the generated maps that come with the benchmarks.</summary>
    public static string Map(string name) => Path.Combine(AppContext.BaseDirectory, "maps", name);

    public static string Baseline(string name) => Path.Combine(AppContext.BaseDirectory, "baselines", name);

    /// <summary>Those of some public maps that the user has fetched. The others are reported as skipped.</summary>
    public IEnumerable<string> PublicMaps(params string[] names)
    {
        foreach (string name in names)
        {
            string path = publicMaps is null ? null : Path.GetFullPath(Path.Combine(publicMaps, name));
            if (File.Exists(path))
                yield return path;
            else
                Console.WriteLine($"{name}: skipped. Fetch it as docs/performance.md says, and give --maps FOLDER.");
        }
    }

    public string Scratch(string name) => Path.Combine(_scratch, name);

    /// <summary>Writes a scenario of generated streets, and returns its path.</summary>
    public string Streets(int sites)
    {
        string path = Scratch($"streets-{sites}.json");
        File.WriteAllText(path, $$"""{ "map": { "generator": "streets", "sites": {{sites}} } }""");
        return path;
    }

    public ProcessResult Run(params string[] command) => ProcessResult.Run(_scratch, command);

    public ProcessResult Ddroc(string command, string input, string options = "")
    {
        string[] program = tool is null ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "ddroc.dll")] : [tool];
        return Run([.. program, .. Arguments(command, input, options)]);
    }

    /// <summary>Runs the released tool, or returns null if none was given.</summary>
    public ProcessResult Released(string command, string input, string options = "") =>
        released is null ? null : Run([released, .. Arguments(command, input, options)]);

    /// <summary>Times the whole tool, and prints that with its peak memory and one line of what it found.</summary>
    public Sample TimeTool(string command, string input, string options, int runs, string lineToShow = "Worst-case")
    {
        ProcessResult[] results = [.. Enumerable.Range(0, runs).Select(_ => Ddroc(command, input, options))];
        Sample seconds = new(results.Select(result => result.Seconds));
        double megabytes = results.Max(result => result.Megabytes);
        string commandLine = $"ddroc {command} {Path.GetFileName(input)} {options}".TrimEnd();
        Console.WriteLine($"{commandLine}: {seconds} s, {megabytes:F0} MB; {results[0].Line(lineToShow)}");
        return seconds;
    }

    public void Dispose() => Directory.Delete(_scratch, recursive: true);

    private static string[] Arguments(string command, string input, string options)
    {
        string[] operand = input is null ? [] : [input];
        return [command, .. operand, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }
}
