namespace NirsLab.Formats;

/// <summary>Reads a stream to its end through one buffer.</summary>
internal static class StreamChunks
{
    private const int BufferBytes = 1 << 16;

    /// <summary>Returns a stream's bytes, a chunk at a time. Each chunk is overwritten by the next.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Of(Stream stream) => Of(buffer => stream.Read(buffer));

    /// <summary>Returns the chunks that a function puts into a buffer, until it returns a count of 0.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Of(Func<byte[], int> read)
    {
        var buffer = new byte[BufferBytes];
        for (var count = read(buffer); count > 0; count = read(buffer))
        {
            yield return buffer.AsMemory(0, count);
        }
    }
}
