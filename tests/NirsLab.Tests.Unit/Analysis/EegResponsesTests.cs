using NirsLab.Analysis.Eeg;
using NirsLab.Analysis.Responses;
using NirsLab.Devices.Simulator;
using NirsLab.Signal.Spectra;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the changes in EEG rhythms around a task.</summary>
public sealed class EegResponsesTests
{
    private const int RateHz = 200;
    private const double MuHz = 10;
    private const double BetaHz = 20;
    private const double Height = 10;

    private static readonly Marker[] Trials =
    [
        new(1, 3, "move"),
        new(12, 3, "move"),
        new(25, 3, "move"),
        new(40, 8, "move"),
    ];

    [Fact]
    public async Task The_simulated_mu_rhythm_drops_over_the_hand_area()
    {
        Marker[] trials = [.. Enumerable.Range(0, 40).Select(trial => new Marker(8 + (11 * trial), 4, "right"))];
        var recording = await SimulatedFile.RecordAsync(new SimulatorSettings(2) { Eeg = true }, 450, markers: trials);
        var responses = EegResponses.Of(
            recording.Streams.First(stream => stream.Info.Kind == StreamKind.Eeg),
            trials,
            default
        );
        var c3 = responses.Electrodes.ToList().IndexOf("C3");
        Assert.Equal(c3, Enumerable.Range(0, responses.Electrodes.Count).MinBy(responses.SignedRSquared));
        Assert.InRange(responses.AreaUnderCurve[c3].Min(), 0, 0.25);

        var muChanges = responses
            .Electrodes.Index()
            .ToDictionary(entry => entry.Item, entry => responses.MuChange(entry.Index));
        var centre = CentreOfGravity.OfElectrodes(recording.Montage, muChanges, Hemisphere.Left)!.Value;
        Assert.InRange((centre with { Z = TenFive.At("C3").Z }).DistanceTo(TenFive.At("C3")), 0, 25);
    }

    [Fact]
    public void Known_changes_come_back_and_a_missing_electrode_spoils_no_other()
    {
        var responses = EegResponses.Of(Rhythms(), Trials, default);
        Assert.Equal(3, responses.TrialCount);
        Assert.Equal(-75, responses.MuChange(0), 3.0);
        Assert.Equal(300, responses.BetaChange(0), 10.0);
        Assert.Equal(-75, responses.MuChange(1), 3.0);
        Assert.True(double.IsNaN(responses.MuChange(2)));
        Assert.Null(responses.Desynchronisation(2, isBeta: false));

        var curve = responses.Desynchronisation(0, isBeta: false)!;
        var during = Array.FindIndex(curve.TimesSeconds, seconds => seconds >= 1.5);
        Assert.InRange(curve.Mean[during], Math.Max(-77, curve.Lower[during]), Math.Min(-73, curve.Upper[during]));
    }

    [Fact]
    public void One_trial_has_no_band_and_none_leaves_the_spectra()
    {
        var single = EegResponses.Of(Rhythms(), [Trials[1]], default);
        Assert.All(single.Desynchronisation(0, isBeta: true)!.Lower, bound => Assert.True(double.IsNaN(bound)));

        var responses = EegResponses.Of(Rhythms(), [], default);
        var density = responses.Spectra[1].Density;
        Assert.Null(responses.Desynchronisation(0, isBeta: false));
        Assert.Equal(
            Welch.Of(Rhythms().Columns([1])[0], RateHz, 256).Density[..density.Length],
            density,
            (expected, actual) => Math.Abs(expected - actual) < 1e-9
        );
    }

    /// <summary>
    /// Mu halves in height round each task, and beta doubles after it. The second electrode misses a trial, and the
    /// third everything.
    /// </summary>
    private static RecordedStream Rhythms()
    {
        static double At(double seconds)
        {
            var isAroundTask = Trials.Any(trial =>
                seconds > trial.OnsetSeconds - 1 && seconds < trial.OnsetSeconds + trial.DurationSeconds
            );
            var isAfterTask = Trials.Any(trial => seconds - trial.OnsetSeconds - trial.DurationSeconds is > 0 and < 2);
            var muHeight = isAroundTask ? Height / 2 : Height;
            var betaHeight = isAfterTask ? 2 * Height : Height;
            return (muHeight * double.SinPi(2 * MuHz * seconds)) + (betaHeight * double.SinPi(2 * BetaHz * seconds));
        }

        static double[] RowAt(double seconds)
        {
            var isSecondMissing = seconds is > 24 and < 27;
            return [At(seconds), isSecondMissing ? double.NaN : At(seconds), double.NaN];
        }

        double[] times = [.. Enumerable.Range(0, 60 * RateHz).Select(sample => (double)sample / RateHz)];
        var info = new StreamInfo(
            "EEG",
            StreamKind.Eeg,
            RateHz,
            [.. "C3 Cz C4".Split(' ').Select(label => new Channel(new LabelKey(label), Units.Microvolt))]
        );
        return new RecordedStream(
            info,
            times,
            () => times.Chunk(333).Select(chunk => new SampleBlock(chunk, [.. chunk.SelectMany(RowAt)], 3)),
            () => throw new InvalidOperationException("The stream must not be loaded whole.")
        );
    }
}
