using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace DdrocSwarm.Formats;

/// <summary>Tells how a file's text is encoded.</summary>
internal static class TextEncodings
{
    /// <summary>The encoding that a byte-order mark or the pattern of zero bytes shows, with the length of the mark; null for 8-bit text.</summary>
    public static (Encoding? Encoding, int Mark) Marked(ReadOnlySpan<byte> head) => head switch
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
        string[] declaration = Encoding.Latin1.GetString(head[..Math.Max(head.IndexOf("?>"u8), 0)]).Split('"', '\'');
        int key = Array.FindIndex(declaration, part => part.Contains("encoding", StringComparison.Ordinal));
        Encoding? declared = key >= 0 && key + 1 < declaration.Length ? CodePagesEncodingProvider.Instance.GetEncoding(declaration[key + 1]) : null;
        return declared ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    /// <summary>Whether text that is not all UTF-8 is so for the most part, in which case a code page would garble it.</summary>
    public static bool IsMostlyUtf8(ReadOnlySpan<byte> head)
    {
        string text = Encoding.UTF8.GetString(head);
        int broken = text.Count(letter => letter == '\uFFFD'), sound = text.Count(letter => !char.IsAscii(letter)) - broken;
        return sound > 0 && sound >= broken;
    }

    public static bool IsUtf8(Stream stream)
    {
        byte[] bytes = new byte[1 << 15];
        char[] chars = new char[bytes.Length];
        int kept = 0;
        for (int read; (read = stream.Read(bytes, kept, bytes.Length - kept)) > 0;)
        {
            Span<byte> block = bytes.AsSpan(0, kept + read);
            if (Utf8.ToUtf16(block, chars, out int used, out _, replaceInvalidSequences: false, isFinalBlock: false) == OperationStatus.InvalidData)
                return false;
            block[used..].CopyTo(bytes);
            kept = block.Length - used;
        }
        return kept == 0;
    }

    // Digits, separators and line ends have a zero high byte in any script, so the zeros show the byte order.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int oddLead = 0;
        for (int i = 0; i < head.Length; i++)
            oddLead += head[i] != 0 ? 0 : i % 2 == 1 ? 1 : -1;
        return Math.Abs(oddLead) < 2 + head.Length / 64 ? null : oddLead > 0 ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
