namespace NirsLab.Devices.Replay;

/// <summary>
/// Tracks how far a replay has come in each stream. It holds one block of each, however long the recording is.
/// </summary>
internal sealed class ReplayCursor(IReadOnlyList<RecordedStream> streams) : IDisposable
{
    private readonly IEnumerator<SampleBlock>[] _blocks =
    [
        .. streams.Select(stream => stream.Blocks().GetEnumerator()),
    ];
    private readonly SampleBlock?[] _current = new SampleBlock?[streams.Count];
    private readonly int[] _samplesTaken = new int[streams.Count];

    /// <summary>This is the time of the earliest sample that is left, or null at the end.</summary>
    public double? NextSeconds =>
        Enumerable.Range(0, streams.Count).Min(stream => CurrentBlock(stream)?.TimesSeconds[_samplesTaken[stream]]);

    /// <summary>Takes the samples up to and including a time.</summary>
    public IEnumerable<SamplesOutput> TakeUntil(double endSeconds)
    {
        for (var stream = 0; stream < streams.Count; stream++)
        {
            while (CurrentBlock(stream) is { } block)
            {
                var justAfterEnd = Math.BitIncrement(endSeconds);
                var dueCount = block.CountBefore(justAfterEnd) - _samplesTaken[stream];
                if (dueCount <= 0)
                {
                    break;
                }
                yield return new SamplesOutput(stream, block.Slice(_samplesTaken[stream], dueCount));
                _samplesTaken[stream] += dueCount;
            }
        }
    }

    public void Dispose()
    {
        foreach (var blocks in _blocks)
        {
            blocks.Dispose();
        }
    }

    /// <summary>Returns the block that holds a stream's next sample, or null at the stream's end.</summary>
    private SampleBlock? CurrentBlock(int stream)
    {
        while (_samplesTaken[stream] >= (_current[stream]?.SampleCount ?? 0))
        {
            if (!_blocks[stream].MoveNext())
            {
                return null;
            }

            _current[stream] = _blocks[stream].Current;
            _samplesTaken[stream] = 0;
        }

        return _current[stream];
    }
}
