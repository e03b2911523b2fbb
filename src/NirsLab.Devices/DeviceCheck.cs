using NirsLab.Devices.Instruments;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices;

/// <summary>A connection test: what a device says that it is, and what it really sent in a few seconds.</summary>
/// <param name="RatesHz">For each stream, by its samples' times; null if it sent too few.</param>
/// <param name="Columns">An instrument's raw channels, for mapping them.</param>
public sealed record DeviceCheck(
    DeviceInfo Info,
    IReadOnlyList<double?> RatesHz,
    int Markers,
    IReadOnlyList<string> Problems,
    TablePreview? Columns
)
{
    private static readonly TimeSpan Listening = TimeSpan.FromSeconds(2);

    internal static async Task<DeviceCheck> RunAsync(DeviceSettings settings, CancellationToken cancellation)
    {
        await using var device = await settings.OpenAsync(cancellation);
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        enough.CancelAfter(Listening);
        var outputs = new List<DeviceOutput>();
        try
        {
            await foreach (
                var output in device.ReadAsync(
                    new DeviceContext(new SessionClock(TimeProvider.System), 1, _ => null),
                    enough.Token
                )
            )
            {
                outputs.Add(output);
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // It has listened for long enough.
        }

        var rates = device
            .Info.Streams.Select(
                (_, stream) =>
                    outputs
                        .OfType<SamplesOutput>()
                        .Where(samples => samples.Stream == stream)
                        .SelectMany(samples => samples.Block.TimesSeconds)
                        .ToList()
                        is [var first, .., var last] times
                        ? (times.Count - 1) / (last - first)
                        : (double?)null
            )
            .ToList();
        string?[] problems =
        [
            .. device.Info.Warnings,
            .. outputs.OfType<TroubleOutput>().Select(trouble => trouble.Message),
            outputs.OfType<GapOutput>().Any() ? "Samples were lost during the test." : null,
            device.Info.Warnings.Count == 0 && rates.Count > 0 && rates[0] is null
                ? "It is connected, but sent hardly any samples."
                : null,
            rates is [{ } measured, ..] && Math.Abs((measured / device.Info.Streams[0].RateHz) - 1) > 0.05
                ? $"It sends {measured:0.##} samples a second, not {device.Info.Streams[0].RateHz:0.##}, so filters would be off."
                : null,
        ];
        return new DeviceCheck(
            device.Info,
            rates,
            outputs.OfType<MarkerOutput>().Count(),
            [.. problems.OfType<string>().Distinct()],
            (device as InstrumentDevice)?.Columns
        );
    }
}
