using System.Buffers.Binary;

namespace NirsLab.Devices.Instruments;

public enum ValueKind
{
    UnsignedInteger,
    SignedInteger,
    Real,
}

/// <summary>How a number lies in bytes.</summary>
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

    public ulong Bits(ReadOnlySpan<byte> bytes)
    {
        var bits = 0UL;
        for (var index = 0; index < Bytes; index++)
        {
            bits |= (ulong)bytes[IsBigEndian ? Bytes - 1 - index : index] << (8 * index);
        }

        return bits;
    }

    public double FromBits(ulong bits) =>
        Kind switch
        {
            ValueKind.Real => Bytes == 4
                ? BitConverter.UInt32BitsToSingle((uint)bits)
                : BitConverter.UInt64BitsToDouble(bits),
            ValueKind.SignedInteger => (long)(bits << (64 - (8 * Bytes))) >> (64 - (8 * Bytes)),
            _ => bits,
        };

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
