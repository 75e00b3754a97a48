using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DdrocSwarm.Simulation;

/// <summary>Reads certificates and keys from PEM files, or says what is wrong with them.</summary>
internal static class PemFiles
{
    /// <summary>All the certificates in a file; at least one.</summary>
    public static X509Certificate2Collection ReadCertificates(string path)
    {
        const string Remedy = "Give a PEM file, with a line -----BEGIN CERTIFICATE-----.";
        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPem(ReadText(path));
        }
        catch (CryptographicException error)
        {
            throw new InputException($"This cannot be read as PEM: {error.Message.TrimEnd('.')}.", Remedy, path);
        }
        if (certificates.Count == 0)
            throw new InputException("This holds no certificate.", Remedy, path);
        return certificates;
    }

    /// <summary>The key joined with its certificate, wherever that stands in its chain.</summary>
    public static X509Certificate2 FindByKey(X509Certificate2Collection chain, string chainFile, string? keyFile)
    {
        string key = ReadKey(keyFile ?? chainFile);
        foreach (X509Certificate2 candidate in chain)
        {
            using X509Certificate2? joined = TryJoin(candidate, key);
            // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
            if (joined is not null)
                return X509CertificateLoader.LoadPkcs12(joined.Export(X509ContentType.Pkcs12), password: null);
        }
        throw new InputException(
            $"The key belongs to no certificate in {chainFile}.",
            "Give the RSA or elliptic-curve key that the certificate was made for.",
            keyFile ?? chainFile);
    }

    private static string ReadKey(string path)
    {
        string text = ReadText(path);
        if (!text.Contains("PRIVATE KEY-----", StringComparison.Ordinal))
            throw new InputException("This holds no private key.", "Give the key's PEM file with --tls-key.", path);
        bool encrypted = text.Contains("BEGIN ENCRYPTED", StringComparison.Ordinal)
            || text.Contains("Proc-Type: 4,ENCRYPTED", StringComparison.Ordinal);
        if (encrypted)
            throw new InputException("The key is encrypted.", "Give an unencrypted copy: see 'openssl pkey'.", path);
        return text;
    }

    private static X509Certificate2? TryJoin(X509Certificate2 certificate, string key)
    {
        try
        {
            return X509Certificate2.CreateFromPem(certificate.ExportCertificatePem(), key);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            return null;
        }
    }

    private static string ReadText(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = $"This cannot be read: {error.Message.TrimEnd('.')}.";
            throw new InputException(cause, "Check the path and its permissions.", path);
        }
    }
}
