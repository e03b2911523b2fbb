namespace NirsLab.Formats.Archives;

/// <summary>The checksum of zip entries.</summary>
internal static class Crc32
{
    private const uint ReversedPolynomial = 0xEDB88320;

    private static readonly uint[] Remainders =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value =>
                Enumerable
                    .Range(0, 8)
                    .Aggregate((uint)value, (rest, _) => (rest >> 1) ^ ((rest & 1) * ReversedPolynomial))
            ),
    ];

    /// <param name="checksum">Of the bytes before, or 0.</param>
    public static uint Append(uint checksum, ReadOnlySpan<byte> bytes)
    {
        var rest = ~checksum;
        foreach (var value in bytes)
        {
            rest = Remainders[(byte)(rest ^ value)] ^ (rest >> 8);
        }

        return ~rest;
    }
}
