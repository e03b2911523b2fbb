namespace NirsLab.Devices.Replay;

/// <summary>How far a replay has come in each stream. It holds one block of each, however long the recording is.</summary>
internal sealed class Cursors(IReadOnlyList<RecordedStream> streams) : IDisposable
{
    private readonly IEnumerator<SampleBlock>[] _blocks =
    [
        .. streams.Select(stream => stream.Blocks().GetEnumerator()),
    ];
    private readonly SampleBlock?[] _current = new SampleBlock?[streams.Count];
    private readonly int[] _takenOfBlock = new int[streams.Count];

    public double? NextSeconds =>
        Enumerable.Range(0, streams.Count).Min(stream => BlockOf(stream)?.TimesSeconds[_takenOfBlock[stream]]);

    /// <summary>The samples up to and including a time.</summary>
    public IEnumerable<SamplesOutput> TakeUntil(double endSeconds)
    {
        for (var stream = 0; stream < streams.Count; stream++)
        {
            while (
                BlockOf(stream) is { } block
                && block.CountBefore(Math.BitIncrement(endSeconds)) - _takenOfBlock[stream] is > 0 and var due
            )
            {
                yield return new SamplesOutput(stream, block.Slice(_takenOfBlock[stream], due));
                _takenOfBlock[stream] += due;
            }
        }
    }

    public void Dispose() => Array.ForEach(_blocks, blocks => blocks.Dispose());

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
