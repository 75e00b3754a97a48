namespace DdrocSwarm.Report.Tests;

/// <summary>A folder that lasts as long as one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("ddroc-report-");

    /// <summary>Has a file written, and gives its path.</summary>
    public string Written(string name, Action<string> write)
    {
        string path = Path.Combine(_folder.FullName, name);
        write(path);
        return path;
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
