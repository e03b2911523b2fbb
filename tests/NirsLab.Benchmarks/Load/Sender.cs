using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Plays an instrument on loopback LSL. It sends from when its first receiver connects, and remembers when each sample
/// left.
/// </summary>
internal sealed class Sender : IDisposable
{
    private const double MaxChunksPerSecond = 100;

    private readonly LslOutlet _outlet;
    private readonly Thread _thread;
    private readonly List<double> _chunkSeconds = [];
    private readonly int _chunkSamples;
    private readonly int _seed;
    private volatile bool _isStopped;

    private Sender(StreamInfo stream, int seed)
    {
        Stream = stream;
        _seed = seed;
        _chunkSamples = (int)Math.Ceiling(stream.RateHz / MaxChunksPerSecond);
        var info = LslDescription.Of($"{stream.Name}-{Guid.NewGuid():N}", stream, HybridRig.Montage);
        _outlet = LslOutlet.Open(info, LslScope.Machine);
        _thread = new Thread(Send) { IsBackground = true };
    }

    public StreamInfo Stream { get; }

    public string Name => _outlet.Info.Name;

    public int SentCount => _chunkSeconds.Count * _chunkSamples;

    public static Sender Start(StreamInfo stream, int seed)
    {
        var sender = new Sender(stream, seed);
        sender._thread.Start();
        return sender;
    }

    /// <summary>Returns when a sample left, on the host's clock. Ask only once the sender has stopped.</summary>
    public double SentSeconds(int sample) => _chunkSeconds[sample / _chunkSamples];

    public RecordedStream? StreamIn(Recording recording) =>
        recording.Streams.FirstOrDefault(stream => stream.Info.Kind == Stream.Kind);

    /// <summary>Returns whether a stream holds the first samples that were sent, bit for bit and in order.</summary>
    public bool BeganWith(RecordedStream stored)
    {
        var random = new Random(_seed);
        var compared = 0;
        foreach (var block in stored.Blocks())
        {
            var sent = HybridRig.Block(Stream, compared, block.SampleCount, random);
            if (!block.Values.AsSpan().SequenceEqual(sent.Values))
            {
                return false;
            }

            compared += block.SampleCount;
        }

        return compared == stored.TimesSeconds.Length && compared <= SentCount;
    }

    public bool Sends(RecordedStream stream) => stream.Info.Kind == Stream.Kind;

    /// <summary>
    /// Returns whether a stream holds only samples that were sent, in their order. Some may be left out.
    /// </summary>
    public bool SentAllOf(RecordedStream stored)
    {
        var sent = HybridRig.Block(Stream, 0, SentCount, new Random(_seed));
        var matchedCount = 0;
        for (var sample = 0; sample < sent.SampleCount && matchedCount < stored.Samples.SampleCount; sample++)
        {
            if (sent.Row(sample).SequenceEqual(stored.Samples.Row(matchedCount)))
            {
                matchedCount++;
            }
        }

        return matchedCount == stored.Samples.SampleCount;
    }

    /// <summary>Falls silent, but stays connected.</summary>
    public void Stop()
    {
        _isStopped = true;
        _thread.Join();
    }

    public void Dispose()
    {
        Stop();
        _outlet.Dispose();
    }

    private void Send()
    {
        while (!_isStopped && !_outlet.HasReceiver)
        {
            Thread.Sleep(5);
        }

        var random = new Random(_seed);
        var began = HostClock.NowSeconds;
        while (true)
        {
            var block = HybridRig.Block(Stream, SentCount, _chunkSamples, random);
            var secondsUntilDue = began + block.TimesSeconds[^1] - HostClock.NowSeconds;
            Thread.Sleep((int)Math.Max(0, Math.Ceiling(1000 * secondsUntilDue)));
            if (_isStopped)
            {
                return;
            }

            _chunkSeconds.Add(HostClock.NowSeconds);
            _outlet.Push(block, seconds => began + seconds);
        }
    }
}
