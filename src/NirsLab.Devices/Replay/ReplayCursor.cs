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
    private readonly int[] _takenOfBlock = new int[streams.Count];

    /// <summary>This is the time of the earliest sample that is left, or null at the end.</summary>
    public double? NextSeconds =>
        Enumerable.Range(0, streams.Count).Min(stream => BlockOf(stream)?.TimesSeconds[_takenOfBlock[stream]]);

    /// <summary>Takes the samples up to and including a time.</summary>
    public IEnumerable<SamplesOutput> TakeUntil(double endSeconds)
    {
        for (var stream = 0; stream < streams.Count; stream++)
        {
            while (BlockOf(stream) is { } block)
            {
                var due = block.CountBefore(Math.BitIncrement(endSeconds)) - _takenOfBlock[stream];
                if (due <= 0)
                {
                    break;
                }
                yield return new SamplesOutput(stream, block.Slice(_takenOfBlock[stream], due));
                _takenOfBlock[stream] += due;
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

    private SampleBlock? BlockOf(int stream)
    {
        while (_takenOfBlock[stream] >= (_current[stream]?.SampleCount ?? 0))
        {
            if (!_blocks[stream].MoveNext())
            {
                return null;
            }

            _current[stream] = _blocks[stream].Current;
            _takenOfBlock[stream] = 0;
        }

        return _current[stream];
    }
}
