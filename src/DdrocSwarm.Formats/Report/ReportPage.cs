using System.Net;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace DdrocSwarm.Formats;

/// <summary>
/// Puts a page together: the summary as plain HTML, so that it reads without scripts, and the data from which the
/// scripts draw the rest.
/// </summary>
internal static class ReportPage
{
    private static readonly string Style = JoinAssets(".css");

    // The files share one scope and only declare things, so their order does not matter as long as main runs last.
    private static readonly string Script = JoinAssets(".js") + "main();\n";

    // Only the page's own style and script may run, and nothing may be fetched.
    private static readonly string Policy = "default-src 'none'; img-src data:; "
        + $"style-src {Hash(Style)}; script-src {Hash(Script)}; base-uri 'none'; form-action 'none'";

    public static void Write(string path, string title, Summary summary, Action<JsonOutput> data)
    {
        string afterData = $"</script>\n<script type=\"module\">{Script}</script>\n</body>\n</html>\n";
        AtomicFile.Write(path, stream =>
        {
            stream.Write(Encoding.UTF8.GetBytes(BeforeData(title, summary)));
            stream.Write(JsonOutput.ForPage(data));
            stream.Write(Encoding.UTF8.GetBytes(afterData));
        });
    }

    private static string BeforeData(string title, Summary summary)
    {
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Encode(title)} · DdrocSwarm</title>
            <link rel="icon" href="data:,">
            <style>{Style}</style>
            </head>
            <body>
            <header>
            <p class="brand">DdrocSwarm</p>
            <h1>{Encode(title)}</h1>
            <p class="setting">{Encode(summary.Setting)}</p>
            <div class="findings">
            {string.Join('\n', summary.Findings.Select(Card))}
            </div>
            </header>
            <noscript><p>The map and the charts need JavaScript.</p></noscript>
            <main></main>
            <script type="application/json" id="data">
            """;
    }

    private static string Card(Finding finding) =>
        $"""<div class="finding {JsonOutput.EnumName(finding.Tone)}">"""
        + $"<h2>{Encode(finding.Topic)}</h2>"
        + $"<strong>{Encode(finding.Answer)}</strong>"
        + $"<p>{Encode(finding.Detail)}</p></div>";

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Hash(string text)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return $"'sha256-{Convert.ToBase64String(hash)}'";
    }

    private static string JoinAssets(string extension)
    {
        Assembly assembly = typeof(ReportPage).Assembly;
        StringBuilder all = new("\n");
        foreach (string name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            if (!name.StartsWith("report/", StringComparison.Ordinal) || Path.GetExtension(name) != extension)
                continue;
            using StreamReader reader = new(assembly.GetManifestResourceStream(name)!);
            all.Append(reader.ReadToEnd());
        }
        // A browser hashes the text after it has made the line ends uniform.
        return all.ToString().ReplaceLineEndings("\n");
    }
}
