using System.Buffers.Binary;
using System.Text;

namespace NirsLab.Formats.Matlab;

/// <summary>Reads and writes the header of a MAT-file, which gives the file's level and byte order.</summary>
internal static class MatHeader
{
    public const int Bytes = 128;

    // A level 5 header is a text, the offset of MATLAB's private data, a version, and two letters that show the byte
    // order.
    private const int TextBytes = 116;
    private const int VersionOffset = 124;
    private const int ByteOrderOffset = 126;
    private const int Version5 = 0x0100;
    private const int Version73 = 0x0200;

    // Level 4 has no signature. It starts with a type code, two sizes, a complex flag and a name's length, then the
    // name.
    private const int Level4ComplexFlagOffset = 12;
    private const int Level4NameLengthOffset = 16;
    private const int Level4NameOffset = 20;
    private const int Level4MaxNameLength = 64;
    private const int Level4MaxLittleEndianType = 52;

    // Big-endian type codes start at 1000. This range is every code whose second lowest byte is 3 or 4.
    private const int Level4MinBigEndianType = 0x300;
    private const int Level4MaxBigEndianType = 0x4FF;

    private const string Remedy = "Load it in MATLAB and save it again with -v7.";

    /// <summary>
    /// Returns whether a header is a MAT-file's, of any level, so that an unsupported level gets a specific message.
    /// </summary>
    public static bool Recognizes(ReadOnlySpan<byte> header)
    {
        if (header.StartsWith("MATLAB "u8) || IsLevel4(header))
        {
            return true;
        }

        return header.Length == Bytes && VersionOf(header) == Version5;
    }

    /// <summary>Returns the byte order of a level 5 file, and refuses any other file.</summary>
    public static bool IsBigEndian(ReadOnlySpan<byte> header)
    {
        if (IsLevel4(header))
        {
            throw new InputException($"It is a MATLAB 4 file, which cannot hold a probe's structure. {Remedy}");
        }

        if (header.Length < Bytes)
        {
            throw new InputException("It is cut short within its header. Copy or export it again.");
        }

        var version = VersionOf(header);
        if (version == Version73)
        {
            throw new InputException($"It is a MATLAB 7.3 file, which NirsLab does not read. {Remedy}");
        }

        if (version != Version5)
        {
            throw MatElements.Damaged();
        }

        return header[ByteOrderOffset..].SequenceEqual("MI"u8);
    }

    /// <summary>Returns the header of a little-endian level 5 file.</summary>
    public static byte[] Encode()
    {
        var header = new byte[Bytes];
        Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by NirsLab".PadRight(TextBytes), header);
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(VersionOffset), Version5);
        "IM"u8.CopyTo(header.AsSpan(ByteOrderOffset));
        return header;
    }

    private static int? VersionOf(ReadOnlySpan<byte> header)
    {
        var byteOrder = header[ByteOrderOffset..];
        if (byteOrder.SequenceEqual("IM"u8))
        {
            return BinaryPrimitives.ReadUInt16LittleEndian(header[VersionOffset..]);
        }

        return byteOrder.SequenceEqual("MI"u8) ? BinaryPrimitives.ReadUInt16BigEndian(header[VersionOffset..]) : null;
    }

    private static bool IsLevel4(ReadOnlySpan<byte> header)
    {
        if (header.Length <= Level4NameOffset || (char)header[Level4NameOffset] is not (>= 'A' and <= 'z'))
        {
            return false;
        }

        var isBigEndian =
            MatElements.ToWord(header, isBigEndian: true) is >= Level4MinBigEndianType and <= Level4MaxBigEndianType;
        var hasTypeCode = isBigEndian || MatElements.ToWord(header, isBigEndian: false) <= Level4MaxLittleEndianType;
        var complexFlag = MatElements.ToWord(header[Level4ComplexFlagOffset..], isBigEndian);
        var nameLength = MatElements.ToWord(header[Level4NameLengthOffset..], isBigEndian);
        return hasTypeCode && complexFlag <= 1 && nameLength is >= 2 and <= Level4MaxNameLength;
    }
}
