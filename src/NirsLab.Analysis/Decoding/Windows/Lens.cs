namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// Keeps a stream's recent past, and sums up each window that it was asked for once that is complete. It learns nothing and sees no label,
/// and training and live sessions use the same one.
/// </summary>
internal abstract class Lens(TimeWindow task, TimeWindow rest, double rateHz, int columnCount)
{
    protected const double LeastCoverage = 0.8;

    private readonly PriorityQueue<Moment, double> _pending = new();
    private readonly double _keptSeconds =
        new[] { task.Seconds, rest.Seconds, -task.FromSeconds, -rest.FromSeconds }.Max() + 1;
    private readonly double[][] _columns = [.. Enumerable.Range(0, columnCount).Select(_ => Array.Empty<double>())];
    private double[] _times = [];
    private int _count;

    /// <summary>Given each window's summary, or null if too many of its samples are lost.</summary>
    public Action<Moment, double[]?>? Seen { get; set; }

    /// <summary>Before the block that holds the cue is taken.</summary>
    public void Expect(Moment moment) => _pending.Enqueue(moment, SpanOf(moment).To);

    public (double From, double To) SpanOf(Moment moment) => moment.In(task, rest);

    public void Take(SampleBlock block)
    {
        MakeRoom(block.SampleCount);
        block.TimesSeconds.CopyTo(_times, _count);
        Fill(block, _columns, _count);
        _count += block.SampleCount;
        SumUp(_times[_count - 1]);
    }

    /// <summary>For the windows that the recording ends in.</summary>
    public void Finish() => SumUp(double.PositiveInfinity);

    protected abstract void Fill(SampleBlock block, double[][] columns, int start);

    /// <param name="times">From the window's start.</param>
    protected abstract double[] Summarise(double[] times, double[][] columns, int start);

    private void SumUp(double completeUntil)
    {
        while (_pending.TryPeek(out var moment, out var to) && to <= completeUntil)
        {
            _pending.Dequeue();
            var from = SpanOf(moment).From;
            var start = CountBefore(from);
            var end = CountBefore(to);
            Seen?.Invoke(
                moment,
                end - start < Math.Max(2, LeastCoverage * (to - from) * rateHz)
                    ? null
                    : Summarise(Array.ConvertAll(_times[start..end], time => time - from), _columns, start)
            );
        }
    }

    private int CountBefore(double seconds) =>
        _times.AsSpan(0, _count).BinarySearch(seconds) is var found && found >= 0 ? found : ~found;

    private void MakeRoom(int wanted)
    {
        if (_count + wanted > _times.Length)
        {
            var first = _count == 0 ? 0 : CountBefore(_times[_count - 1] - _keptSeconds);
            _count -= first;
            _times = Moved(_times);
            for (var column = 0; column < _columns.Length; column++)
            {
                _columns[column] = Moved(_columns[column]);
            }

            double[] Moved(double[] values)
            {
                var moved = values.Length >= (2 * _count) + wanted ? values : new double[(3 * _count) + wanted];
                Array.Copy(values, first, moved, 0, _count);
                return moved;
            }
        }
    }
}
