using CsCheck;
using NirsLab.Formats;
using NirsLab.Formats.Matlab;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests writing Homer's files.</summary>
public sealed class HomerWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string FilePath => _folder.PathOf("run.nirs");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void What_is_written_reads_back_with_the_same_bits() => AssertRoundTrips(iterations: 20);

    [Fact(Explicit = true)]
    public void Many_more_recordings_read_back_with_the_same_bits() => AssertRoundTrips(iterations: 100);

    [Fact]
    public void Homer_finds_its_variables_in_the_order_that_it_expects()
    {
        var notices = RecordingFiles.Write(
            SampleSnirf.Clean() with
            {
                Markers = [new(0.52, 5, "tap"), new(1.28, 0, "rest"), new(99, 0, "tap")],
            },
            FilePath
        );

        var file = MatFile.Read(FilePath, "SD", "d", "s", "CondNames");
        var list = (MatMatrix)file["SD"]!["MeasList"]!;
        var signal = (MatMatrix)file["d"]!;
        var stimuli = (MatMatrix)file["s"]!;
        Assert.Equal([1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2], list.Values[^12..]);
        Assert.Equal(SampleSnirf.Value(7, 2), signal[7, 1]);
        Assert.Equal(["rest", "tap"], file["CondNames"]!.Texts);
        Assert.Equal((1, 1, 2), (stimuli[13, 0], stimuli[5, 1], stimuli.Values.Sum()));
        Assert.Collection(
            notices,
            notice => Assert.Contains("nearest sample", notice),
            notice => Assert.Contains("1 of 3", notice)
        );
    }

    [Fact]
    public void Markers_that_were_edited_in_Homer_outrank_our_own_copy()
    {
        RecordingFiles.Write(SampleSnirf.Clean(), FilePath);
        var edited = new SampleMat().File(
            new Dictionary<string, object>
            {
                ["s"] = SampleSnirf.Matrix(SampleSnirf.Samples, 1, (sample, _) => sample == 10 ? 1.0 : 0),
            }
        );
        File.AppendAllBytes(FilePath, edited[MatHeader.Bytes..]);

        var recording = RecordingFiles.Read(FilePath);

        Assert.Equal([new Marker(1, 0, "tap")], recording.Markers);
        RecordingAssert.HasNotice(recording, "markers were changed");
    }

    [Fact]
    public void What_does_not_fit_is_named_or_refused()
    {
        var clean = SampleSnirf.Clean() with { Markers = [] };
        var eeg = new RecordedStream(
            new("Cap", StreamKind.Eeg, 1, [new(new LabelKey("Cz"), "µV")]),
            new([0, 1], [4, 5], 1)
        );
        var density = clean.Main with { Info = clean.Main.Info with { Kind = StreamKind.OpticalDensity } };

        Assert.Contains(
            "\"Cap\" was left out",
            Assert.Single(RecordingFiles.Write(clean with { Streams = [clean.Main, eeg] }, FilePath))
        );
        Assert.Contains(
            "raw intensity",
            Assert
                .Throws<InputException>(() => RecordingFiles.Write(clean with { Streams = [density] }, FilePath))
                .Message
        );
        Assert.DoesNotContain(RecordingFiles.WritableFor([density.Info]), format => format.Extension == ".nirs");
    }

    private void AssertRoundTrips(int iterations)
    {
        Channel[] inputs = [new(new LabelKey("ACCEL_X"), "m/s^2"), new(new LabelKey("Gürtel"), "µV")];
        var recordings =
            from pairs in RecordingGen.Pairs
            from channels in Gen.Shuffle(RecordingGen.OpticalChannels(StreamKind.Intensity, pairs))
            from optical in RecordingGen
                .Streams(StreamKind.Intensity, channels, startSeconds: 0)
                .Where(stream => stream.TimesSeconds.Length > 1)
            from auxValues in RecordingGen.AnyBits.Array[optical.TimesSeconds.Length * inputs.Length]
            from auxCount in Gen.Int[0, 1]
            from montage in RecordingGen.Montages(pairs)
            from markers in RecordingGen.Markers
            let aux = new RecordedStream(
                new("Aux", StreamKind.Aux, 10, inputs),
                new(optical.TimesSeconds, auxValues, inputs.Length)
            )
            select new Recording([optical, .. Enumerable.Repeat(aux, auxCount)], montage, markers)
            {
                StartedUtc = new(2024, 3, 9, 9, 30, 0, 125, DateTimeKind.Utc),
            };

        recordings.Sample(
            recording =>
            {
                RecordingFiles.Write(recording, FilePath);
                var again = RecordingFiles.Read(FilePath);
                RecordingAssert.Identical(recording, again);
                Assert.Equal(recording.StartedUtc, again.StartedUtc);
            },
            iter: iterations,
            threads: 1
        );
    }
}
