using System.Runtime.InteropServices;

namespace NirsLab.Formats;

/// <summary>Writes each channel of a stream to its own place in a file, in one pass over the samples.</summary>
internal static class ColumnWriter
{
    private const int MostBufferedValues = 4 * RecordedStream.ValuesPerBlock;

    /// <param name="positions">Where each channel's first value goes.</param>
    public static void Write(RecordedStream stream, IReadOnlyList<long> positions, Stream output)
    {
        // A device's blocks are short, and a seek for every few values would be slow.
        var capacity = Math.Max(1, Math.Min(stream.TimesSeconds.Length, MostBufferedValues / positions.Count));
        var columns = new double[capacity * positions.Count];
        var written = 0L;
        var held = 0;
        void Flush()
        {
            for (var channel = 0; channel < positions.Count; channel++)
            {
                output.Position = positions[channel] + (written * sizeof(double));
                output.Write(MemoryMarshal.AsBytes(columns.AsSpan(channel * capacity, held)));
            }

            written = written + held;
            held = 0;
        }

        foreach (var block in Exactly(stream))
        {
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                for (var channel = 0; channel < positions.Count; channel++)
                {
                    columns[(channel * capacity) + held] = block[sample, channel];
                }

                if (++held == capacity)
                {
                    Flush();
                }
            }
        }

        Flush();
    }

    /// <summary>
    /// The blocks, for a writer that has reserved their room: more would overwrite something, and fewer would leave
    /// zeros.
    /// </summary>
    public static IEnumerable<SampleBlock> Exactly(RecordedStream stream)
    {
        var left = stream.TimesSeconds.Length;
        foreach (var block in stream.BlocksWithoutCopying())
        {
            if ((left -= block.SampleCount) < 0)
            {
                break;
            }

            yield return block;
        }

        if (left != 0)
        {
            throw new InputException($"The stream \"{stream.Info.Name}\" has changed since it was opened. Try again.");
        }
    }
}
