namespace NirsLab.Signal;

/// <summary>An accelerometer's samples, for stages of another stream to read on their own time base.</summary>
public sealed class MotionTrack
{
    // An older sample says nothing about now.
    private const double StaleSeconds = 1;

    private readonly int[] _columns;
    private readonly List<double> _times = [];
    private readonly List<double> _values = [];
    private IEnumerable<SampleBlock>? _unread;

    private MotionTrack(int stream, int[] columns)
    {
        Stream = stream;
        _columns = columns;
    }

    /// <summary>Which of the session's streams it is.</summary>
    internal int Stream { get; }

    internal IReadOnlyList<int> Columns => _columns;

    public int AxisCount => _columns.Length;

    /// <summary>Whether a stage reads it. Only then must a live run feed it, and ahead of that stage's own samples.</summary>
    internal bool IsUsed { get; private set; }

    internal double LatestSeconds => _times.Count > 0 ? _times[^1] : double.NegativeInfinity;

    /// <summary>An empty track for the first stream with channels named like <c>accel_x</c>; null if there is none.</summary>
    internal static MotionTrack? Among(IReadOnlyList<StreamInfo> streams) =>
        streams
            .Select(
                (stream, index) =>
                    new MotionTrack(
                        index,
                        stream.Kind != StreamKind.Aux
                            ? []
                            :
                            [
                                .. stream
                                    .Channels.Index()
                                    .Where(channel => IsAccelerometer(channel.Item))
                                    .Select(channel => channel.Index),
                            ]
                    )
            )
            .FirstOrDefault(track => track.AxisCount > 0);

    internal static MotionTrack? Of(Recording recording)
    {
        var track = Among([.. recording.Streams.Select(stream => stream.Info)]);
        track?._unread = recording.Streams[track.Stream].Blocks();
        return track;
    }

    /// <summary>Takes the next block of its stream.</summary>
    internal void Append(SampleBlock block)
    {
        _times.AddRange(block.TimesSeconds);
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            foreach (var column in _columns)
            {
                _values.Add(block[sample, column]);
            }
        }
    }

    /// <summary>A reader of its own for one stage run.</summary>
    public Reader Open()
    {
        IsUsed = true;
        foreach (var block in Interlocked.Exchange(ref _unread, null) ?? [])
        {
            Append(block);
        }

        return new Reader(this);
    }

    private static bool IsAccelerometer(Channel channel) =>
        channel.Name.StartsWith("acc", StringComparison.OrdinalIgnoreCase);

    public sealed class Reader(MotionTrack track)
    {
        private int _next;

        /// <summary>
        /// For times that only rise: the mean of the samples since the time before, or the latest one if none has come since.
        /// It never looks past the time. NaN where nothing recent is known.
        /// </summary>
        public void Read(double seconds, Span<double> axes)
        {
            var first = _next;
            while (_next < track._times.Count && track._times[_next] <= seconds)
            {
                _next++;
            }

            var isKnown = _next > 0 && seconds - track._times[_next - 1] <= StaleSeconds;
            first = Math.Min(first, _next - 1);
            for (var axis = 0; axis < axes.Length; axis++)
            {
                var sum = 0.0;
                for (var sample = first; isKnown && sample < _next; sample++)
                {
                    sum += track._values[(sample * track.AxisCount) + axis];
                }

                axes[axis] = isKnown ? sum / (_next - first) : double.NaN;
            }
        }
    }
}
