namespace DdrocSwarm.Formats;

/// <summary>
/// Decodes PGM and its colour twin PPM, binary or plain. ImageSharp 2's decoder will not do: it drops leading pixels
/// that look like white space, swaps the bytes of 16-bit ones, scales other depths wrongly and takes a cut-off file.
/// </summary>
internal sealed class PgmImage
{
    private const int MaxDigits = 12;

    private readonly byte[] _bytes;
    private readonly bool _isPlain;
    private readonly bool _isColour;
    private int _position = 2;

    private PgmImage(byte[] bytes)
    {
        _bytes = bytes;
        _isPlain = (char)bytes[1] is '2' or '3';
        _isColour = (char)bytes[1] is '3' or '6';
    }

    public static bool Recognises(byte[] bytes) =>
        bytes is [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', ..];

    public static GreyImage Decode(byte[] bytes) => new PgmImage(bytes).Read();

    private GreyImage Read()
    {
        long width = ReadNumber();
        long height = ReadNumber();
        GreyImage image = new(width, height);
        long white = ReadNumber();
        if (white is < 1 or > ushort.MaxValue)
            throw GreyImage.Damaged(Text.Of($"its header gives {white} as white"));
        if (!_isPlain)
            SkipHeaderEnd(image.Shades.Length * (_isColour ? 3 : 1) * (white > byte.MaxValue ? 2 : 1));

        for (int pixel = 0; pixel < image.Shades.Length; pixel++)
        {
            byte first = ReadSample(white);
            image.Shades[pixel] = _isColour ? GreyImage.Luma(first, ReadSample(white), ReadSample(white)) : first;
        }
        return image;
    }

    // One byte of white space ends the header, but a program on Windows may have written two.
    private void SkipHeaderEnd(int sampleBytes)
    {
        ReadOnlySpan<byte> rest = _bytes.AsSpan(_position);
        _position += rest.StartsWith("\r\n"u8) && rest.Length > sampleBytes + 1 ? 2 : 1;
        if (_bytes.Length - _position < sampleBytes)
            throw CutOff();
    }

    private byte ReadSample(long white)
    {
        long sample = _isPlain ? ReadNumber() : _bytes[_position++];
        if (!_isPlain && white > byte.MaxValue)
            sample = sample << 8 | _bytes[_position++];
        if (sample > white)
            throw GreyImage.Damaged(Text.Of($"a pixel is {sample}, and its header gives {white} as white"));
        return (byte)(white == byte.MaxValue ? sample : (sample * byte.MaxValue + white / 2) / white);
    }

    private long ReadNumber()
    {
        SkipSpaceAndComments();
        int start = _position;
        long number = 0;
        for (; _position < _bytes.Length && char.IsAsciiDigit((char)_bytes[_position]); _position++)
            number = 10 * number + (_bytes[_position] - '0');
        if (_position - start is 0 or > MaxDigits)
            throw GreyImage.Damaged(Text.Of($"there should be a number at byte {start:N0}"));
        return number;
    }

    private void SkipSpaceAndComments()
    {
        bool inComment = false;
        for (; _position < _bytes.Length; _position++)
        {
            char letter = (char)_bytes[_position];
            inComment = letter == '#' || (inComment && letter is not ('\n' or '\r'));
            if (!inComment && !char.IsWhiteSpace(letter))
                return;
        }
        throw CutOff();
    }

    private static InputException CutOff() => GreyImage.Damaged("it ends before its last pixel");
}
