using NirsLab.Analysis.Quality;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;
using NirsLab.Signal;
using NirsLab.Signal.Quality;
using static NirsLab.Tests.Support.Samples.Synthetic;

namespace NirsLab.Tests.Unit.Signal;

/// <summary>Checks how the quality of pairs and electrodes is graded.</summary>
public sealed class QualityTests
{
    [Fact]
    public void A_pure_pulse_has_coupling_one_half_the_peak_power_and_its_own_rate()
    {
        var light = Sampled(50, 10, seconds => 2 + (0.01 * Math.Sin(2 * Math.PI * 1.2 * seconds)));

        var report = Assert.Single(
            QualityMonitor.Skim(StreamOf(StreamKind.Intensity, 50, (Light(1, 760), light), (Light(1, 850), light)))
        );

        var pair = Assert.Single(report.Sites);
        Assert.Equal(Grade.Good, pair.Grade);
        Assert.Equal(1, pair.Coupling!.Value, 1e-9);
        Assert.Equal(0.5, pair.PeakPower!.Value, 0.03);
        Assert.Equal(0.005 / Math.Sqrt(2), pair.Variation!.Value, 1e-5);
        Assert.Equal(72, report.HeartRateBpm!.Value, 1.5);
        Assert.Equal(0.005 * 2 * Math.PI * 1.2, report.Motion!.Value, 0.002);
    }

    [Fact]
    public void A_pair_with_the_shared_pulse_at_one_wavelength_is_fair_and_one_with_it_at_neither_is_bad()
    {
        var random = new Random(1);
        var pulse = Sampled(10, 10, seconds => 2 + (0.01 * Math.Sin(2 * Math.PI * 1.2 * seconds)));
        double[] Noise() => Sampled(10, 10, _ => 2 + (0.02 * random.NextDouble()));

        var light = StreamOf(
            StreamKind.Intensity,
            10,
            (Light(1, 760), pulse),
            (Light(1, 850), pulse),
            (Light(2, 760), Noise()),
            (Light(2, 850), pulse),
            (Light(3, 760), Noise()),
            (Light(3, 850), Noise())
        );

        var report = Assert.Single(QualityMonitor.Skim(light));

        Assert.Equal(
            [(Grade.Good, Fault.None), (Grade.Fair, Fault.WeakWavelength), (Grade.Bad, Fault.NoPulse)],
            report.Sites.Select(site => (site.Grade, site.Fault))
        );
    }

    [Fact]
    public void The_pairs_that_carry_a_real_tapping_response_are_not_bad_though_their_red_light_is_noisy()
    {
        var reports = QualityMonitor.Skim(RecordingFiles.Read(Corpus.Recording("tapping/tapping.snirf")).Main).ToList();

        var badSites = reports.SelectMany(report => report.Sites).Where(site => site.Grade == Grade.Bad);
        var badCounts = badSites.CountBy(site => site.Site);
        var mostlyBad = badCounts.Where(count => 2 * count.Value > reports.Count).Select(count => count.Key).ToList();
        Assert.Empty(mostlyBad.Intersect(["S7_D9", "S9_D9", "S10_D9"]));
        Assert.InRange(mostlyBad.Count, 1, 5);
    }

    [Theory]
    [InlineData(SimulatedFaultKind.Loose, "S2", "S2: no pulse")]
    [InlineData(SimulatedFaultKind.Dark, "D3", "D3: dark")]
    [InlineData(SimulatedFaultKind.Saturated, "D9", "D9: saturated")]
    [InlineData(SimulatedFaultKind.Noisy, "S7", "S7: noisy")]
    [InlineData(SimulatedFaultKind.Flat, "C3", "C3: flat")]
    [InlineData(SimulatedFaultKind.Railed, "Cz", "Cz: railed")]
    [InlineData(SimulatedFaultKind.Mains, "Fz", "Fz: mains hum")]
    public async Task Each_simulated_fault_is_blamed_on_its_own_optode_or_electrode_and_no_other(
        SimulatedFaultKind kind,
        string target,
        string headline
    )
    {
        var recording = await SimulatedFile.RecordAsync(
            new SimulatorSettings { Eeg = true, Faults = [new(kind, target)] },
            10.5,
            4
        );

        var advice = recording.Streams.SelectMany(AdviceFor);

        Assert.Equal(headline, Assert.Single(advice).Headline);

        static IReadOnlyList<Reseating> AdviceFor(RecordedStream stream)
        {
            var badSites = QualityMonitor.Skim(stream).First().Sites.Where(site => site.Grade == Grade.Bad);
            return Reseating.For(Site.In(stream.Info), badSites.ToDictionary(site => site.Site, site => site.Fault));
        }
    }
}
