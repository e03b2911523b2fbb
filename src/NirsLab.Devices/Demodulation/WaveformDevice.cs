using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Demodulation;

/// <summary>Waveforms that are ready ahead, demodulated at the session's pace.</summary>
/// <param name="pieces">Each is asked for once the clock has reached its start.</param>
internal sealed class WaveformDevice(
    string name,
    DemodulatingRouter router,
    Func<DeviceContext, IEnumerable<Waveforms>> pieces
) : IDevice
{
    public DeviceInfo Info { get; } = new(name, router.Streams, router.Montage);

    public static SampleBlock Timed(Waveforms piece, long firstSample) =>
        new(
            [
                .. Enumerable
                    .Range(0, piece.Values.Length / piece.ChannelCount)
                    .Select(sample => (firstSample + sample) / piece.RateHz),
            ],
            piece.Values,
            piece.ChannelCount
        );

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(
        DeviceContext context,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var samples = 0L;
        foreach (var piece in pieces(context))
        {
            var block = Timed(piece, samples);
            await context.Clock.WaitUntilAsync((samples += block.SampleCount) / piece.RateHz, cancellation);
            foreach (var output in router.Route(block))
            {
                yield return output;
            }
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
