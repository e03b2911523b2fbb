namespace NirsLab.Analysis.Eeg;

/// <summary>Cuts windows out of a stream in one pass, holding only the blocks that a window still needs.</summary>
internal sealed class StreamWindows(RecordedStream stream)
{
    // A shorter hole is a timestamp's jitter.
    private const double MinGapSeconds = 0.05;
    private const double MinGapPeriods = 1.5;

    private readonly List<WindowRequest> _requests = [];

    /// <summary>
    /// Returns the first sample of a window, or null if the window does not fit in the recording or spans a gap.
    /// </summary>
    public int? Find(double fromSeconds, int count)
    {
        var times = stream.TimesSeconds;
        var periodSeconds = 1 / stream.Info.RateHz;
        var found = Array.BinarySearch(times, fromSeconds - (periodSeconds / 2));
        var first = found < 0 ? ~found : found;
        var maxStepSeconds = Math.Max(MinGapSeconds, MinGapPeriods * periodSeconds);
        var endsInRecording = count <= times.Length - first;
        var fits = endsInRecording && Math.Abs(times[first] - fromSeconds) <= maxStepSeconds;
        if (!fits)
        {
            return null;
        }

        for (var sample = first + 1; sample < first + count; sample++)
        {
            if (times[sample] - times[sample - 1] > maxStepSeconds)
            {
                return null;
            }
        }

        return first;
    }

    /// <summary>Asks for a window, and returns whether it is there to be read.</summary>
    public bool Request(double fromSeconds, int count, Action<SampleBlock> use)
    {
        if (Find(fromSeconds, count) is not { } first)
        {
            return false;
        }

        _requests.Add(new WindowRequest(first, count, use));
        return true;
    }

    /// <summary>Reads the stream, and passes each requested window to its callback, in order of their starts.</summary>
    public void Read(CancellationToken cancellation)
    {
        var waiting = new Queue<WindowRequest>(_requests.OrderBy(window => window.First));
        var held = new List<(int First, SampleBlock Block)>();
        var read = 0;
        foreach (var block in stream.Blocks())
        {
            cancellation.ThrowIfCancellationRequested();
            held.Add((read, block));
            read += block.SampleCount;
            while (waiting.TryPeek(out var next) && next.First + next.Count <= read)
            {
                cancellation.ThrowIfCancellationRequested();
                waiting.Dequeue().Use(Cut(held, next.First, next.Count));
            }

            if (waiting.Count == 0)
            {
                return;
            }

            held.RemoveAll(entry => entry.First + entry.Block.SampleCount <= waiting.Peek().First);
        }
    }

    private SampleBlock Cut(List<(int First, SampleBlock Block)> held, int first, int count)
    {
        var width = stream.Info.Channels.Count;
        var values = new double[count * width];
        foreach (var (start, block) in held)
        {
            var from = Math.Max(first, start);
            var to = Math.Min(first + count, start + block.SampleCount);
            if (from < to)
            {
                Array.Copy(block.Values, (from - start) * width, values, (from - first) * width, (to - from) * width);
            }
        }

        return new SampleBlock(stream.TimesSeconds[first..(first + count)], values, width);
    }

    /// <summary>A window's samples, and the callback that is to receive them.</summary>
    private sealed record WindowRequest(int First, int Count, Action<SampleBlock> Use);
}
