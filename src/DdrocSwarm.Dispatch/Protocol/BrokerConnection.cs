using System.Buffers;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace DdrocSwarm.Dispatch;

/// <summary>
/// The one MQTT client of a run. It reconnects by itself, and turns what arrives into messages for the actors.
/// What cannot be sent is dropped: the protocol loses messages anyway, and each vehicle's controller makes up for it.
/// </summary>
internal sealed class BrokerConnection : IAsyncDisposable
{
    /// <summary>A state with the actions of a whole order is about a tenth of this.</summary>
    public const int MaxPayloadBytes = 1 << 20;

    /// <summary>A vehicle has at most one order and a few instant actions under way.</summary>
    private const int QueuedPerVehicle = 16;

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(30);

    private readonly DispatchSetup _setup;
    private readonly MqttClientOptions _settings;
    private readonly IMqttClient _client;
    private readonly Channel<OutgoingMessage> _outbox;
    private readonly Dictionary<string, (int Robot, bool IsState)> _topics = [];
    private readonly CancellationTokenSource _closing = new();
    private Task _running = Task.CompletedTask;

    public BrokerConnection(DispatchSetup setup)
    {
        _setup = setup;
        _settings = BrokerSettings.For(setup.Options);
        _client = new MqttClientFactory().CreateMqttClient();
        _outbox = Channel.CreateBounded<OutgoingMessage>(QueuedPerVehicle * setup.Plan.Robots);
        for (int robot = 0; robot < setup.Plan.Robots; robot++)
        {
            _topics[setup.Topic(robot, "state")] = (robot, IsState: true);
            _topics[setup.Topic(robot, "connection")] = (robot, IsState: false);
        }
    }

    /// <summary>The first connection. A failure here is most likely a mistake, so it is not tried again.</summary>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        MqttClientConnectResultCode answer;
        try
        {
            answer = await TryConnectAsync(cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (IsNetworkFailure(error))
        {
            cancellation.ThrowIfCancellationRequested();
            string remedy = _setup.Options.Broker!.Scheme == "mqtts"
                ? "Check that it runs there, that --tls-authority signed its certificate for this host name, "
                    + "and that it accepts --tls-certificate."
                : "Check that it runs there, and without TLS.";
            string cause = error.GetBaseException().Message.TrimEnd('.');
            throw new DispatchException($"{_setup.Options.Broker} cannot be reached: {cause}. {remedy}", error);
        }
        if (answer != MqttClientConnectResultCode.Success)
        {
            throw new InputException(
                $"The broker refuses the connection: {answer}.", "Check --broker-user and the password.");
        }
    }

    /// <summary>Subscribes, and from then on passes messages both ways.</summary>
    public void Start(Action<object> deliver)
    {
        _client.ApplicationMessageReceivedAsync += received =>
        {
            if (Read(received.ApplicationMessage) is { } message)
                deliver(message);
            return Task.CompletedTask;
        };
        _running = Task.WhenAll(Task.Run(() => StayConnectedAsync(deliver)), Task.Run(SendAllAsync));
    }

    public void Publish(OutgoingMessage message) => _outbox.Writer.TryWrite(message);

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync().ConfigureAwait(false);
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _client.TryDisconnectAsync().ConfigureAwait(false);
        _client.Dispose();
        _closing.Dispose();
    }

    private static bool IsNetworkFailure(Exception error) => error is MqttCommunicationException or SocketException
        or IOException or AuthenticationException or OperationCanceledException or MqttProtocolViolationException
        or InvalidOperationException;

    private async Task<MqttClientConnectResultCode> TryConnectAsync(CancellationToken cancellation)
    {
        using CancellationTokenSource timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(ConnectTimeout);
        MqttClientConnectResult result = await _client.ConnectAsync(_settings, timeout.Token).ConfigureAwait(false);
        return result.ResultCode;
    }

    private async Task StayConnectedAsync(Action<object> deliver)
    {
        using PeriodicTimer timer = new(_setup.Options.RetryInterval);
        bool isSubscribed = false;
        do
        {
            if (isSubscribed && !_client.IsConnected)
            {
                isSubscribed = false;
                deliver(new BrokerChanged(IsConnected: false));
            }
            if (!isSubscribed)
                isSubscribed = await TrySubscribeAsync(deliver).ConfigureAwait(false);
        }
        while (await timer.WaitForNextTickAsync(_closing.Token).ConfigureAwait(false));
    }

    private async Task<bool> TrySubscribeAsync(Action<object> deliver)
    {
        MqttClientSubscribeOptionsBuilder topics = new();
        foreach ((string topic, (_, bool isState)) in _topics)
        {
            topics.WithTopicFilter(
                topic, isState ? MqttQualityOfServiceLevel.AtMostOnce : MqttQualityOfServiceLevel.AtLeastOnce);
        }
        try
        {
            if (!_client.IsConnected)
                await TryConnectAsync(_closing.Token).ConfigureAwait(false);
            MqttClientSubscribeResult result =
                await _client.SubscribeAsync(topics.Build(), _closing.Token).ConfigureAwait(false);
            if (result.Items.FirstOrDefault(IsRefused) is { } refused)
                deliver(new Note($"The broker does not let this user read {refused.TopicFilter.Topic}."));
            deliver(new BrokerChanged(IsConnected: true));
            return true;
        }
        catch (Exception error) when (IsNetworkFailure(error))
        {
            return false;
        }

        static bool IsRefused(MqttClientSubscribeResultItem item) =>
            item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2;
    }

    private async Task SendAllAsync()
    {
        await foreach (OutgoingMessage message in _outbox.Reader.ReadAllAsync(_closing.Token).ConfigureAwait(false))
        {
            try
            {
                MqttApplicationMessage packet = new() { Topic = message.Topic, PayloadSegment = message.Payload };
                await _client.PublishAsync(packet, _closing.Token).ConfigureAwait(false);
            }
            catch (Exception error) when (IsNetworkFailure(error))
            {
                // The other loop reconnects, and an order that was not confirmed is sent again.
            }
        }
    }

    private object? Read(MqttApplicationMessage message)
    {
        // A retained state may be from long ago.
        if (!_topics.TryGetValue(message.Topic, out (int Robot, bool IsState) topic) || topic.IsState && message.Retain)
            return null;
        if (message.Payload.Length > MaxPayloadBytes)
            return new MessageDropped(message.Topic, Text.Of($"It is over {MaxPayloadBytes:N0} bytes."));
        try
        {
            byte[] payload = message.Payload.ToArray();
            object content = topic.IsState ? MessageReader.State(payload) : MessageReader.Connection(payload);
            return new FromVehicle(topic.Robot, content);
        }
        catch (FormatException error)
        {
            return new MessageDropped(message.Topic, error.Message);
        }
    }
}
