using System.Buffers.Binary;

namespace NirsLab.Devices.Instruments;

/// <summary>Says whether bytes encode an unsigned integer, a signed integer or a floating-point number.</summary>
public enum ValueKind
{
    UnsignedInteger,
    SignedInteger,
    Real,
}

/// <summary>Reads and writes numbers of one binary layout.</summary>
internal readonly record struct BinaryValue(ValueKind Kind, int Bytes, bool IsBigEndian = false)
{
    public double Read(ReadOnlySpan<byte> bytes) =>
        (Kind, Bytes, IsBigEndian) switch
        {
            (ValueKind.Real, 4, false) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            (ValueKind.Real, 8, false) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            _ => FromBits(Bits(bytes)),
        };

    public double[] ReadAll(ReadOnlySpan<byte> bytes)
    {
        var values = new double[bytes.Length / Bytes];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = Read(bytes[(index * Bytes)..]);
        }

        return values;
    }

    /// <summary>Returns a number's bytes as one unsigned integer, whatever their order.</summary>
    public ulong Bits(ReadOnlySpan<byte> bytes)
    {
        var bits = 0UL;
        for (var index = 0; index < Bytes; index++)
        {
            var position = IsBigEndian ? Bytes - 1 - index : index;
            bits |= (ulong)bytes[position] << (8 * index);
        }

        return bits;
    }

    public double FromBits(ulong bits)
    {
        if (Kind == ValueKind.Real)
        {
            return Bytes == 4 ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.UInt64BitsToDouble(bits);
        }

        if (Kind == ValueKind.SignedInteger)
        {
            // Shifting up and back down extends the sign bit.
            var unusedBits = 64 - (8 * Bytes);
            return (long)(bits << unusedBits) >> unusedBits;
        }

        return bits;
    }

    public ulong ToBits(double value)
    {
        if (Kind != ValueKind.Real)
        {
            return (ulong)(long)value;
        }

        if (Bytes == 4)
        {
            return BitConverter.SingleToUInt32Bits((float)value);
        }

        return BitConverter.DoubleToUInt64Bits(value);
    }
}
