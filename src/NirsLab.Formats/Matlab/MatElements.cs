using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Matlab;

/// <summary>Reads the tagged elements of one variable, forwards only. No element may reach past the end of what holds it.</summary>
internal sealed class MatElements(Stream stream, bool isBigEndian, MatBudget budget)
{
    private const int MostTextBytes = 1 << 24;

    private readonly byte[] _buffer = new byte[1 << 14];
    private long _position;

    public static InputException Damaged() => new("It is damaged. Copy or export it again.");

    /// <param name="limit">Where the enclosing element ends.</param>
    public Tag Next(long limit)
    {
        if (limit - _position < 8)
        {
            throw Damaged();
        }

        // An element of up to four bytes packs its size and type into one word.
        var word = Word();
        var isSmall = word >> 16 != 0;
        long size = isSmall ? word >> 16 : Word();
        if (size > (isSmall ? 4 : limit - _position))
        {
            throw Damaged();
        }

        return new Tag((MatType)(word & 0xFFFF), size, Math.Min(limit, _position + (isSmall ? 4 : (size + 7) / 8 * 8)));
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
            MatType.Int8 => Widen<sbyte>(tag),
            MatType.UInt8 => Widen<byte>(tag),
            MatType.Int16 => Widen<short>(tag),
            MatType.UInt16 or MatType.Utf16 => Widen<ushort>(tag),
            MatType.Int32 => Widen<int>(tag),
            MatType.UInt32 => Widen<uint>(tag),
            MatType.Single => Widen<float>(tag),
            MatType.Double => Widen<double>(tag),
            MatType.Int64 => Widen<long>(tag),
            MatType.UInt64 => Widen<ulong>(tag),
            _ => throw Damaged(),
        };

    public byte[] Bytes(Tag tag)
    {
        budget.Spend(tag.Size <= MostTextBytes ? tag.Size : throw Damaged());
        var bytes = new byte[tag.Size];
        Fill(bytes);
        SkipTo(tag.End);
        return bytes;
    }

    public string Text(long limit)
    {
        var tag = Next(limit);
        var bytes = Bytes(tag);
        return tag.Type switch
        {
            MatType.UInt16 or MatType.Utf16 => (isBigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(
                bytes
            ),
            MatType.UInt32 or MatType.Utf32 => new UTF32Encoding(isBigEndian, byteOrderMark: false).GetString(bytes),
            MatType.Int8 or MatType.UInt8 or MatType.Utf8 => (
                System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : TextDecoding.Windows
            ).GetString(bytes),
            _ => bytes.Length == 0 ? "" : throw Damaged(),
        };
    }

    private double[] Widen<T>(Tag tag)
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

    private uint Word()
    {
        Fill(_buffer.AsSpan(0, 4));
        return isBigEndian
            ? BinaryPrimitives.ReadUInt32BigEndian(_buffer)
            : BinaryPrimitives.ReadUInt32LittleEndian(_buffer);
    }

    private void Fill(Span<byte> bytes) =>
        _position +=
            stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length
                ? bytes.Length
                : throw Damaged();

    /// <param name="End">Where the next element starts.</param>
    public readonly record struct Tag(MatType Type, long Size, long End);
}
