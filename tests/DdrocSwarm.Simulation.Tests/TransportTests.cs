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
    public void Letters_arrive_once_and_in_order_though_frames_are_lost_repeated_and_shuffled(int seed)
    {
        RandomStream random = new(seed);
        byte[][] letters = [.. Enumerable.Range(0, 60)
            .Select(k => Enumerable.Repeat((byte)k, k % 10 == 0 ? random.NextInt(900_000) : random.NextInt(50)).ToArray())];
        (ReliableChannel sender, ReliableChannel receiver, List<byte[]> received) = (new(1, 2), new(2, 1), []);
        Array.ForEach(letters, sender.Send);
        for (int round = 0; round < 5000 && !sender.IsDrained; round++)
        {
            foreach (SequencedChunk frame in Spoilt([.. sender.Flush(), .. sender.Tick()]))
                received.AddRange(receiver.Receive(frame));
            Spoilt(receiver.Flush()).ForEach(frame => sender.Receive(frame));
        }
        Assert.True(sender.IsDrained);
        Assert.Equal(letters.Length, received.Count);
        Assert.All(letters.Zip(received), pair => Assert.True(pair.First.AsSpan().SequenceEqual(pair.Second)));

        List<SequencedChunk> Spoilt(List<SequencedChunk> frames)
        {
            Assert.All(frames, frame => Assert.InRange(MessagePackCodec.Write(frame).Length, 0, 100_000));
            return [.. frames.SelectMany(frame => Enumerable.Repeat(frame, random.NextInt(5) % 3))
                .Select((frame, k) => (frame, k + 1.2 * random.NextDouble())).OrderBy(entry => entry.Item2)
                .Select(entry => entry.frame)];
        }
    }

    [Fact]
    public void The_post_reports_a_peer_that_never_acknowledges_and_one_that_sends_nonsense()
    {
        IActorRef post = Sys.ActorOf(ReliableDeliveryActor.Props(new Peer("here", 1), 3 * ReliableDeliveryActor.TickLength));
        Peer silent = new("akka://nowhere", 2);
        post.Tell(new SubscribeToPeers());
        post.Tell(new SendToPeer(silent, new Handshake("1")));
        Array.ForEach([ReliableDeliveryActor.Signal.Flush, ReliableDeliveryActor.Signal.Tick, ReliableDeliveryActor.Signal.Tick, ReliableDeliveryActor.Signal.Tick], signal => post.Tell(signal));
        Assert.Equal(silent, ExpectMsg<PeerFailed>().Peer);

        TestProbe stranger = CreateTestProbe();
        stranger.Send(post, new SequencedChunk(7, 1, 0, 0, [3, 0, 0, 0, 0x92, 0x63, 0xc0]));
        Assert.Contains("cannot be read", ExpectMsg<PeerFailed>().Reason);
    }

    [Fact]
    public void Random_bytes_give_a_letter_of_the_schema_or_an_error()
    {
        RandomStream random = new(1);
        byte[] letter = MessagePackCodec.Write<IClusterMessage>(new AssignReplication(3, [new Peer("a", 1), new Peer("b", 2)]));
        int read = 0;
        for (int round = 0; round < 3000; round++)
        {
            byte[] spoilt = [.. letter];
            spoilt[random.NextInt(spoilt.Length)] = (byte)random.NextInt(256);
            Exception error = Record.Exception(() => Assert.Same(typeof(IClusterMessage).Assembly, MessagePackCodec.Read<IClusterMessage>(spoilt).GetType().Assembly));
            Assert.True(error is null or MessagePackSerializationException, error?.ToString());
            read += error is null ? 1 : 0;
        }
        Assert.InRange(read, 1, 2999);
    }

    [Fact]
    [Trait("Category", "Cluster")]
    public async Task A_node_neither_sends_nor_builds_a_type_named_in_a_message()
    {
        await using TestCluster cluster = new();
        ActorSystem node = (await cluster.Start()).System;
        Assert.Equal(["akka-cluster", "akka-containers", "ddroc"], node.Settings.Config.GetConfig("akka.actor.serializers").AsEnumerable()
            .Where(entry => !entry.Value.GetString().Contains(nameof(RefusingSerializer))).Select(entry => entry.Key).Order());
        Assert.Throws<SerializationException>(() => node.Serialization.Serialize(new Canary()));

        // An ordinary actor system does build it from these bytes.
        byte[] payload = Encoding.UTF8.GetBytes($$"""{"$type":"{{typeof(Canary).AssemblyQualifiedName}}"}""");
        Assert.IsType<Canary>(Sys.Serialization.Deserialize(payload, 1, typeof(Canary).AssemblyQualifiedName));
        int built = Canary.Built;
        // Serializer 0 is Akka's for null, and decodes anything as that.
        Assert.Equal([0], Enumerable.Range(-10, 5000)
            .Where(id => Record.Exception(() => node.Serialization.Deserialize(payload, id, typeof(Canary).AssemblyQualifiedName)) is null));
        Assert.Equal(built, Canary.Built);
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

    public sealed class Canary
    {
        public Canary() => Built++;

        public static int Built { get; private set; }
    }
}
