using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Matlab;

/// <summary>
/// Reads the tagged elements of one variable, from first to last. An element may not reach past the end of its parent.
/// </summary>
internal sealed class MatElements(Stream stream, bool isBigEndian, MatBudget budget)
{
    /// <summary>A tag is two words: an element's type and its size.</summary>
    public const int TagBytes = 8;

    /// <summary>Every element is padded to a multiple of this.</summary>
    public const int AlignmentBytes = 8;

    /// <summary>A small element packs its size into the upper half of the word that holds its type.</summary>
    public const int SmallSizeShift = 16;

    private const int SmallElementBytes = 4;
    private const uint TypeMask = 0xFFFF;
    private const int MaxTextBytes = 1 << 24;
    private const int BufferBytes = 1 << 14;

    private readonly byte[] _buffer = new byte[BufferBytes];
    private long _position;

    public static InputException Damaged() => new("It is damaged. Copy or export it again.");

    public static uint ToWord(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>Reads the tag of the next element.</summary>
    /// <param name="limit">Where the enclosing element ends.</param>
    public Tag Next(long limit)
    {
        if (limit - _position < TagBytes)
        {
            throw Damaged();
        }

        var word = ReadWord();
        var smallSize = word >> SmallSizeShift;
        var isSmall = smallSize != 0;
        long size = isSmall ? smallSize : ReadWord();
        var availableBytes = isSmall ? SmallElementBytes : limit - _position;
        if (size > availableBytes)
        {
            throw Damaged();
        }

        var paddedSize = isSmall ? SmallElementBytes : (size + AlignmentBytes - 1) / AlignmentBytes * AlignmentBytes;
        return new Tag((MatType)(word & TypeMask), size, End: Math.Min(limit, _position + paddedSize));
    }

    public void SkipTo(long position)
    {
        while (_position < position)
        {
            Fill(_buffer.AsSpan(0, (int)Math.Min(_buffer.Length, position - _position)));
        }
    }

    public double[] Numbers(long limit) => Numbers(Next(limit));

    public double[] Numbers(Tag tag) =>
        tag.Type switch
        {
            MatType.Int8 => ReadAsDoubles<sbyte>(tag),
            MatType.UInt8 => ReadAsDoubles<byte>(tag),
            MatType.Int16 => ReadAsDoubles<short>(tag),
            MatType.UInt16 or MatType.Utf16 => ReadAsDoubles<ushort>(tag),
            MatType.Int32 => ReadAsDoubles<int>(tag),
            MatType.UInt32 => ReadAsDoubles<uint>(tag),
            MatType.Single => ReadAsDoubles<float>(tag),
            MatType.Double => ReadAsDoubles<double>(tag),
            MatType.Int64 => ReadAsDoubles<long>(tag),
            MatType.UInt64 => ReadAsDoubles<ulong>(tag),
            _ => throw Damaged(),
        };

    public byte[] Bytes(Tag tag)
    {
        if (tag.Size > MaxTextBytes)
        {
            throw Damaged();
        }

        budget.Spend(tag.Size);
        var bytes = new byte[tag.Size];
        Fill(bytes);
        SkipTo(tag.End);
        return bytes;
    }

    public string Text(long limit)
    {
        var tag = Next(limit);
        var bytes = Bytes(tag);
        var encoding = tag.Type switch
        {
            MatType.UInt16 or MatType.Utf16 => isBigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
            MatType.UInt32 or MatType.Utf32 => new UTF32Encoding(isBigEndian, byteOrderMark: false),
            MatType.Int8 or MatType.UInt8 or MatType.Utf8 => Utf8.IsValid(bytes) ? Encoding.UTF8 : TextDecoding.Windows,
            _ => null,
        };
        if (encoding is null && bytes.Length > 0)
        {
            throw Damaged();
        }

        return encoding?.GetString(bytes) ?? "";
    }

    private double[] ReadAsDoubles<T>(Tag tag)
        where T : unmanaged, INumber<T>
    {
        var size = Unsafe.SizeOf<T>();
        budget.Spend(tag.Size / size * sizeof(double));
        var values = new double[tag.Size / size];
        for (var filled = 0; filled < values.Length; )
        {
            var bytes = _buffer.AsSpan(0, Math.Min(_buffer.Length / size, values.Length - filled) * size);
            Fill(bytes);
            for (var start = 0; isBigEndian && start < bytes.Length; start += size)
            {
                bytes.Slice(start, size).Reverse();
            }

            foreach (var value in MemoryMarshal.Cast<byte, T>(bytes))
            {
                values[filled++] = double.CreateTruncating(value);
            }
        }

        SkipTo(tag.End);
        return values;
    }

    private uint ReadWord()
    {
        Fill(_buffer.AsSpan(0, sizeof(uint)));
        return ToWord(_buffer, isBigEndian);
    }

    private void Fill(Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw Damaged();
        }

        _position += bytes.Length;
    }

    /// <summary>Gives an element's type, its size in bytes, and where the next element starts.</summary>
    public readonly record struct Tag(MatType Type, long Size, long End);
}
