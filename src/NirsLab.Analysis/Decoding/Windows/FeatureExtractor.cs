namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// Buffers a stream's recent samples, and summarises each requested window once all of its samples have arrived. It
/// learns nothing and sees no label. Training and live sessions use the same code.
/// </summary>
internal abstract class FeatureExtractor(TimeWindow task, TimeWindow rest, double rateHz, int columnCount)
{
    protected const double MinCoverage = 0.8;

    private readonly PriorityQueue<CueWindow, double> _pending = new();

    // The buffer covers the longest window and the furthest reach before a cue, with a second to spare.
    private readonly double _keptSeconds =
        new[] { task.Seconds, rest.Seconds, -task.FromSeconds, -rest.FromSeconds }.Max() + 1;
    private readonly double[][] _columns = [.. Enumerable.Range(0, columnCount).Select(_ => Array.Empty<double>())];
    private double[] _times = [];
    private int _count;

    /// <summary>
    /// The callback that receives each window's summary, or null if too many of its samples are lost.
    /// </summary>
    public Action<CueWindow, double[]?>? Extracted { get; set; }

    /// <summary>Asks for a window. This must happen before the block that holds its cue is taken.</summary>
    public void Request(CueWindow window) => _pending.Enqueue(window, SpanOf(window).To);

    public (double From, double To) SpanOf(CueWindow window) => window.Bounds(task, rest);

    public void Take(SampleBlock block)
    {
        MakeRoom(block.SampleCount);
        block.TimesSeconds.CopyTo(_times, _count);
        Fill(block, _columns, _count);
        _count += block.SampleCount;
        ExtractCompleted(_times[_count - 1]);
    }

    /// <summary>Sums up the windows that were still incomplete when the recording ended.</summary>
    public void Finish() => ExtractCompleted(double.PositiveInfinity);

    /// <summary>Appends a block's samples to the columns, from the index <paramref name="start"/> on.</summary>
    protected abstract void Fill(SampleBlock block, double[][] columns, int start);

    /// <summary>Sums up the window that begins at the index <paramref name="start"/> of the columns.</summary>
    /// <param name="times">The samples' times, in seconds from the window's start.</param>
    protected abstract double[] Summarise(double[] times, double[][] columns, int start);

    private void ExtractCompleted(double completeUntil)
    {
        while (_pending.TryPeek(out var window, out var to) && to <= completeUntil)
        {
            _pending.Dequeue();
            Extracted?.Invoke(window, SummaryOf(SpanOf(window).From, to));
        }
    }

    private double[]? SummaryOf(double fromSeconds, double toSeconds)
    {
        var start = CountBefore(fromSeconds);
        var end = CountBefore(toSeconds);
        var minSamples = Math.Max(2, MinCoverage * (toSeconds - fromSeconds) * rateHz);
        if (end - start < minSamples)
        {
            return null;
        }

        var times = Array.ConvertAll(_times[start..end], time => time - fromSeconds);
        return Summarise(times, _columns, start);
    }

    private int CountBefore(double seconds)
    {
        var found = _times.AsSpan(0, _count).BinarySearch(seconds);
        return found >= 0 ? found : ~found;
    }

    /// <summary>Makes room for more samples, by dropping those that no window can need any more.</summary>
    private void MakeRoom(int wanted)
    {
        if (_count + wanted <= _times.Length)
        {
            return;
        }

        var first = _count == 0 ? 0 : CountBefore(_times[_count - 1] - _keptSeconds);
        _count -= first;
        _times = Moved(_times);
        for (var column = 0; column < _columns.Length; column++)
        {
            _columns[column] = Moved(_columns[column]);
        }

        // A buffer that would be over half full is replaced by a larger one, so that samples are seldom moved.
        double[] Moved(double[] values)
        {
            var moved = values.Length >= (2 * _count) + wanted ? values : new double[(3 * _count) + wanted];
            Array.Copy(values, first, moved, 0, _count);
            return moved;
        }
    }
}
