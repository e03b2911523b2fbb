using NAudio.Wave;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Names a WAV file of detectors' waveforms, which is played at its sample rate. Integer samples are scaled so that
/// full scale is 1.
/// </summary>
public sealed record WavSettings(string Path) : WaveformSettings
{
    private const double PieceSeconds = 0.1;
    private const double MaxPieceBytes = 2e8;
    private const int SubFormatOffset = 6;

    internal override double? ClippingLevel => FullScale ?? 1;

    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => Task.Run(Open, CancellationToken.None);

    public override Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation) =>
        Task.Run(() => ReadFirstPiece(seconds), cancellation);

    private static BinaryValue LayoutOf(WaveFormat format)
    {
        var isInRange = format is { Channels: >= 1 and <= 256, SampleRate: >= 10 and <= 400_000 };
        if (!isInRange || format.BlockAlign * 8 != format.Channels * format.BitsPerSample)
        {
            throw new InputException("The WAV file's header is damaged, or its rate is over 400 kHz.");
        }

        // An extensible header names the encoding in the first bytes of its sub-format.
        var encoding = format.Encoding;
        if (format is WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible } extensible)
        {
            encoding = (WaveFormatEncoding)BitConverter.ToUInt16(extensible.ExtraData, SubFormatOffset);
        }

        var kind = (encoding, format.BitsPerSample) switch
        {
            (WaveFormatEncoding.Pcm, 16 or 24 or 32) => ValueKind.SignedInteger,
            (WaveFormatEncoding.IeeeFloat, 32 or 64) => ValueKind.Real,
            _ => throw new InputException(
                "The WAV file is compressed, or has under 16 bits. Save it as PCM or floating point."
            ),
        };
        return new BinaryValue(kind, format.BitsPerSample / 8);
    }

    private IDevice Open()
    {
        var first = ReadFirstPiece(PieceSeconds);
        var router = new DemodulatingRouter(Plan(first.RateHz), first.ChannelCount, ClippingLevel);
        return new WaveformDevice("WAV file", router, _ => ReadPieces(PieceSeconds));
    }

    private Waveforms ReadFirstPiece(double seconds) =>
        ReadPieces(seconds).FirstOrDefault() ?? throw new InputException("The WAV file holds no samples.");

    private IEnumerable<Waveforms> ReadPieces(double seconds)
    {
        using var file = OpenOrExplain(() => File.OpenRead(Path));
        using var reader = OpenOrExplain(() => new WaveFileReader(file));
        var format = reader.WaveFormat;
        var layout = LayoutOf(format);
        var scale = layout.Kind == ValueKind.Real ? 1 : Math.Pow(2, 1 - format.BitsPerSample);
        var samplesPerPiece = (int)Math.Min(seconds * format.SampleRate, MaxPieceBytes / format.BlockAlign);
        var buffer = new byte[samplesPerPiece * format.BlockAlign];
        while (true)
        {
            var samples = reader.Read(buffer, 0, buffer.Length) / format.BlockAlign;
            if (samples <= 0)
            {
                yield break;
            }

            var stored = layout.ReadAll(buffer.AsSpan(0, samples * format.BlockAlign));
            var values = Array.ConvertAll(stored, value => scale * value);
            yield return new Waveforms(format.SampleRate, format.Channels, values);
        }
    }

    /// <summary>Opens the file or its reader, and turns a failure into a message for the user.</summary>
    private static T OpenOrExplain<T>(Func<T> open)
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
            var cause = error is IOException or UnauthorizedAccessException
                ? Causes.Of(error)
                : "it is no WAV file, or it is damaged";
            throw DiskException.OrInput($"The WAV file cannot be read: {cause}.", error);
        }
    }
}
