using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DdrocSwarm.Cli.Tests;

/// <summary>The PEM files of one machine.</summary>
internal sealed record MachineFiles(string Certificate, string Key)
{
    public string[] Trusting(string authorityFile) =>
        ["--tls-certificate", Certificate, "--tls-key", Key, "--tls-authority", authorityFile];
}

/// <summary>A throwaway certificate authority that writes PEM files into a folder.</summary>
internal sealed class TestAuthority : IDisposable
{
    private readonly ECDsa _key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
    private readonly X500DistinguishedName _name;
    private readonly string _folder;

    /// <summary>What follows a machine's certificate in its file: the intermediates up to the root.</summary>
    private readonly string _chain = "";

    /// <summary>A root authority, or with a parent an intermediate one.</summary>
    public TestAuthority(string folder, string name, TestAuthority parent = null, int untilDay = 9)
    {
        _folder = folder;
        _name = new X500DistinguishedName($"CN={name}");
        CertificateRequest request = new(_name, _key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        string pem = (parent ?? this).Sign(request, fromDay: -9, untilDay);
        if (parent is not null)
            _chain = pem + parent._chain;
        Pem = Path.Combine(folder, $"{name}-{Guid.NewGuid():N}.pem");
        File.WriteAllText(Pem, pem);
    }

    /// <summary>The file of its own certificate.</summary>
    public string Pem { get; }

    /// <summary>Makes a machine's key and certificate, valid between two days counted from now.</summary>
    public MachineFiles Issue(string name, int fromDay = -1, int untilDay = 1)
    {
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        string pem = Sign(new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256), fromDay, untilDay);
        MachineFiles files = new(Path.Combine(_folder, $"{name}.pem"), Path.Combine(_folder, $"{name}.key"));
        File.WriteAllText(files.Certificate, pem + _chain);
        File.WriteAllText(files.Key, key.ExportPkcs8PrivateKeyPem());
        return files;
    }

    public void Dispose() => _key.Dispose();

    private string Sign(CertificateRequest request, int fromDay, int untilDay)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        X509SignatureGenerator signer = X509SignatureGenerator.CreateForECDsa(_key);
        byte[] serial = [1, .. RandomNumberGenerator.GetBytes(8)];
        using X509Certificate2 signed =
            request.Create(_name, signer, now.AddDays(fromDay), now.AddDays(untilDay), serial);
        return signed.ExportCertificatePem() + "\n";
    }
}
