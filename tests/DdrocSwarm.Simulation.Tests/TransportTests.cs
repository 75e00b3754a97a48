using System.Runtime.Serialization;
using System.Text;
using Akka.Actor;
using Akka.TestKit;
using DdrocSwarm.Numerics;
using MessagePack;

namespace DdrocSwarm.Simulation.Tests;

public class TransportTests : ActorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Messages_arrive_once_and_in_order_though_chunks_are_lost_repeated_and_shuffled(int seed)
    {
        RandomStream random = new(seed);
        ReliableChannel sender = new(selfUid: 1, peerUid: 2);
        ReliableChannel receiver = new(selfUid: 2, peerUid: 1);
        List<byte[]> sent = [];
        for (int index = 0; index < 60; index++)
        {
            int length = random.NextInt(index % 10 == 0 ? 900_000 : 50);
            sent.Add([.. Enumerable.Repeat((byte)index, length)]);
            sender.Send(sent[^1]);
        }

        List<byte[]> received = [];
        for (int round = 0; round < 5000 && !sender.IsDrained; round++)
        {
            foreach (SequencedChunk chunk in ThroughBadNetwork([.. sender.Flush(), .. sender.Tick()], ref random))
                received.AddRange(receiver.Receive(chunk));
            foreach (SequencedChunk acknowledgement in ThroughBadNetwork(receiver.Flush(), ref random))
                sender.Receive(acknowledgement);
        }
        Assert.True(sender.IsDrained);
        Assert.Equal(sent.Count, received.Count);
        Assert.All(sent.Zip(received), pair => Assert.True(pair.First.AsSpan().SequenceEqual(pair.Second)));
    }

    [Fact]
    public void A_peer_that_never_acknowledges_and_one_that_sends_nonsense_are_reported()
    {
        const int TimeoutTicks = 3;
        TimeSpan timeout = TimeoutTicks * ReliableDeliveryActor.TickLength;
        IActorRef delivery = Sys.ActorOf(ReliableDeliveryActor.Props(new Peer("here", 1), timeout));
        Peer silent = new("akka://nowhere", 2);
        delivery.Tell(new SubscribeToPeers());
        delivery.Tell(new SendToPeer(silent, new Handshake("1")));
        delivery.Tell(ReliableDeliveryActor.Signal.Flush);
        for (int tick = 0; tick < TimeoutTicks; tick++)
            delivery.Tell(ReliableDeliveryActor.Signal.Tick);
        Assert.Equal(silent, ExpectMsg<PeerFailed>().Peer);

        // Three bytes that hold a message of kind 99.
        byte[] nonsense = [3, 0, 0, 0, 0x92, 0x63, 0xc0];
        TestProbe stranger = CreateTestProbe();
        stranger.Send(delivery, new SequencedChunk(From: 7, To: 1, SequenceNumber: 0, NextExpected: 0, nonsense));
        Assert.Contains("cannot be read", ExpectMsg<PeerFailed>().Reason);
    }

    [Fact]
    public void Corrupt_bytes_give_a_message_of_the_schema_or_an_error()
    {
        RandomStream random = new(1);
        AssignReplication original = new(3, [new Peer("a", 1), new Peer("b", 2)]);
        int readable = 0;
        for (int round = 0; round < 3000; round++)
        {
            byte[] corrupt = MessagePackCodec.Write<IClusterMessage>(original);
            corrupt[random.NextInt(corrupt.Length)] = (byte)random.NextInt(256);
            try
            {
                IClusterMessage message = MessagePackCodec.Read<IClusterMessage>(corrupt);
                Assert.Same(typeof(IClusterMessage).Assembly, message.GetType().Assembly);
                readable++;
            }
            catch (MessagePackSerializationException)
            {
                // This is the one error that the receiver expects.
            }
        }
        Assert.InRange(readable, 1, 2999);
    }

    [Fact]
    [Trait("Category", "Cluster")]
    public async Task A_node_neither_sends_nor_builds_a_type_named_in_a_message()
    {
        await using TestCluster cluster = new();
        ActorSystem node = (await cluster.StartCoordinator()).System;
        var serializers = node.Settings.Config.GetConfig("akka.actor.serializers").AsEnumerable();
        var working = serializers.Where(entry => !entry.Value.GetString().Contains(nameof(RefusingSerializer)));
        Assert.Equal(["akka-cluster", "akka-containers", "ddroc"], working.Select(entry => entry.Key).Order());
        Assert.Throws<SerializationException>(() => node.Serialization.Serialize(new Canary()));

        // An ordinary actor system does build it from these bytes.
        string typeName = typeof(Canary).AssemblyQualifiedName;
        byte[] payload = Encoding.UTF8.GetBytes($$"""{"$type":"{{typeName}}"}""");
        Assert.IsType<Canary>(Sys.Serialization.Deserialize(payload, 1, typeName));
        int built = Canary.Built;
        // Serializer 0 is Akka's for null, and decodes anything as that.
        Assert.Equal([0], Enumerable.Range(-10, 5000).Where(Decodes));
        Assert.Equal(built, Canary.Built);

        bool Decodes(int serializerId) =>
            Record.Exception(() => node.Serialization.Deserialize(payload, serializerId, typeName)) is null;
    }

    [Theory]
    [InlineData("192.0.2.1:4053", "needs mutual TLS")]
    [InlineData("0.0.0.0:4053", "every interface")]
    [InlineData("4053", "not an address")]
    public void An_address_that_is_not_loopback_is_refused_before_any_socket_is_opened(string address, string cause)
    {
        Assert.Contains(cause, Assert.Throws<InputException>(() => NodeSettings.ForCoordinator(address, null)).Cause);
        Assert.Contains(cause, Assert.Throws<InputException>(() => NodeSettings.ForWorker(address, null, null)).Cause);
    }

    /// <summary>Delivers each chunk never, once or twice, and now and then after the one that followed it.</summary>
    private static List<SequencedChunk> ThroughBadNetwork(List<SequencedChunk> chunks, ref RandomStream random)
    {
        List<(SequencedChunk Chunk, double Arrival)> arrivals = [];
        foreach (SequencedChunk chunk in chunks)
        {
            Assert.InRange(MessagePackCodec.Write(chunk).Length, 0, 100_000);
            for (int copies = random.NextInt(5) % 3; copies > 0; copies--)
                arrivals.Add((chunk, arrivals.Count + 1.2 * random.NextDouble()));
        }
        return [.. arrivals.OrderBy(entry => entry.Arrival).Select(entry => entry.Chunk)];
    }

    public sealed class Canary
    {
        public Canary() => Built++;

        public static int Built { get; private set; }
    }
}
