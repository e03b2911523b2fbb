using System.Buffers.Binary;

namespace NirsLab.Formats.Snirf;

internal static class Hdf5Superblock
{
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>The size in bytes that the file had when it was closed, or null if it is not HDF5.</summary>
    public static ulong? DeclaredLength(Stream stream)
    {
        Span<byte> head = stackalloc byte[64];

        // A user block of 512, 1024, 2048… bytes may come first.
        for (long offset = 0; offset < stream.Length; offset = Math.Max(512, offset * 2))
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

    public static bool ComesFirst(Stream stream)
    {
        Span<byte> head = stackalloc byte[Signature.Length];
        stream.Position = 0;
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)].SequenceEqual(Signature);
    }

    private static ulong EndAddress(ReadOnlySpan<byte> head)
    {
        var (addressSize, firstAddress) = head[Signature.Length] switch
        {
            0 => (head[13], 24),
            1 => (head[13], 28),
            _ => (head[9], 12),
        };

        // The end of the file is the third address in every version.
        return addressSize switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(head[(firstAddress + 16)..]),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(head[(firstAddress + 8)..]),
            _ => 0,
        };
    }
}
