using System.Security.Cryptography.X509Certificates;

namespace DdrocSwarm.Simulation;

/// <summary>Why a certificate is not trusted, and what would help.</summary>
internal sealed record CertificateFault(string Cause, string Remedy)
{
    private const X509ChainStatusFlags NoTrustedRoot =
        X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.NotSignatureValid;

    /// <summary>The fault of a chain that failed to build. A wrong authority is named before a wrong date.</summary>
    public static CertificateFault Of(X509Chain chain, X509Certificate2Collection authorities)
    {
        X509Certificate2[] path = [.. chain.ChainElements.Select(element => element.Certificate)];
        if (chain.ChainStatus.Any(status => (status.Status & NoTrustedRoot) != 0))
            return OfAuthority(path[0], path[^1], authorities);
        foreach (X509Certificate2 certificate in path)
        {
            if (OfValidity(certificate, chain.ChainPolicy.VerificationTime) is { } fault)
                return fault;
        }
        string reasons = string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim(' ', '.')));
        return new CertificateFault(
            $"The chain of the certificate '{path[0].Subject}' is not valid: {reasons}.",
            "Have it signed by an authority whose own certificate allows that.");
    }

    private static CertificateFault OfAuthority(
        X509Certificate2 own, X509Certificate2 highest, X509Certificate2Collection authorities)
    {
        if (!authorities.Any(MutualTls.IsRoot))
        {
            return new CertificateFault(
                $"The authority's file holds no root certificate, only '{authorities[0].Subject}'.",
                $"Add that of '{authorities[0].Issuer}' to the file of --tls-authority.");
        }
        bool sameName = authorities.Any(authority => authority.Subject == highest.Issuer);
        string trusted = sameName
            ? "which has the name of the trusted authority but another key"
            : $"and the trusted authority is '{authorities.First(MutualTls.IsRoot).Subject}'";
        return new CertificateFault(
            $"The certificate '{own.Subject}' comes from another authority, '{highest.Issuer}', {trusted}.",
            "Have the trusted authority sign one, or add any missing intermediate to the certificate's file.");
    }

    private static CertificateFault? OfValidity(X509Certificate2 certificate, DateTime now)
    {
        string name = $"The certificate '{certificate.Subject}'";
        if (now < certificate.NotBefore)
        {
            return new CertificateFault(
                $"{name} is not yet valid: it starts at {Utc(certificate.NotBefore)}, and it is now {Utc(now)}.",
                "Check the clocks of this machine and of the one that signed it.");
        }
        if (now > certificate.NotAfter)
            return new CertificateFault($"{name} expired at {Utc(certificate.NotAfter)}.", "Have a new one signed.");
        return null;
    }

    private static string Utc(DateTime time) => Text.Of($"{time.ToUniversalTime():yyyy-MM-dd HH:mm:ss} UTC");
}
