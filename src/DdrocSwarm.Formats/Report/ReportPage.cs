using System.Net;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace DdrocSwarm.Formats;

/// <summary>Puts a page together: the summary as plain HTML, so that it reads without scripts, and the data from which the scripts draw the rest.</summary>
internal static class ReportPage
{
    private static readonly string Style = Assets(".css");

    // The files share one scope and only declare things, so their order does not matter as long as main runs last.
    private static readonly string Script = Assets(".js") + "main();\n";

    // Only the page's own style and script may run, and nothing may be fetched.
    private static readonly string Policy =
        $"default-src 'none'; img-src data:; style-src {Hash(Style)}; script-src {Hash(Script)}; base-uri 'none'; form-action 'none'";

    public static void Write(string path, string title, Summary summary, Action<JsonOutput> data) => AtomicFile.Write(path, stream =>
    {
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Safe(title)} · DdrocSwarm</title>
            <link rel="icon" href="data:,">
            <style>{Style}</style>
            </head>
            <body>
            <header>
            <p class="brand">DdrocSwarm</p>
            <h1>{Safe(title)}</h1>
            <p class="setting">{Safe(summary.Setting)}</p>
            <div class="findings">
            {string.Join('\n', summary.Findings.Select(Card))}
            </div>
            </header>
            <noscript><p>The map and the charts need JavaScript.</p></noscript>
            <main></main>
            <script type="application/json" id="data">
            """));
        stream.Write(JsonOutput.ForPage(data));
        stream.Write(Encoding.UTF8.GetBytes($"</script>\n<script type=\"module\">{Script}</script>\n</body>\n</html>\n"));
    });

    private static string Card(Finding finding) =>
        $"""<div class="finding {JsonOutput.EnumName(finding.Tone)}">"""
        + $"<h2>{Safe(finding.Topic)}</h2><strong>{Safe(finding.Answer)}</strong><p>{Safe(finding.Detail)}</p></div>";

    private static string Safe(string text) => WebUtility.HtmlEncode(text);

    private static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static string Assets(string extension)
    {
        Assembly assembly = typeof(ReportPage).Assembly;
        StringBuilder all = new("\n");
        foreach (string name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            if (!name.StartsWith("report/", StringComparison.Ordinal) || !name.EndsWith(extension, StringComparison.Ordinal))
                continue;
            using StreamReader reader = new(assembly.GetManifestResourceStream(name)!);
            all.Append(reader.ReadToEnd());
        }
        // A browser hashes the text after it has made the line ends uniform.
        return all.ToString().ReplaceLineEndings("\n");
    }
}
