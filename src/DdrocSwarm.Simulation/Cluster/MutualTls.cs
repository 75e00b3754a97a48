using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DdrocSwarm.Simulation;

/// <summary>This machine's certificates, and whom it trusts. No authority of the operating system is trusted.</summary>
/// <param name="Certificate">Its own, with the key.</param>
/// <param name="Intermediates">Those in the same file. They link it to an authority, and confer no trust.</param>
/// <param name="Authorities">The user's own root certificates, and any intermediates in their file.</param>
internal sealed record MutualTls(
    X509Certificate2 Certificate, X509Certificate2Collection Intermediates, X509Certificate2Collection Authorities)
{
    /// <summary>Reads PEM files; null if none is named. The key may be in the certificate's file.</summary>
    public static MutualTls? FromFiles(string? certificateFile, string? keyFile, string? authorityFile)
    {
        if (certificateFile is null && keyFile is null && authorityFile is null)
            return null;
        if (certificateFile is null || authorityFile is null)
        {
            throw new InputException(
                "Mutual TLS needs this machine's certificate, its key and the authority's certificate.",
                "Give --tls-certificate, --tls-key and --tls-authority.");
        }

        X509Certificate2Collection authorities = PemFiles.ReadCertificates(authorityFile);
        X509Certificate2Collection chain = PemFiles.ReadCertificates(certificateFile);
        X509Certificate2 own = PemFiles.FindByKey(chain, certificateFile, keyFile);
        X509Certificate2Collection intermediates = [.. chain.Where(other => !other.Equals(own) && !IsRoot(other))];
        MutualTls tls = new(own, intermediates, authorities);
        if (tls.Check(own, []) is { } fault)
            throw new InputException(fault.Cause, fault.Remedy, certificateFile);
        return tls;
    }

    /// <summary>Why a certificate is not trusted, or null if it is.</summary>
    /// <param name="certificate">This machine's or a peer's.</param>
    /// <param name="sentAlong">The intermediates that a peer sent with it.</param>
    public CertificateFault? Check(X509Certificate2 certificate, X509Certificate2Collection sentAlong)
    {
        using X509Chain chain = new();
        X509ChainPolicy policy = chain.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.CustomTrustStore.AddRange(Authorities);
        policy.ExtraStore.AddRange(Intermediates);
        policy.ExtraStore.AddRange(sentAlong);
        policy.RevocationMode = X509RevocationMode.NoCheck;
        policy.DisableCertificateDownloads = true;
        return chain.Build(certificate) ? null : CertificateFault.Of(chain, Authorities);
    }

    /// <summary>
    /// Lets this machine send its intermediates in a handshake. Akka hands .NET a single certificate, and .NET looks
    /// for the rest of its chain only in the certificate stores. The user's store of intermediates confers no trust.
    /// </summary>
    /// <returns>Whether the store could be written, or there was no need.</returns>
    public bool TryStoreIntermediates()
    {
        if (Intermediates.Count == 0)
            return true;
        try
        {
            using X509Store store = new(StoreName.CertificateAuthority, StoreLocation.CurrentUser, OpenFlags.ReadWrite);
            store.AddRange(Intermediates);
            return true;
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static bool IsRoot(X509Certificate2 certificate) => certificate.Subject == certificate.Issuer;
}
