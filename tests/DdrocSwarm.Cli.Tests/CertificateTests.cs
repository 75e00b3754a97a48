using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli.Tests;

/// <summary>What a machine makes of its own TLS files, before it opens any socket.</summary>
public sealed class CertificateTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly TestAuthority _root;
    private readonly TestAuthority _intermediate;

    public CertificateTests()
    {
        _root = new TestAuthority(_scratch.Folder, "root");
        _intermediate = new TestAuthority(_scratch.Folder, "branch", _root);
    }

    public void Dispose()
    {
        _root.Dispose();
        _intermediate.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void A_chain_is_accepted_in_either_order_and_with_its_key_in_the_same_file()
    {
        MachineFiles machine = _intermediate.Issue("alpha");
        string rootFirst = Concatenate(_root.Pem, _intermediate.Pem, machine.Certificate, machine.Key);
        Assert.All(
            [Load(machine, _root.Pem), Load(new MachineFiles(rootFirst, Key: null), _root.Pem)],
            tls => Assert.Equal(("CN=alpha", true), (tls.Certificate.Subject, tls.Certificate.HasPrivateKey)));
    }

    [Theory]
    [InlineData(1, 2, "'CN=alpha' is not yet valid")]
    [InlineData(-2, -1, "'CN=alpha' expired at")]
    public void A_certificate_out_of_its_time_is_told_so(int fromDay, int untilDay, string cause) =>
        Assert.Contains(cause, Refusal(_intermediate.Issue("alpha", fromDay, untilDay), _root.Pem));

    [Fact]
    public void An_expired_intermediate_is_named_and_not_the_machine()
    {
        using TestAuthority expired = new(_scratch.Folder, "old", _root, untilDay: -1);
        Assert.Contains("'CN=old' expired at", Refusal(expired.Issue("alpha"), _root.Pem));
    }

    [Theory]
    [InlineData("other", "another authority, 'CN=other', and the trusted authority is 'CN=root'")]
    [InlineData("root", "the name of the trusted authority but another key")]
    public void A_root_in_the_machines_own_file_confers_no_trust(string name, string cause)
    {
        using TestAuthority other = new(_scratch.Folder, name);
        MachineFiles machine = other.Issue("alpha");
        machine = machine with { Certificate = Concatenate(machine.Certificate, other.Pem) };
        Assert.Contains(cause, Refusal(machine, _root.Pem));
    }

    [Fact]
    public void Files_that_are_mixed_up_are_named_for_what_they_lack()
    {
        MachineFiles alpha = _intermediate.Issue("alpha");
        MachineFiles beta = _intermediate.Issue("beta");
        Assert.Contains("holds no root certificate", Refusal(alpha, _intermediate.Pem));
        Assert.Contains("holds no certificate", Refusal(alpha, alpha.Key));
        Assert.Contains("holds no private key", Refusal(alpha with { Key = null }, _root.Pem));
        Assert.Contains("belongs to no certificate", Refusal(alpha with { Key = beta.Key }, _root.Pem));
    }

    private static MutualTls Load(MachineFiles machine, string authority) =>
        MutualTls.FromFiles(machine.Certificate, machine.Key, authority);

    private static string Refusal(MachineFiles machine, string authority) =>
        Assert.Throws<InputException>(() => Load(machine, authority)).Cause;

    private string Concatenate(params string[] files) =>
        _scratch.Write("joined.pem", string.Concat(files.Select(File.ReadAllText)));
}
