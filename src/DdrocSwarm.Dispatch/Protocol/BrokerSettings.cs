using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using DdrocSwarm.Simulation;
using MQTTnet;
using MQTTnet.Formatter;

namespace DdrocSwarm.Dispatch;

/// <summary>Turns the options into MQTTnet's, and refuses those that would give the routes away.</summary>
internal static class BrokerSettings
{
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    /// <summary>The broker's address. No error repeats it, since it may hold a password.</summary>
    public static Uri Check(DispatchOptions options)
    {
        if (options.Broker is not { IsAbsoluteUri: true, Scheme: "mqtt" or "mqtts", Host.Length: > 0 } broker)
            throw new InputException("There is no broker's address.", "Give --broker mqtts://HOST:PORT.");
        if (broker.UserInfo.Length > 0 || broker.PathAndQuery is not ("" or "/") || broker.Fragment.Length > 0)
        {
            throw new InputException(
                "The broker's address holds more than a host and a port.",
                "Give a user with --broker-user, and a password with --password-file or DDROC_MQTT_PASSWORD.");
        }
        if (broker.Scheme == "mqtt" && (options.TlsAuthority ?? options.TlsCertificate ?? options.TlsKey) is not null)
            throw new InputException("There are certificates, but mqtt:// uses no TLS.", "Use mqtts://.");
        if (broker.Scheme == "mqtt" && !broker.IsLoopback && !options.AllowPlainMqtt)
        {
            throw new InputException(
                "Over mqtt://, anyone on the network can read the routes and the password, and forge states.",
                "Use mqtts://, or accept that with --allow-plain-mqtt.");
        }
        if (options is { TlsKey: not null, TlsCertificate: null })
            throw new InputException("There is a key without its certificate.", "Give --tls-certificate too.");
        return broker;
    }

    public static MqttClientOptions For(DispatchOptions options)
    {
        Uri broker = Check(options);
        bool usesTls = broker.Scheme == "mqtts";
        int defaultPort = usesTls ? TlsPort : PlainPort;
        MqttClientOptionsBuilder builder = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.IdnHost, broker.Port < 0 ? defaultPort : broker.Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"ddroc{Random.Shared.NextInt64():x16}")
            .WithKeepAlivePeriod(KeepAlive)
            .WithCleanSession();
        if (options.Credential is { } credential)
            builder.WithCredentials(credential.UserName, credential.Password.Length > 0 ? credential.Password : null);
        if (usesTls)
            builder.WithTlsOptions(Tls(options, broker.IdnHost));
        return builder.Build();
    }

    private static MqttClientTlsOptions Tls(DispatchOptions options, string host)
    {
        MqttClientTlsOptionsBuilder tls = new MqttClientTlsOptionsBuilder()
            .UseTls()
            .WithTargetHost(host)
            .WithCertificateValidationHandler(check => check.SslPolicyErrors == SslPolicyErrors.None);
        if (options.TlsAuthority is { } authority)
            tls.WithTrustChain(PemFiles.ReadCertificates(authority)).WithRevocationMode(X509RevocationMode.NoCheck);
        if (options.TlsCertificate is { } file)
        {
            X509Certificate2Collection chain = PemFiles.ReadCertificates(file);
            X509Certificate2 own = PemFiles.FindByKey(chain, file, options.TlsKey);
            X509Certificate2Collection intermediates =
                [.. chain.Where(other => !other.Equals(own) && !MutualTls.IsRoot(other))];
            // If they cannot be stored, the broker may still know them.
            _ = new MutualTls(own, intermediates, []).TryStoreIntermediates();
            tls.WithClientCertificates(new X509Certificate2Collection(own));
        }
        return tls.Build();
    }
}
