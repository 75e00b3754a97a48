using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using DdrocSwarm.Patrols;
using MQTTnet;
using MQTTnet.Server;

namespace DdrocSwarm.Testing;

/// <summary>MQTTnet's own broker on 127.0.0.1, with mock vehicles named test/0, test/1 and so on inside it.</summary>
internal sealed class MockFleet : IAsyncDisposable
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(5);

    private readonly Channel<MqttApplicationMessage> _outbox = Channel.CreateUnbounded<MqttApplicationMessage>();
    private readonly PeriodicTimer _timer = new(TickInterval);
    private readonly Lock _gate = new();
    private readonly MqttServerOptions _options;
    private readonly Task _running;
    private volatile MqttServer _server;

    /// <param name="map">The map.</param>
    /// <param name="starts">The site at which each vehicle stands.</param>
    /// <param name="timeLapse">How many of the vehicles' seconds pass in a real one.</param>
    /// <param name="secure">Sets up TLS in place of the plain port.</param>
    public MockFleet(SiteMap map, int[] starts, double timeLapse, Action<MqttServerOptionsBuilder> secure = null)
    {
        MqttServerOptionsBuilder builder = new MqttServerOptionsBuilder()
            .WithMaxPendingMessagesPerClient(100_000)
            .WithDefaultEndpointPort(Port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithEncryptedEndpointPort(Port)
            .WithEncryptedEndpointBoundIPAddress(IPAddress.Loopback)
            .WithEncryptedEndpointBoundIPV6Address(IPAddress.None);
        if (secure is null)
            builder.WithDefaultEndpoint();
        else
            secure(builder.WithoutDefaultEndpoint().WithEncryptedEndpoint());
        _options = builder.Build();
        _options.DefaultEndpointOptions.ReuseAddress = true;
        Vehicles = [.. starts.Select(VehicleAt)];
        _running = Task.WhenAll(Task.Run(() => DriveAsync(timeLapse)), Task.Run(SendAsync));

        MockVehicle VehicleAt(int site, int serial) =>
            new($"{serial}", map.Sites[site], map.Positions[site].X, map.Positions[site].Y, Publish);
    }

    public int Port { get; } = FreePort();

    public MockVehicle[] Vehicles { get; }

    public string[] Names => [.. Vehicles.Select((_, serial) => $"test/{serial}")];

    /// <summary>The password that the broker demands, if any.</summary>
    public string Password { get; init; }

    /// <summary>The vehicle that is cut off, if any.</summary>
    public int? Offline { get; set; }

    public static int FreePort()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public async Task StartBrokerAsync()
    {
        MqttServer server = new MqttServerFactory().CreateMqttServer(_options);
        server.ValidatingConnectionAsync += client =>
        {
            if (Password is not null && client.Password != Password)
                client.ReasonCode = MQTTnet.Protocol.MqttConnectReasonCode.BadUserNameOrPassword;
            return Task.CompletedTask;
        };
        server.InterceptingPublishAsync += published =>
        {
            Deliver(published.ApplicationMessage);
            return Task.CompletedTask;
        };
        await server.StartAsync();
        _server = server;
    }

    public async Task StopBrokerAsync()
    {
        using MqttServer server = _server;
        _server = null;
        if (server is not null)
            await server.StopAsync();
    }

    public void Publish(string topic, string payload)
    {
        if (topic != $"uagv/v2/test/{Offline}/state")
            _outbox.Writer.TryWrite(new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload).Build());
    }

    /// <summary>Changes a vehicle between two of its steps.</summary>
    public void Change(int serial, Action<MockVehicle> change)
    {
        lock (_gate)
        {
            change(Vehicles[serial]);
            Vehicles[serial].PublishState();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        _outbox.Writer.Complete();
        await _running;
        await StopBrokerAsync();
    }

    private void Deliver(MqttApplicationMessage message)
    {
        if (message.Topic.Split('/') is not [.., string serial, "order" or "instantActions"] || serial == $"{Offline}")
            return;
        lock (_gate)
            Vehicles[int.Parse(serial, provider: null)].Receive(message.Topic, message.ConvertPayloadToString());
    }

    private async Task DriveAsync(double timeLapse)
    {
        for (long last = Stopwatch.GetTimestamp(); await _timer.WaitForNextTickAsync();)
        {
            long now = Stopwatch.GetTimestamp();
            double seconds = Stopwatch.GetElapsedTime(last, now).TotalSeconds * timeLapse;
            last = now;
            lock (_gate)
                Array.ForEach(Vehicles, vehicle => vehicle.Advance(seconds));
        }
    }

    private async Task SendAsync()
    {
        await foreach (MqttApplicationMessage message in _outbox.Reader.ReadAllAsync())
        {
            try
            {
                if (_server is { } server)
                    await server.InjectApplicationMessage(new InjectedMqttApplicationMessage(message));
            }
            catch (Exception error) when (error is InvalidOperationException or OperationCanceledException)
            {
                // The broker was stopped meanwhile, so the message is lost.
            }
        }
    }
}
