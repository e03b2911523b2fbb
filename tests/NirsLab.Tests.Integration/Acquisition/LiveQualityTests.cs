using NirsLab.Analysis.Events;
using NirsLab.Devices.Simulator;
using NirsLab.Signal;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Optics;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks how bad channels are found and masked during a session.</summary>
public sealed class LiveQualityTests : AcquisitionTest
{
    [Fact]
    public async Task A_loose_optode_raises_an_alarm_within_15_s_and_the_session_recomputes_to_the_same_bits()
    {
        var device = new SimulatorSettings
        {
            Accelerometer = true,
            Motion = true,
            Faults = [new(SimulatedFaultKind.Loose, "S2", 31, 60)],
        };
        var design = PipelineDesign.Live with
        {
            Optical =
            [
                new OpticalDensity(IntensityReference.Running),
                new AccelerometerFilter(),
                new BeerLambert(),
                new ShortChannelRegression(),
                new BandPass(),
            ],
        };
        var live = await Service.RecordAsync(Plan(device) with { Pipeline = design, LimitSeconds = 90, Seed = 3 });
        await PassUntilAsync(() => live.HasEnded, stepSeconds: 0.77);

        using var reader = await OpenStoredAsync(live);
        var header = reader.Header;
        var recording = reader.ReadRecording();
        var masks = reader.Events().OfType<MaskEvent>().ToList();
        var loose = masks.Where(mask => mask.Site.StartsWith("S2_", StringComparison.Ordinal)).ToList();
        var hemoglobin = header.Pipeline!.Apply(
            Masked(recording.Main, masks),
            StageContext.Of(recording, header.AgeYears)
        );

        Assert.Contains(reader.Events(), entry =>
            entry is AlarmEvent alarm && alarm.Message.Contains("S2: no pulse", StringComparison.Ordinal)
        );
        var maskedInTime = loose.Where(mask => mask is { IsMasked: true, OnsetSeconds: > 31 and <= 46 });
        Assert.Equal(4, maskedInTime.DistinctBy(mask => mask.Site).Count());
        Assert.All(loose.GroupBy(mask => mask.Site), site => Assert.False(site.Last().IsMasked));
        Assert.DoesNotContain(recording.Main.Samples.Values, double.IsNaN);
        Assert.Equal(9, reader.Quality().Count);
        var recomputed = header.Detector!.Start(hemoglobin.Info, header.Montage).Process(hemoglobin.Samples);
        Assert.Equal(recomputed, reader.Decisions());
    }

    [Fact]
    public async Task An_override_from_the_preview_holds_in_the_session_and_is_stored_with_its_author()
    {
        var preview = await Service.PreviewAsync(Plan(new SimulatorSettings()));
        Assert.Throws<InputException>(() => preview.Override(Second, "S1_D3", true));
        preview.Override(First, "S1_D3", true);

        var live = await Service.RecordAsync(Plan(new SimulatorSettings()) with { LimitSeconds = 1 });
        await PassUntilAsync(() => live.HasEnded);

        var (_, _, events) = await ResultAsync(live);
        var mask = Assert.Single(events.OfType<MaskEvent>());
        Assert.Equal((0, "S1_D3", true, "first"), (mask.OnsetSeconds, mask.Site, mask.IsMasked, mask.Author));
    }

    [Fact]
    public async Task A_pipeline_that_does_not_fit_the_device_is_refused_before_the_start()
    {
        var design = PipelineDesign.Live with
        {
            Name = "Wide",
            Optical = [.. PipelineDesign.Live.Optical, new BandPass(1, 7)],
        };

        await Wait.RefusedAsync("'Wide' does not fit this session. Band-pass: high (7 Hz)", () =>
            Service.RecordAsync(Plan(new SimulatorSettings()) with { Pipeline = design })
        );

        Assert.Empty(await Store.ListAsync(catalog => catalog.Sessions));
    }

    private static RecordedStream Masked(RecordedStream stream, List<MaskEvent> masks)
    {
        var samples = stream.Samples.Slice(0, stream.Samples.SampleCount);
        foreach (var site in Site.In(stream.Info))
        {
            foreach (var (sample, seconds) in samples.TimesSeconds.Index())
            {
                var mask = masks.FindLast(entry => entry.Site == site.Name && entry.OnsetSeconds <= seconds);
                if (mask is not { IsMasked: true })
                {
                    continue;
                }

                foreach (var column in site.Columns)
                {
                    samples.Values[(sample * samples.ChannelCount) + column] = double.NaN;
                }
            }
        }

        return new RecordedStream(stream.Info, samples);
    }
}
