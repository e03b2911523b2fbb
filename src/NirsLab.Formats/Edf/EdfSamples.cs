using System.Buffers.Binary;

namespace NirsLab.Formats.Edf;

/// <summary>Identifies a range of consecutive samples within one record.</summary>
internal readonly record struct EdfSampleRange(int Record, int First, int Count);

/// <summary>Reads signals of one rate from disk, a block at a time however large a record is.</summary>
/// <param name="HasMissing">Whether <see cref="EdfScale.Missing"/> means NaN.</param>
internal sealed record EdfSamples(
    SampleFile File,
    EdfHeader Header,
    IReadOnlyList<(EdfSignal Signal, double Factor)> Columns,
    bool HasMissing
)
{
    public IEnumerable<SampleBlock> Blocks(IEnumerable<EdfSampleRange> ranges, double[] timesSeconds)
    {
        using var file = File.Open();
        var step = Math.Min(timesSeconds.Length, Math.Max(1, RecordedStream.ValuesPerBlock / Columns.Count));
        var buffer = new byte[step * Header.BytesPerSample];
        var values = Array.Empty<double>();
        var samplesReturned = 0;
        var samplesInBlock = 0;
        foreach (var range in ranges)
        {
            for (var samplesFromRange = 0; samplesFromRange < range.Count; )
            {
                var blockSamples = Math.Min(step, timesSeconds.Length - samplesReturned);
                if (samplesInBlock == 0)
                {
                    values = new double[blockSamples * Columns.Count];
                }

                var count = Math.Min(range.Count - samplesFromRange, blockSamples - samplesInBlock);
                Decode(
                    file,
                    new EdfSampleRange(range.Record, range.First + samplesFromRange, count),
                    buffer,
                    values.AsSpan(samplesInBlock * Columns.Count)
                );
                samplesFromRange += count;
                samplesInBlock += count;
                if (samplesInBlock == blockSamples)
                {
                    yield return new SampleBlock(
                        timesSeconds[samplesReturned..(samplesReturned + blockSamples)],
                        values,
                        Columns.Count
                    );
                    samplesReturned += blockSamples;
                    samplesInBlock = 0;
                }
            }
        }
    }

    private static int ReadInt24LittleEndian(ReadOnlySpan<byte> bytes) =>
        bytes[0] | (bytes[1] << 8) | ((sbyte)bytes[2] << 16);

    private void Decode(Stream file, EdfSampleRange range, byte[] buffer, Span<double> rows)
    {
        var width = Header.BytesPerSample;
        var stride = Columns.Count;
        var bytes = buffer.AsSpan(0, range.Count * width);
        for (var column = 0; column < stride; column++)
        {
            var (signal, factor) = Columns[column];
            var scale = signal.Scale ?? EdfScale.Unscaled;
            var step = scale.Step * factor;
            var low = scale.Low * factor;
            var digitalLow = scale.DigitalLow;
            SampleFile.Fill(file, Header.PositionOf(range.Record, signal) + ((long)range.First * width), bytes);
            for (var sample = 0; sample < range.Count; sample++)
            {
                var stored = bytes[(sample * width)..];
                var digital =
                    width == EdfHeader.EdfSampleBytes
                        ? BinaryPrimitives.ReadInt16LittleEndian(stored)
                        : ReadInt24LittleEndian(stored);
                rows[(sample * stride) + column] =
                    HasMissing && digital == EdfScale.Missing ? double.NaN : low + ((digital - digitalLow) * step);
            }
        }
    }
}
