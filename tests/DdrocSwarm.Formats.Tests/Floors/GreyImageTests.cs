using System.Buffers.Binary;
using DdrocSwarm.Numerics;
using static DdrocSwarm.Formats.Tests.TestImages;

namespace DdrocSwarm.Formats.Tests;

public class GreyImageTests
{
    // The first shades are the bytes of a line feed and of a comment's mark.
    private static readonly byte[] Shades = [10, 35, 0, 100, 205, 254];

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void An_image_reads_the_same_as(string form) =>
        Assert.Equal(Shades, GreyImage.Decode(Forms[form](Shades)).Shades);

    [Theory]
    [MemberData(nameof(FormNames))]
    public void An_image_that_is_cut_off_is_refused(string form) =>
        Assert.Contains("ends before its last pixel", Refusal(Forms[form](Shades)[..^4]));

    [Fact]
    public void Too_many_pixels_are_refused_from_the_header()
    {
        Assert.Contains("5,001 by 5,000 pixels, and the limit is 25,000,000", Refusal(Ascii("P5 5001 5000 255 ")));
        Assert.Contains("30,000 on a side", Refusal(Ascii("P5 999999999999 999999999999 255 ")));
        byte[] png = Forms["grey PNG"](Shades);
        BinaryPrimitives.WriteInt32BigEndian(png.AsSpan(20), 2_000_000_000);
        Assert.Contains("6 by 2,000,000,000 pixels", Refusal(png));
    }

    [Fact]
    public void Damage_gives_an_image_or_an_input_error()
    {
        byte[][] seeds = [.. Forms.Values.Select(save => save(Shades))];
        for (int round = 0; round < FuzzTests.Rounds; round++)
        {
            byte[] bytes = FuzzTests.Damaged(seeds[round % seeds.Length], new RandomStream(1, round));
            Exception? error = Record.Exception(() => GreyImage.Decode(bytes));
            Assert.True(error is null or InputException, $"{Convert.ToHexString(bytes)}: {error}");
        }
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => GreyImage.Decode(bytes)).Message;
}
