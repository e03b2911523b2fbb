using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// An instrument on loopback LSL. It starts with its first receiver, and remembers when each sample left.
/// </summary>
internal sealed class Sender : IDisposable
{
    private const double MostChunksPerSecond = 100;

    private readonly LslOutlet _outlet;
    private readonly Thread _thread;
    private readonly List<double> _chunkSeconds = [];
    private readonly int _chunkSamples;
    private readonly int _seed;
    private volatile bool _isStopped;

    public Sender(StreamInfo stream, int seed)
    {
        Stream = stream;
        _seed = seed;
        _chunkSamples = (int)Math.Ceiling(stream.RateHz / MostChunksPerSecond);
        _outlet = LslOutlet.Open(
            LslDescription.Of($"{stream.Name}-{Guid.NewGuid():N}", stream, HybridRig.Montage),
            LslScope.Machine
        );
        _thread = new Thread(Send) { IsBackground = true };
        _thread.Start();
    }

    public StreamInfo Stream { get; }

    public string Name => _outlet.Info.Name;

    public int SentCount => _chunkSeconds.Count * _chunkSamples;

    /// <summary>On the host's clock. Ask once it has stopped.</summary>
    public double SentSeconds(int sample) => _chunkSeconds[sample / _chunkSamples];

    public RecordedStream? StreamIn(Recording recording) =>
        recording.Streams.FirstOrDefault(stream => stream.Info.Kind == Stream.Kind);

    /// <summary>Whether these are the first samples that it sent, bit for bit and in order.</summary>
    public bool BeganWith(RecordedStream stored)
    {
        var random = new Random(_seed);
        var compared = 0;
        foreach (var block in stored.Blocks())
        {
            if (
                !block
                    .Values.AsSpan()
                    .SequenceEqual(HybridRig.Block(Stream, compared, block.SampleCount, random).Values)
            )
            {
                return false;
            }

            compared += block.SampleCount;
        }

        return compared == stored.TimesSeconds.Length && compared <= SentCount;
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
            Thread.Sleep(
                (int)Math.Max(0, Math.Ceiling(1000 * (began + block.TimesSeconds[^1] - HostClock.NowSeconds)))
            );
            if (_isStopped)
            {
                return;
            }

            _chunkSeconds.Add(HostClock.NowSeconds);
            _outlet.Push(block, seconds => began + seconds);
        }
    }
}
