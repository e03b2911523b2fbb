using System.Text;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading BrainVision recordings.</summary>
public sealed class BrainVisionTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _header;

    public BrainVisionTests() => _header = SampleFiles.BrainVision(_folder.Root);

    private string Data => _folder.PathOf("sample.eeg");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sample.vhdr")]
    [InlineData("sample.eeg")]
    [InlineData("sample.vmrk")]
    [InlineData("")]
    public void Any_of_the_three_files_or_their_folder_opens_the_recording(string name)
    {
        var recording = RecordingFiles.Read(_folder.PathOf(name));

        AssertClean(recording);
        Assert.Equal([new Electrode("C3,a", new Point3(-90, 0, 0))], recording.Montage.Electrodes);
        Assert.Equal(new DateTime(2024, 3, 9, 10, 30, 0, 250), recording.StartedUtc);
        Assert.Empty(recording.Notices);
    }

    [Theory]
    [InlineData("INT_16", true, false)]
    [InlineData("UINT_16", false, true)]
    [InlineData("UINT_16", true, false)]
    [InlineData("INT_32", false, false)]
    [InlineData("INT_32", true, true)]
    [InlineData("IEEE_FLOAT_32", false, true)]
    [InlineData("IEEE_FLOAT_32", true, false)]
    public void Every_binary_layout_gives_the_same_values(string format, bool isBigEndian, bool isVectorized)
    {
        byte[] Bytes(int value) =>
            format switch
            {
                "INT_32" => BitConverter.GetBytes(value),
                "IEEE_FLOAT_32" => BitConverter.GetBytes((float)value),
                _ => BitConverter.GetBytes((short)value),
            };
        var order = Enumerable.Range(0, 60).OrderBy(value => isVectorized ? value % 3 : 0);
        var bytes = order.SelectMany(value => isBigEndian ? Bytes(value).AsEnumerable().Reverse() : Bytes(value));
        File.WriteAllBytes(Data, [.. bytes]);

        var bigEndian = isBigEndian ? "YES" : "NO";
        var orientation = isVectorized ? "VECTORIZED" : "MULTIPLEXED";
        AssertClean(Read(("INT_16", $"{format}\nUseBigEndianOrder={bigEndian}"), ("MULTIPLEXED", orientation)));
    }

    [Theory]
    [InlineData("INT_16", -0.5)]
    [InlineData("UINT_16", 32767.5)]
    public void The_top_bit_is_a_sign_only_in_signed_data(string format, double first)
    {
        File.WriteAllBytes(Data, [.. Enumerable.Repeat(byte.MaxValue, 120)]);

        Assert.Equal(first, Read(("INT_16", format)).Main.Samples[0, 0]);
    }

    [Theory]
    [InlineData("MULTIPLEXED", ".")]
    [InlineData("VECTORIZED", ",")]
    public void Text_data_gives_the_same_values(string orientation, string symbol)
    {
        var lines = Enumerable.Range(0, 60).GroupBy(value => orientation == "VECTORIZED" ? value % 3 : value / 3);
        File.WriteAllLines(
            Data,
            ["title", .. lines.Select(line => $"name  {string.Join('\t', line.Select(value => $"{value}{symbol}0"))}")]
        );

        AssertClean(
            Read(
                ("=BINARY", "=ASCII"),
                ("MULTIPLEXED", orientation),
                ("[Binary Infos]", $"[ASCII Infos]\nDecimalSymbol={symbol}\nSkipLines=1\nSkipColumns=1")
            )
        );
    }

    [Fact]
    public void A_Windows_code_page_gives_the_same_labels_and_units()
    {
        File.WriteAllText(
            _header,
            SampleFiles.BrainVisionHeader.Replace("UTF-8", "ANSI").ReplaceLineEndings("\r\n"),
            Encoding.Latin1
        );
        File.WriteAllText(_folder.PathOf("sample.vmrk"), SampleFiles.BrainVisionMarkers, Encoding.Latin1);

        AssertClean(RecordingFiles.Read(_header));
    }

    [Fact]
    public void Renamed_files_are_found_without_repeating_their_old_name()
    {
        var recording = Read(("=sample.", "=Harry."));

        AssertClean(recording);
        Assert.Equal(2, recording.Notices.Count(notice => notice.Contains("own name") && !notice.Contains("Harry")));
    }

    [Fact]
    public void A_header_cannot_lead_outside_its_folder()
    {
        var inner = Path.Combine(Directory.CreateDirectory(_folder.PathOf("inner")).FullName, "other.vhdr");

        foreach (var name in new[] { "../sample.eeg", @"..\sample.eeg", Data })
        {
            File.WriteAllText(inner, SampleFiles.BrainVisionHeader.Replace("sample.eeg", name));
            Assert.Contains(
                "not in the header's folder",
                Assert.Throws<InputException>(() => RecordingFiles.Read(inner)).Message
            );
        }
    }

    [Theory]
    [InlineData("MULTIPLEXED", 19)]
    [InlineData("MULTIPLEXED\nDataPoints=2000000000", 19)]
    [InlineData("VECTORIZED\nDataPoints=20", 18)]
    public void What_is_whole_of_a_cut_data_file_is_read(string layout, int samples)
    {
        File.WriteAllBytes(Data, File.ReadAllBytes(Data)[..^3]);

        var recording = Read(("MULTIPLEXED", layout));

        Assert.Equal(samples, recording.Main.Samples.SampleCount);
        RecordingAssert.HasNotice(recording, "cut short");
    }

    [Theory]
    [InlineData("Channels=3", "Channels=2000000000", "no entry for channel 4")]
    [InlineData("Interval=100000", "Interval=0", "SamplingInterval")]
    [InlineData("Codepage=UTF-8", "DataType=FREQUENCYDOMAIN", "spectra")]
    [InlineData("=BINARY", "=ASCII", "data file")]
    public void A_header_that_cannot_be_used_is_refused(string text, string replacement, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read((text, replacement))).Message);

    [Fact]
    public void A_pause_is_a_gap_that_later_markers_follow()
    {
        File.AppendAllText(
            _folder.PathOf("sample.vmrk"),
            "Mk4=New Segment,,11,1,0,20240309103010250000\nMk5=Stimulus,S  2,x,1,0"
        );

        var recording = Read();

        Assert.Equal([0.5, 10, 10.5], recording.Markers.Select(marker => marker.OnsetSeconds));
        RecordingAssert.HasNotice(recording, "\"EEG\" has a gap with no samples, left unfilled: 0.9 s to 10 s");
        RecordingAssert.HasNotice(recording, "no readable position");
    }

    [Fact]
    public void Missing_markers_are_a_notice_and_a_missing_header_a_refusal()
    {
        File.Delete(_folder.PathOf("sample.vmrk"));
        RecordingAssert.HasNotice(Read(), "no markers");

        File.Delete(_header);
        Assert.Contains(
            "(.vhdr) is not beside it",
            Assert.Throws<InputException>(() => RecordingFiles.Read(Data)).Message
        );
    }

    private static void AssertClean(Recording recording)
    {
        Assert.Equal(
            [(StreamKind.Eeg, 10.0), (StreamKind.Aux, 10.0)],
            recording.Streams.Select(stream => (stream.Info.Kind, stream.Info.RateHz))
        );
        Assert.Equal(
            ["C3,a µV", "Cz µV", "Skin µS"],
            recording
                .Streams.SelectMany(stream => stream.Info.Channels)
                .Select(channel => $"{channel.Name} {channel.Unit}")
        );
        Assert.Equal(
            Enumerable.Range(0, 20).SelectMany(sample => new[] { sample * 1.5, ((sample * 3) + 1) * 2 }),
            recording.Main.Samples.Values
        );
        Assert.Equal(59, recording.Streams[1].Samples.Values[^1]);
        Assert.Equal([new Marker(0.5, 0.2, "Stimulus/S  1"), new Marker(1.5, 0, "Comment/Tür, zu")], recording.Markers);
    }

    private Recording Read(params (string Text, string Replacement)[] changes)
    {
        var header = changes.Aggregate(SampleFiles.BrainVisionHeader, (text, change) =>
            text.Replace(change.Text, change.Replacement)
        );
        File.WriteAllText(_header, header);
        return RecordingFiles.Read(_header);
    }
}
