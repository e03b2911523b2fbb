using NirsLab.Devices.Instruments;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices;

/// <summary>
/// Holds the result of a connection test: how a device describes itself, and what it really sent in a few seconds.
/// </summary>
/// <param name="RatesHz">
/// Each stream's rate as measured from its sample times, or null if it sent too few samples.
/// </param>
/// <param name="Columns">An instrument's raw channels, for mapping them.</param>
public sealed record DeviceCheck(
    DeviceInfo Info,
    IReadOnlyList<double?> RatesHz,
    int Markers,
    IReadOnlyList<string> Problems,
    TablePreview? Columns
)
{
    private const double MaxRateError = 0.05;
    private static readonly TimeSpan ListeningTime = TimeSpan.FromSeconds(2);

    /// <summary>Opens a device, listens to it for a moment, and closes it again.</summary>
    public static async Task<DeviceCheck> RunAsync(DeviceSettings settings, CancellationToken cancellation)
    {
        await using var device = await settings.OpenAsync(cancellation);
        var outputs = await ListenAsync(device, cancellation);
        var ratesHz = device.Info.Streams.Select((_, stream) => MeasureRate(outputs, stream)).ToList();
        var markers = outputs.OfType<MarkerOutput>().Count();
        var problems = FindProblems(device.Info, outputs, ratesHz);
        return new DeviceCheck(device.Info, ratesHz, markers, problems, (device as InstrumentDevice)?.Columns);
    }

    private static async Task<List<DeviceOutput>> ListenAsync(IDevice device, CancellationToken cancellation)
    {
        using var listening = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        listening.CancelAfter(ListeningTime);
        var context = new DeviceContext(new SessionClock(TimeProvider.System), Seed: 1, TaskAt: _ => null);
        var outputs = new List<DeviceOutput>();
        try
        {
            await foreach (var output in device.ReadAsync(context, listening.Token))
            {
                outputs.Add(output);
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // It has listened for long enough.
        }

        return outputs;
    }

    private static double? MeasureRate(List<DeviceOutput> outputs, int stream)
    {
        var blocks = outputs.OfType<SamplesOutput>().Where(samples => samples.Stream == stream);
        var times = blocks.SelectMany(samples => samples.Block.TimesSeconds).ToList();
        return times.Count < 2 ? null : (times.Count - 1) / (times[^1] - times[0]);
    }

    private static List<string> FindProblems(DeviceInfo info, List<DeviceOutput> outputs, List<double?> ratesHz)
    {
        var problems = new List<string>(info.Warnings);
        problems.AddRange(outputs.OfType<AlarmOutput>().Select(alarm => alarm.Message).OfType<string>());
        if (outputs.OfType<GapOutput>().Any())
        {
            problems.Add("Samples were lost during the test.");
        }

        var isFirstStreamSilent = ratesHz.Count > 0 && ratesHz[0] is null;
        if (isFirstStreamSilent && info.Warnings.Count == 0)
        {
            problems.Add("It is connected, but sent hardly any samples.");
        }

        if (ratesHz.FirstOrDefault() is { } measuredHz)
        {
            var nominalHz = info.Streams[0].RateHz;
            if (Math.Abs((measuredHz / nominalHz) - 1) > MaxRateError)
            {
                problems.Add(
                    $"It sends {measuredHz:0.##} samples a second, not {nominalHz:0.##}, so filters would be off."
                );
            }
        }

        return [.. problems.Distinct()];
    }
}
