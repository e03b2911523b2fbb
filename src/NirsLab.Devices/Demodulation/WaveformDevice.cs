using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Demodulation;

/// <summary>Demodulates simulated or stored waveforms, and sends the result at the session's pace.</summary>
/// <param name="pieces">
/// Yields the waveforms piece by piece. A piece is requested when the clock reaches its start.
/// </param>
internal sealed class WaveformDevice(
    string name,
    DemodulatingRouter router,
    Func<DeviceContext, IEnumerable<Waveforms>> pieces
) : IDevice
{
    public DeviceInfo Info { get; } = new(name, router.Streams, router.Montage);

    /// <summary>Returns a piece of waveforms as a block, timed by counting on from its first sample's number.</summary>
    public static SampleBlock ToBlock(Waveforms piece, long firstSample)
    {
        var sampleCount = piece.Values.Length / piece.ChannelCount;
        var times = Enumerable.Range(0, sampleCount).Select(sample => (firstSample + sample) / piece.RateHz);
        return new SampleBlock([.. times], piece.Values, piece.ChannelCount);
    }

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(
        DeviceContext context,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var samples = 0L;
        foreach (var piece in pieces(context))
        {
            var block = ToBlock(piece, samples);
            samples += block.SampleCount;
            await context.Clock.WaitUntilAsync(samples / piece.RateHz, cancellation);
            foreach (var output in router.Route(block))
            {
                yield return output;
            }
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
