using System.Buffers.Binary;

namespace NirsLab.Formats.Edf;

/// <summary>Consecutive samples within one record.</summary>
internal readonly record struct EdfRun(int Record, int First, int Count);

/// <summary>Reads signals of one rate from disk, a block at a time however large a record is.</summary>
/// <param name="HasMissing">Whether <see cref="EdfScale.Missing"/> means NaN.</param>
internal sealed record EdfSamples(
    SampleFile File,
    EdfHeader Header,
    IReadOnlyList<(EdfSignal Signal, double Factor)> Columns,
    bool HasMissing
)
{
    public IEnumerable<SampleBlock> Blocks(IEnumerable<EdfRun> runs, double[] timesSeconds)
    {
        using var file = File.Open();
        var step = Math.Min(timesSeconds.Length, Math.Max(1, RecordedStream.ValuesPerBlock / Columns.Count));
        var buffer = new byte[step * Header.BytesPerSample];
        var values = Array.Empty<double>();
        var done = 0;
        var filled = 0;
        foreach (var run in runs)
        {
            for (var taken = 0; taken < run.Count; )
            {
                var size = Math.Min(step, timesSeconds.Length - done);
                values = filled == 0 ? new double[size * Columns.Count] : values;
                var count = Math.Min(run.Count - taken, size - filled);
                Decode(
                    file,
                    new EdfRun(run.Record, run.First + taken, count),
                    buffer,
                    values.AsSpan(filled * Columns.Count)
                );
                taken = taken + count;
                filled = filled + count;
                if (filled == size)
                {
                    yield return new SampleBlock(timesSeconds[done..(done + size)], values, Columns.Count);
                    done = done + size;
                    filled = 0;
                }
            }
        }
    }

    private void Decode(Stream file, EdfRun run, byte[] buffer, Span<double> rows)
    {
        var width = Header.BytesPerSample;
        var stride = Columns.Count;
        var bytes = buffer.AsSpan(0, run.Count * width);
        for (var column = 0; column < stride; column++)
        {
            var (signal, factor) = Columns[column];
            var scale = signal.Scale ?? EdfScale.Unscaled;
            var step = scale.Step * factor;
            var low = scale.Low * factor;
            var digitalLow = scale.DigitalLow;
            SampleFile.Fill(file, Header.PositionOf(run.Record, signal) + ((long)run.First * width), bytes);
            for (var sample = 0; sample < run.Count; sample++)
            {
                var stored = bytes[(sample * width)..];
                var digital =
                    width == 2
                        ? BinaryPrimitives.ReadInt16LittleEndian(stored)
                        : stored[0] | (stored[1] << 8) | ((sbyte)stored[2] << 16);
                rows[(sample * stride) + column] =
                    HasMissing && digital == EdfScale.Missing ? double.NaN : low + ((digital - digitalLow) * step);
            }
        }
    }
}
