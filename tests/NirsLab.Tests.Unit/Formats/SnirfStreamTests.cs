using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;
using PureHDF;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Checks SNIRF recordings that have several streams, or are too long to hold in memory.</summary>
public sealed class SnirfStreamTests : IDisposable
{
    private const int LongSamples = 400_000;

    private static readonly Channel[] Electrodes =
    [
        new(new LabelKey("C3"), Units.Microvolt),
        new(new LabelKey("C4"), Units.Microvolt),
    ];

    private readonly TempFolder _folder = new();
    private readonly Recording _clean = SampleSnirf.Clean();

    private string FilePath => _folder.PathOf("run.snirf");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_hybrid_recording_comes_back_as_the_same_streams()
    {
        var eeg = Counting(new("Käppchen", StreamKind.Eeg, 250, Electrodes), 500, startSeconds: -0.125);
        var belt = Counting(
            new("Belt", StreamKind.Aux, 250, [new(new LabelKey("belt"), "mV")]),
            500,
            startSeconds: -0.125
        );
        var second = Counting(
            new("Second cap", StreamKind.Intensity, 10, [new(new WavelengthKey(new(2, 2), 690), Units.Arbitrary)]),
            SampleSnirf.Samples
        );
        var montage = _clean.Montage with { Electrodes = [new Electrode("C3", new Point3(-65.4, -11.6, 64.1))] };
        var whole = _clean with { Streams = [_clean.Main, second, eeg, belt], Montage = montage };

        var notices = RecordingFiles.Write(
            whole with
            {
                Streams = [.. whole.Streams, Counting(belt.Info with { Name = "Unplugged" }, 0)],
            },
            FilePath
        );

        var again = RecordingFiles.Read(FilePath);
        RecordingAssert.Identical(whole, again);
        Assert.Equal(["Intensity", "Second cap", "Käppchen", "Belt"], again.Streams.Select(stream => stream.Info.Name));
        Assert.Equal(montage.Electrodes, again.Montage.Electrodes);
        Assert.Collection(
            notices,
            notice => Assert.Contains("\"Unplugged\" has no samples", notice),
            notice => Assert.Contains("\"Käppchen\" as aux", notice)
        );
        using var file = H5File.OpenRead(FilePath);
        Assert.Equal(
            ("C4", "uV"),
            (file.Dataset("nirs/aux2/name").Read<string>(), file.Dataset("nirs/aux2/dataUnit").Read<string>())
        );
        Assert.Equal(eeg.Samples.Column(1), file.Dataset("nirs/aux2/dataTimeSeries").Read<double[]>());
    }

    [Theory]
    [InlineData(
        """{"optical":["A"],"others":[{"name":"Cap","isEeg":true,"channels":2}],"electrodes":[]}""",
        "changed after NirsLab wrote it"
    )]
    [InlineData("""{"optical":["A"],"others":[null],"electrodes":[]}""", "NirsLabStreams is broken")]
    public void A_tag_that_does_not_fit_the_file_is_not_trusted(string tag, string notice)
    {
        var sample = new SampleSnirf();
        sample.Tags["NirsLabStreams"] = tag;
        sample.Nirs["aux1"] = SampleSnirf.Aux("belt", new double[5], new[] { 0, 0.1 });

        var recording = sample.Read();

        Assert.Equal(StreamKind.Aux, recording.Streams[1].Info.Kind);
        RecordingAssert.HasNotice(recording, notice);
    }

    [Theory]
    [InlineData(".snirf")]
    [InlineData(".nirs")]
    public void A_long_recording_is_written_in_one_pass_without_being_held(string extension)
    {
        var passes = 0;
        var lazy = Counting(_clean.Main.Info, LongSamples);
        var block = new SampleBlock(
            new double[1000],
            [.. Enumerable.Repeat(1.0, 1000 * SampleSnirf.Channels)],
            SampleSnirf.Channels
        );
        var stream = new RecordedStream(lazy.Info, lazy.TimesSeconds, () =>
        {
            passes++;
            return Enumerable.Repeat(block, passes * LongSamples / 1000);
        });
        var before = GC.GetAllocatedBytesForCurrentThread();

        RecordingFiles.Write(_clean with { Streams = [stream] }, _folder.PathOf("run" + extension));

        Assert.InRange(
            GC.GetAllocatedBytesForCurrentThread() - before,
            0,
            LongSamples * SampleSnirf.Channels * sizeof(double) / 2
        );
        Assert.Equal(1, passes);
    }

    [Fact]
    public void A_long_file_stays_on_disk_and_is_not_read_once_it_has_changed()
    {
        var written = _clean with
        {
            Streams =
            [
                Counting(_clean.Main.Info, LongSamples),
                Counting(new("Cap", StreamKind.Eeg, 250, Electrodes), 600_000),
            ],
        };
        RecordingFiles.Write(written, FilePath);

        var recording = RecordingFiles.Read(FilePath);

        RecordingAssert.Identical(written, recording);
        RecordingFiles.Write(_clean, FilePath);
        Assert.All(recording.Streams, stream =>
            Assert.Contains("moved or changed", Assert.Throws<InputException>(() => stream.Blocks().First()).Message)
        );
    }

    [Fact]
    public void A_long_file_from_another_program_gets_its_offsets_units_and_origin()
    {
        var sample = new SampleSnirf();
        sample.MarkProcessed(channel => channel % 2 == 0 ? "HbO" : "other", "mM");
        sample.Data["dataTimeSeries"] = SampleSnirf.Matrix(LongSamples, SampleSnirf.Channels, (row, column) =>
            (float)(row + column)
        );
        sample.Data["dataOffset"] = SampleSnirf.Times(column => column, SampleSnirf.Channels);
        sample.Data["time"] = new[] { 64, 0.125 };
        sample.Root.Write(FilePath);

        var last = RecordingFiles.Read(FilePath).Main.Blocks().Last();

        Assert.Equal((LongSamples - 1) * 0.125, last.TimesSeconds[^1]);
        Assert.Equal(
            SampleSnirf.Times(pair => (LongSamples - 1 + (4 * pair)) * 1000.0, 6),
            last.Row(last.SampleCount - 1).ToArray()
        );
    }

    [Theory]
    [InlineData(".snirf", 19)]
    [InlineData(".snirf", 21)]
    [InlineData(".nirs", 19)]
    public void A_stream_that_changes_length_while_it_is_written_leaves_no_file(string extension, int samples)
    {
        var stream = new RecordedStream(
            _clean.Main.Info,
            _clean.Main.TimesSeconds,
            Counting(_clean.Main.Info, samples).Blocks
        );

        Assert.Contains(
            "has changed",
            Assert
                .Throws<InputException>(() =>
                    RecordingFiles.Write(_clean with { Streams = [stream] }, _folder.PathOf("run" + extension))
                )
                .Message
        );
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    private static RecordedStream Counting(StreamInfo info, int samples, double startSeconds = 0) =>
        new(
            info,
            new SampleBlock(
                SampleSnirf.Times(sample => startSeconds + (sample / info.RateHz), samples),
                SampleSnirf.Times(index => index + 1, samples * info.Channels.Count),
                info.Channels.Count
            )
        );
}
