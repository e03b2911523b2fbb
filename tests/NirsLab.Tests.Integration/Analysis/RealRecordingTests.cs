using NirsLab.Analysis.Responses;
using NirsLab.Formats;
using NirsLab.Signal;
using NirsLab.Signal.Layouts;

namespace NirsLab.Tests.Integration.Analysis;

/// <summary>Checks the review pipeline on public recordings.</summary>
public class RealRecordingTests
{
    [Fact]
    public void Finger_tapping_raises_HbO_by_half_a_micromolar_five_seconds_after_the_cue()
    {
        OptodePair[] motorPairs = [new(10, 9), new(9, 9), new(7, 9)];
        var recording = RecordingFiles.Read(Corpus.Recording("tapping/tapping.snirf"));
        var hemoglobin = Pipeline.Review(recording.Main.Info).Apply(recording.Main, recording.Montage);
        var average = BlockAverage.Of(hemoglobin, recording.Markers);

        var curve = average.Curve(motorPairs, Chromophore.Hbo);

        var peak = Array.IndexOf(curve.Mean, curve.Mean.Max());
        Assert.InRange(curve.Mean[peak], 0.4, 0.6);
        Assert.InRange(curve.TimesSeconds[peak], 4, 6);
        Assert.True(curve.Lower[peak] > 0);
        Assert.Equal(motorPairs.ToHashSet(), average.Strongest(recording.Montage, 3).ToHashSet());
    }

    [Theory]
    [InlineData("subject-1/run-1")]
    [InlineData("subject-2/run-1")]
    public void A_spike_in_the_first_sample_leaves_the_opening_rest_level(string run)
    {
        var recording = RecordingFiles.Read(Corpus.Recording($"tapping/{run}.nirs"));
        var hemoglobin = Pipeline.Review(recording.Main.Info).Apply(recording.Main, recording.Montage).Samples;

        var rest = hemoglobin.Slice(hemoglobin.CountBefore(5), hemoglobin.CountBefore(20));

        Assert.InRange(rest.Values.Average(Math.Abs), 0, 0.5);
    }

    [Theory]
    [InlineData("gowerlabs-lumo", true, false)]
    [InlineData("mne-nirs-export", true, false)]
    [InlineData("fieldtrip-optical-density", true, true)]
    [InlineData("kernel-hemoglobin", true, true)]
    [InlineData("nirsport2-with-motion-sensor", true, true)]
    [InlineData("2d-probe", false, false)]
    [InlineData("homer3-wrong-length-unit", false, false)]
    [InlineData("simple-probe", false, false)]
    public void Each_program_s_file_gives_hemoglobin_and_a_place_for_every_pair(
        string name,
        bool isHead,
        bool orientationAssumed
    )
    {
        var recording = RecordingFiles.Read(Corpus.Recording($"snirf/{name}.snirf"));
        var hemoglobin = Pipeline.Review(recording.Main.Info).Apply(recording.Main, recording.Montage);

        var layout = HeadLayout.Of(recording.Montage, hemoglobin.Info.Pairs())!;

        Assert.Equal(StreamKind.Hemoglobin, hemoglobin.Info.Kind);
        Assert.Contains(hemoglobin.Samples.Values, double.IsFinite);
        Assert.Equal((isHead, orientationAssumed), (layout.IsHead, layout.OrientationAssumed));
        Assert.Equal(recording.Main.Info.Pairs(), layout.Pairs.Select(pair => pair.Pair));
    }
}
