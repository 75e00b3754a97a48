using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.Event;

namespace DdrocSwarm.Simulation;

/// <summary>Decides on peers' certificates in the TLS handshake, and tells the user why one is refused.</summary>
internal sealed class PeerCertificateValidator(MutualTls tls)
{
    /// <summary>Strangers must not be able to fill the screen or the memory.</summary>
    private const int MaxWarnings = 20;

    private readonly bool _sendsIntermediates = tls.TryStoreIntermediates();
    private readonly HashSet<string> _reported = [];
    private readonly Lock _gate = new();
    private ILoggingAdapter? _log;

    /// <summary>The log comes after the transport. A refused peer tries again, so none is missed.</summary>
    public void LogTo(ActorSystem system)
    {
        _log = Logging.GetLogger(system, typeof(PeerCertificateValidator));
        if (!_sendsIntermediates)
        {
            _log.Warning("This machine cannot send its intermediate certificates, because the user's certificate store "
                + "cannot be written. Add them to the --tls-authority file of any machine that lacks them");
        }
    }

    public bool Accepts(X509Certificate2? certificate, X509Chain? presented)
    {
        if (certificate is null)
            return false;
        if (tls.Check(certificate, presented?.ChainPolicy.ExtraStore ?? []) is not { } fault)
            return true;
        lock (_gate)
        {
            if (_log is not null && _reported.Count < MaxWarnings && _reported.Add(certificate.Thumbprint))
                _log.Warning("Refused a machine: {0} {1}", fault.Cause, fault.Remedy);
        }
        return false;
    }
}
