using System.Buffers.Binary;

namespace NirsLab.Formats.Edf;

/// <summary>Turns one stream into its part of each record, holding one block at a time.</summary>
internal sealed class EdfStreamEncoder(RecordedStream stream, EdfGrid grid, int samplesPerRecord, EdfScale[] scales)
    : IDisposable
{
    private readonly IEnumerator<SampleBlock> _blocks = stream.Blocks().GetEnumerator();
    private readonly byte[] _bytes = new byte[sizeof(short) * samplesPerRecord * scales.Length];
    private readonly short[] _row = new short[scales.Length];
    private SampleBlock? _block;
    private int _nextSampleInBlock;
    private int _spanIndex;

    /// <summary>Reads the stream once, to give each channel the finest scale that holds it.</summary>
    public static EdfScale[] Scales(RecordedStream stream, out bool hasMissing)
    {
        var count = stream.Info.Channels.Count;
        var minima = Enumerable.Repeat(double.MaxValue, count).ToArray();
        var maxima = Enumerable.Repeat(double.MinValue, count).ToArray();
        hasMissing = false;
        foreach (var block in stream.Blocks())
        {
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                var row = block.Row(sample);
                for (var channel = 0; channel < count; channel++)
                {
                    if (double.IsFinite(row[channel]))
                    {
                        minima[channel] = Math.Min(minima[channel], row[channel]);
                        maxima[channel] = Math.Max(maxima[channel], row[channel]);
                    }
                    else
                    {
                        hasMissing = true;
                    }
                }
            }
        }

        return [.. minima.Zip(maxima, EdfScale.Covering)];
    }

    /// <summary>
    /// Returns the stream's part of a record. Records must be asked for in order. An empty slot repeats the sample
    /// before it, so that the padding causes no step in the signal.
    /// </summary>
    public byte[] Encode(long record)
    {
        for (var sample = 0; sample < samplesPerRecord; sample++)
        {
            var slot = (record * samplesPerRecord) + sample;
            var hasSample = _spanIndex < grid.Spans.Count && slot >= grid.Spans[_spanIndex].Start;
            if (hasSample || _block is null)
            {
                LoadRow();
            }

            if (hasSample)
            {
                _nextSampleInBlock++;
                if (slot + 1 == grid.Spans[_spanIndex].End)
                {
                    _spanIndex++;
                }
            }

            for (var channel = 0; channel < _row.Length; channel++)
            {
                var offset = sizeof(short) * ((channel * samplesPerRecord) + sample);
                BinaryPrimitives.WriteInt16LittleEndian(_bytes.AsSpan(offset), _row[channel]);
            }
        }

        return _bytes;
    }

    public void Dispose() => _blocks.Dispose();

    private void LoadRow()
    {
        while (_block is null || _nextSampleInBlock == _block.SampleCount)
        {
            if (!_blocks.MoveNext())
            {
                throw SampleFile.Changed();
            }

            _block = _blocks.Current;
            _nextSampleInBlock = 0;
        }

        var values = _block.Row(_nextSampleInBlock);
        for (var channel = 0; channel < _row.Length; channel++)
        {
            _row[channel] = scales[channel].ToDigital(values[channel]);
        }
    }
}
