using System.Runtime.InteropServices;

namespace NirsLab.Formats;

/// <summary>Writes each channel of a stream to its own place in a file, in one pass over the samples.</summary>
internal static class ColumnWriter
{
    private const int MaxBufferedValues = 4 * RecordedStream.ValuesPerBlock;

    /// <summary>Writes all of a stream's values, channel by channel.</summary>
    /// <param name="positions">Where each channel's first value goes.</param>
    public static void Write(RecordedStream stream, IReadOnlyList<long> positions, Stream output)
    {
        // A device's blocks are short, and a seek for every few values would be slow.
        var capacity = Math.Max(1, Math.Min(stream.TimesSeconds.Length, MaxBufferedValues / positions.Count));
        var columns = new double[capacity * positions.Count];
        var writtenSamples = 0L;
        var bufferedSamples = 0;
        void Flush()
        {
            for (var channel = 0; channel < positions.Count; channel++)
            {
                output.Position = positions[channel] + (writtenSamples * sizeof(double));
                output.Write(MemoryMarshal.AsBytes(columns.AsSpan(channel * capacity, bufferedSamples)));
            }

            writtenSamples += bufferedSamples;
            bufferedSamples = 0;
        }

        foreach (var block in CountedBlocks(stream))
        {
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                for (var channel = 0; channel < positions.Count; channel++)
                {
                    columns[(channel * capacity) + bufferedSamples] = block[sample, channel];
                }

                bufferedSamples++;
                if (bufferedSamples == capacity)
                {
                    Flush();
                }
            }
        }

        Flush();
    }

    /// <summary>
    /// Returns a stream's blocks, and fails unless they hold exactly as many samples as it has times. The file has
    /// space reserved for that many, so more would overwrite other data and fewer would leave zeros.
    /// </summary>
    public static IEnumerable<SampleBlock> CountedBlocks(RecordedStream stream)
    {
        var remainingSamples = stream.TimesSeconds.Length;
        foreach (var block in stream.BlocksWithoutCopying())
        {
            remainingSamples -= block.SampleCount;
            if (remainingSamples < 0)
            {
                break;
            }

            yield return block;
        }

        if (remainingSamples != 0)
        {
            throw new InputException($"The stream \"{stream.Info.Name}\" has changed since it was opened. Try again.");
        }
    }
}
