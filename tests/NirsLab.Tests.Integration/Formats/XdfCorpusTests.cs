using NirsLab.Formats;

namespace NirsLab.Tests.Integration.Formats;

/// <summary>Tests the reader on the public XDF examples.</summary>
public sealed class XdfCorpusTests
{
    [Fact]
    public void The_public_examples_read_as_their_authors_describe()
    {
        var minimal = RecordingFiles.Read(Corpus.Recording("xdf/minimal.xdf"));
        var empty = RecordingFiles.Read(Corpus.Recording("xdf/empty_streams.xdf"));

        Assert.Equal((10, 9), (minimal.Main.Info.RateHz, minimal.Main.Samples.SampleCount));
        Assert.Equal([192, 255, 238], minimal.Main.Samples.Row(0).ToArray());

        // Only the signal has the offset of -0.1 s, so the strings come that much after their samples.
        Assert.Equal((9, new Marker(0.2, 0, "Hello")), (minimal.Markers.Count, minimal.Markers[1]));
        Assert.Equal(
            Enumerable.Range(0, 10).Select(count => (double)count),
            Assert.Single(empty.Streams).Samples.Values
        );
        Assert.Equal(2, empty.Notices.Count(notice => notice.Contains("has no samples")));
    }
}
