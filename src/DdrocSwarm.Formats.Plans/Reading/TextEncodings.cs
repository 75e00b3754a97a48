using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace DdrocSwarm.Formats;

/// <summary>Tells how a file's text is encoded.</summary>
internal static class TextEncodings
{
    private const int Windows1252 = 1252;
    private const int ShiftJis = 932;
    private const int Gbk = 936;
    private const int BlockBytes = 1 << 15;

    /// <summary>UTF-16 in any script has a separator or a line end at least once in this many bytes.</summary>
    private const int BytesPerZero = 64;

    /// <summary>The encoding that a byte-order mark or the pattern of zero bytes shows; null for 8-bit text.</summary>
    public static (Encoding? Encoding, int MarkLength) FromByteOrder(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, 0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 6),
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ => (head.Contains((byte)0) ? UnmarkedUtf16(head) : null, 0),
    };

    /// <summary>The code page that an XML declaration names, or else Windows-1252.</summary>
    public static Encoding Legacy(ReadOnlySpan<byte> head)
    {
        int declarationLength = Math.Max(head.IndexOf("?>"u8), 0);
        string[] parts = Encoding.Latin1.GetString(head[..declarationLength]).Split('"', '\'');
        int key = Array.FindIndex(parts, part => part.Contains("encoding", StringComparison.Ordinal));
        bool isDeclared = key >= 0 && key + 1 < parts.Length;
        Encoding? declared = isDeclared ? CodePagesEncodingProvider.Instance.GetEncoding(parts[key + 1]) : null;
        return declared ?? CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!;
    }

    /// <summary>Whether text that is not all UTF-8 is so for the most part. A code page would garble it.</summary>
    public static bool IsMostlyUtf8(ReadOnlySpan<byte> head)
    {
        string text = Encoding.UTF8.GetString(head);
        int invalid = text.Count(letter => letter == '\uFFFD');
        int valid = text.Count(letter => !char.IsAscii(letter)) - invalid;
        return valid > 0 && valid >= invalid;
    }

    /// <summary>The name of the East Asian encoding that text which is not UTF-8 seems to be in, or null.</summary>
    public static string? GuessDoubleByte(byte[] bytes)
    {
        // Chinese decodes as Shift-JIS too, but then for the most part to half-width katakana.
        if (DecodeEastAsian(bytes, ShiftJis) is { } text && text.Count(IsHalfWidthKatakana) < text.Count(IsFullWidth))
            return "Shift-JIS";
        return DecodeEastAsian(bytes, Gbk) is null ? null : "GBK or a like code page";
    }

    public static bool IsUtf8(Stream stream)
    {
        byte[] bytes = new byte[BlockBytes];
        char[] chars = new char[BlockBytes];
        // The bytes of a character that the last block cut in two.
        int carried = 0;
        while (stream.Read(bytes, carried, bytes.Length - carried) is > 0 and int read)
        {
            Span<byte> block = bytes.AsSpan(0, carried + read);
            OperationStatus status =
                Utf8.ToUtf16(block, chars, out int used, out _, replaceInvalidSequences: false, isFinalBlock: false);
            if (status == OperationStatus.InvalidData)
                return false;
            block[used..].CopyTo(bytes);
            carried = block.Length - used;
        }
        return carried == 0;
    }

    // An accented letter and the one after it decode as one character too, so it takes more to be convincing:
    // two such characters side by side, or one that ends in the byte of a backslash.
    private static string? DecodeEastAsian(byte[] bytes, int codePage)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(
            codePage, EncoderFallback.ExceptionFallback, new DecoderReplacementFallback("\uFFFD"))!;
        // The end of a sample may cut a character in two.
        string text = encoding.GetString(bytes).TrimEnd('\uFFFD');
        if (text.Contains('\uFFFD'))
            return null;
        bool hasWord = text.Zip(text.Skip(1)).Any(pair => IsFullWidth(pair.First) && IsFullWidth(pair.Second));
        bool hidesBackslash = text.AsSpan().Count('\\') < bytes.AsSpan().Count((byte)'\\');
        return hasWord || hidesBackslash ? text : null;
    }

    private static bool IsFullWidth(char letter) => letter is >= '\u3000' and <= '\u9FFF';

    private static bool IsHalfWidthKatakana(char letter) => letter is >= '\uFF61' and <= '\uFF9F';

    // Digits, separators and line ends have a zero high byte in any script, so the zeros show the byte order.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int oddMinusEvenZeros = 0;
        for (int i = 0; i < head.Length; i++)
        {
            if (head[i] == 0)
                oddMinusEvenZeros += i % 2 == 1 ? 1 : -1;
        }
        if (Math.Abs(oddMinusEvenZeros) < 2 + head.Length / BytesPerZero)
            return null;
        return oddMinusEvenZeros > 0 ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
