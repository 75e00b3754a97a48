using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DdrocSwarm.Simulation;

/// <summary>This machine's certificate, and the user's own authorities. No authority of the operating system is trusted.</summary>
internal sealed record MutualTls(X509Certificate2 Certificate, X509Certificate2Collection Authorities)
{
    /// <summary>Reads PEM files; null if none is named. The key may be in the certificate's file.</summary>
    public static MutualTls? FromFiles(string? certificate, string? key, string? authority)
    {
        if ((certificate ?? key ?? authority) is null)
            return null;
        if (certificate is null || authority is null)
            throw new InputException("Mutual TLS needs this machine's certificate, its key and the authority's certificate.",
                "Give --tls-certificate, --tls-key and --tls-authority.");
        X509Certificate2Collection authorities = [];
        Loading(authority, () => authorities.ImportFromPemFile(authority));
        X509Certificate2? own = null;
        Loading(key is null ? certificate : $"{certificate} and {key}", () =>
        {
            // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
            using X509Certificate2 pem = X509Certificate2.CreateFromPemFile(certificate, key);
            own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        });
        MutualTls tls = new(own!, authorities);
        return tls.Trusts(own) ? tls : throw new InputException($"The certificate has expired, or is not signed by the authority in {authority}.",
            "Have that authority sign a new one.", certificate);
    }

    public bool Trusts(X509Certificate2? certificate)
    {
        using X509Chain chain = new();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is not null && chain.Build(certificate);
    }

    private static void Loading(string place, Action load)
    {
        try
        {
            load();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"This cannot be read as PEM: {error.Message.TrimEnd('.')}.", "Give a certificate and its own unencrypted key.", place);
        }
    }
}
