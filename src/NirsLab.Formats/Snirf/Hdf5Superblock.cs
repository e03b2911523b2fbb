using System.Buffers.Binary;

namespace NirsLab.Formats.Snirf;

/// <summary>Reads the block that marks a file as HDF5 and gives its length.</summary>
internal static class Hdf5Superblock
{
    private const int HeadBytes = 64;
    private const int MinUserBlockBytes = 512;

    // These fields' offsets depend on the superblock's version.
    private const int VersionOffset = 8;
    private const int AddressSizeOffsetV0And1 = 13;
    private const int AddressSizeOffsetV2 = 9;
    private const int AddressesOffsetV0 = 24;
    private const int AddressesOffsetV1 = 28;
    private const int AddressesOffsetV2 = 12;

    // The end of the file is the third address in every version.
    private const int EndAddressIndex = 2;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Returns the size in bytes that the file had when it was closed, or null if it is not HDF5.</summary>
    public static ulong? DeclaredLength(Stream stream)
    {
        Span<byte> head = stackalloc byte[HeadBytes];

        // A user block of 512, 1024, 2048… bytes may come first.
        for (long offset = 0; offset < stream.Length; offset = Math.Max(MinUserBlockBytes, offset * 2))
        {
            stream.Position = offset;
            var count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            if (head[..count].StartsWith(Signature))
            {
                return count < head.Length ? (ulong)(offset + head.Length) : EndAddress(head);
            }
        }

        return null;
    }

    /// <summary>Returns whether the superblock is at the very start, with no user block before it.</summary>
    public static bool ComesFirst(Stream stream)
    {
        Span<byte> head = stackalloc byte[Signature.Length];
        stream.Position = 0;
        var count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..count].SequenceEqual(Signature);
    }

    private static ulong EndAddress(ReadOnlySpan<byte> head)
    {
        var (addressSizeOffset, addressesOffset) = head[VersionOffset] switch
        {
            0 => (AddressSizeOffsetV0And1, AddressesOffsetV0),
            1 => (AddressSizeOffsetV0And1, AddressesOffsetV1),
            _ => (AddressSizeOffsetV2, AddressesOffsetV2),
        };
        var addressBytes = head[addressSizeOffset];
        var endOffset = addressesOffset + (EndAddressIndex * addressBytes);
        return addressBytes switch
        {
            sizeof(ulong) => BinaryPrimitives.ReadUInt64LittleEndian(head[endOffset..]),
            sizeof(uint) => BinaryPrimitives.ReadUInt32LittleEndian(head[endOffset..]),
            _ => 0,
        };
    }
}
