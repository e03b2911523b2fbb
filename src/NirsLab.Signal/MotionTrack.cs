using System.Diagnostics.CodeAnalysis;

namespace NirsLab.Signal;

/// <summary>An accelerometer's samples, for stages of another stream to read on their own time base.</summary>
public sealed class MotionTrack
{
    // A sample that is older than this counts as missing.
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

    /// <summary>The index of the accelerometer's stream among the session's streams.</summary>
    [Experimental(Unpromised.Member)]
    public int Stream { get; }

    [Experimental(Unpromised.Member)]
    public IReadOnlyList<int> Columns => _columns;

    public int AxisCount => _columns.Length;

    /// <summary>
    /// Whether a stage reads it. If so, a live session must feed the track before it feeds that stage.
    /// </summary>
    internal bool IsUsed { get; private set; }

    internal double LatestSeconds => _times.Count > 0 ? _times[^1] : double.NegativeInfinity;

    /// <summary>
    /// Returns an empty track for the first stream with channels named like <c>accel_x</c>, or null if there is none.
    /// </summary>
    [Experimental(Unpromised.Member)]
    public static MotionTrack? Among(IReadOnlyList<StreamInfo> streams)
    {
        foreach (var (index, stream) in streams.Index())
        {
            if (stream.Kind != StreamKind.Aux)
            {
                continue;
            }

            var axes = Enumerable
                .Range(0, stream.Channels.Count)
                .Where(column => IsAccelerometer(stream.Channels[column]))
                .ToArray();
            if (axes.Length > 0)
            {
                return new MotionTrack(index, axes);
            }
        }

        return null;
    }

    internal static MotionTrack? Of(Recording recording)
    {
        var track = Among([.. recording.Streams.Select(stream => stream.Info)]);
        if (track is not null)
        {
            track._unread = recording.Streams[track.Stream].Blocks();
        }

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

    /// <summary>Returns a new reader. Each running stage needs one to itself.</summary>
    public Reader Open()
    {
        IsUsed = true;
        var unread = Interlocked.Exchange(ref _unread, null);
        foreach (var block in unread ?? [])
        {
            Append(block);
        }

        return new Reader(this);
    }

    private static bool IsAccelerometer(Channel channel) =>
        channel.Name.StartsWith("acc", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads the track forwards in time.</summary>
    public sealed class Reader(MotionTrack track)
    {
        private int _next;

        /// <summary>
        /// Gives each axis's mean since the previous call's time, or its latest sample if none has come since. The
        /// times must rise from call to call, and no later sample is used. It gives NaN where nothing recent is known.
        /// </summary>
        public void Read(double seconds, Span<double> axes)
        {
            var first = _next;
            while (_next < track._times.Count && track._times[_next] <= seconds)
            {
                _next++;
            }

            var isKnown = _next > 0 && seconds - track._times[_next - 1] <= StaleSeconds;
            if (!isKnown)
            {
                axes.Fill(double.NaN);
                return;
            }

            first = Math.Min(first, _next - 1);
            for (var axis = 0; axis < axes.Length; axis++)
            {
                var sum = 0.0;
                for (var sample = first; sample < _next; sample++)
                {
                    sum += track._values[(sample * track.AxisCount) + axis];
                }

                axes[axis] = sum / (_next - first);
            }
        }
    }
}
