using NAudio.Wave;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Demodulation;

/// <summary>Detectors' waveforms in a WAV file, played at their own pace. Whole numbers are scaled so that full scale is 1.</summary>
internal sealed record WavSettings(string Path) : WaveformSettings
{
    internal override Task<IDevice> OpenAsync(CancellationToken cancellation) =>
        Task.Run<IDevice>(
            () =>
            {
                var first = First(0.1);
                return new WaveformDevice(
                    "WAV file",
                    new DemodulatingRouter(Plan(first.RateHz), first.ChannelCount, FullScale ?? 1),
                    _ => Pieces(0.1)
                );
            },
            CancellationToken.None
        );

    internal override Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation) =>
        Task.Run(() => First(seconds), cancellation);

    private Waveforms First(double seconds) =>
        Pieces(seconds).FirstOrDefault() ?? throw new InputException("The WAV file holds no samples.");

    private IEnumerable<Waveforms> Pieces(double seconds)
    {
        using var file = Guarded(() => File.OpenRead(Path));
        using var reader = Guarded(() => new WaveFileReader(file));
        var format = reader.WaveFormat;

        // An extensible header names the encoding in the first bytes of its sub-format.
        var encoding = format is WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible, ExtraData: var extra }
            ? (WaveFormatEncoding)BitConverter.ToUInt16(extra, 6)
            : format.Encoding;
        var (value, scale) = (encoding, format.BitsPerSample) switch
        {
            _ when format is not { Channels: >= 1 and <= 256, SampleRate: >= 10 and <= 400_000 }
                    || format.BlockAlign * 8 != format.Channels * format.BitsPerSample => throw new InputException(
                "The WAV file's header is damaged, or its rate is over 400 kHz."
            ),
            (WaveFormatEncoding.Pcm, 16 or 24 or 32) => (
                new BinaryValue(ValueKind.SignedInteger, format.BitsPerSample / 8),
                Math.Pow(2, 1 - format.BitsPerSample)
            ),
            (WaveFormatEncoding.IeeeFloat, 32 or 64) => (new BinaryValue(ValueKind.Real, format.BitsPerSample / 8), 1),
            _ => throw new InputException(
                "The WAV file is compressed, or has under 16 bits. Save it as PCM or floating point."
            ),
        };
        var buffer = new byte[(int)Math.Min(seconds * format.SampleRate, 2e8 / format.BlockAlign) * format.BlockAlign];
        while (reader.Read(buffer, 0, buffer.Length) / format.BlockAlign is > 0 and var samples)
        {
            yield return new Waveforms(
                format.SampleRate,
                format.Channels,
                Array.ConvertAll(value.ReadAll(buffer.AsSpan(0, samples * format.BlockAlign)), stored => scale * stored)
            );
        }
    }

    private static T Guarded<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or FormatException
                        or ArgumentException
                        or InvalidDataException
                        or InvalidOperationException
            )
        {
            throw new InputException($"The WAV file cannot be read: {error.Message.TrimEnd('.')}.", error);
        }
    }
}
