using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Demodulation;

/// <summary>Demodulates waveforms that are ready ahead, at the session's pace.</summary>
/// <param name="pieces">Each is asked for once the clock has reached its start.</param>
internal sealed class WaveformDevice(
    string name,
    DemodulatingRouter router,
    Func<DeviceContext, IEnumerable<Waveforms>> pieces
) : IDevice
{
    public DeviceInfo Info { get; } = new(name, router.Streams, router.Montage);

    /// <summary>Gives a piece of waveforms the times that follow from the number of its first sample.</summary>
    public static SampleBlock Timed(Waveforms piece, long firstSample)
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
            var block = Timed(piece, samples);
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
