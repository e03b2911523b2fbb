using NAudio.Wave;
using NirsLab.Devices.Demodulation;

namespace NirsLab.Tests.Support.Peers;

/// <summary>Makes what a home-built instrument would record, on the simulated optical bench.</summary>
internal static class BenchRecordings
{
    private const int BytesPerValue = 3;

    // A 24-bit file then clips at 4 V.
    private const int CountsPerVolt = 1 << 21;

    /// <summary>This flat probe is a row of optodes 30 mm apart: S1 D1 S2 D2 S3 D3.</summary>
    public static Montage Probe { get; } =
        new(OptodesFrom(60), OptodesFrom(90)) { Pairs = [new(1, 1), new(2, 1), new(2, 2), new(3, 2), new(3, 3)] };

    /// <summary>
    /// Writes three seconds of a bench's waveforms to a WAV file, and returns the settings that play it.
    /// </summary>
    public static async Task<WavSettings> WavOfAsync(TempFolder folder, BenchSettings bench)
    {
        var waveforms = await bench.CaptureAsync(3, default);
        var format = new WaveFormat((int)waveforms.RateHz, 8 * BytesPerValue, waveforms.ChannelCount);
        using var writer = new WaveFileWriter(folder.PathOf("bench.wav"), format);
        var counts = waveforms.Values.Select(volts => (int)Math.Round(volts * CountsPerVolt));
        writer.Write([.. counts.SelectMany(count => BitConverter.GetBytes(count).Take(BytesPerValue))]);
        return new WavSettings(writer.Filename) { Demodulation = bench.Demodulation, Montage = bench.Montage };
    }

    private static Optode[] OptodesFrom(double firstMm) =>
        [
            .. Enumerable
                .Range(0, 3)
                .Select(index => new Optode(index + 1, "", null, new Point2(firstMm + (60 * index), 0))),
        ];
}
