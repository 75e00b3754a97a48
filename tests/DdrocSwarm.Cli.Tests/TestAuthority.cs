using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DdrocSwarm.Cli.Tests;

/// <summary>A throwaway authority that writes PEM files into a folder.</summary>
internal sealed class Authority : IDisposable
{
    private readonly X509Certificate2 _root;
    private readonly string _folder;

    public Authority(string folder, string name)
    {
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        (_root, _folder) = (request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2)), folder);
        File.WriteAllText(Pem = Path.Combine(folder, $"{name}.pem"), _root.ExportCertificatePem() + "\n");
    }

    public string Pem { get; }

    /// <summary>The options of a machine with a new certificate, which trusts the authorities in a file.</summary>
    public string[] Issue(string name, string trusted)
    {
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 certificate = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
            .Create(_root, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), [1, .. System.Text.Encoding.ASCII.GetBytes(name)]);
        string path = Path.Combine(_folder, name);
        File.WriteAllText($"{path}.pem", certificate.ExportCertificatePem());
        File.WriteAllText($"{path}.key", key.ExportPkcs8PrivateKeyPem());
        return ["--tls-certificate", $"{path}.pem", "--tls-key", $"{path}.key", "--tls-authority", trusted];
    }

    public void Dispose() => _root.Dispose();
}
