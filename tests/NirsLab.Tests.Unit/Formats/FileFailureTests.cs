using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests that a damaged file, a failing disk and a bug of ours are each reported as what they are.</summary>
public sealed class FileFailureTests : IDisposable
{
    private const int UnixNoSpace = 28;

    private readonly TempFolder _folder = new();

    public static TheoryData<string> WritableExtensions { get; } = [.. RecordingFiles.WritableExtensions];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_disk_that_fails_in_reading_is_no_fault_of_the_input()
    {
        var failure = Assert.Throws<DiskException>(() => ReadFailingWith(FullDisk()));

        Assert.StartsWith("Cannot read \"run.test\". A disk is failing", failure.Message);
    }

    [Fact]
    public void A_file_that_another_program_holds_is_refused()
    {
        var refusal = Assert.Throws<InputException>(() => ReadFailingWith(new IOException("Locked.")));

        Assert.Contains("another program holds it", refusal.Message);
    }

    [Fact]
    public void A_bug_in_a_reader_is_passed_on_unchanged()
    {
        var bug = new OverflowException();

        Assert.Same(bug, Record.Exception(() => ReadFailingWith(bug)));
    }

    [Fact]
    public void A_failure_inside_the_HDF5_library_means_a_damaged_file()
    {
        const int SuperblockBytes = 48;
        var path = SampleRecordings.Write(".snirf", _folder.Root);
        var bytes = File.ReadAllBytes(path);
        bytes.AsSpan(SuperblockBytes).Clear();
        File.WriteAllBytes(path, bytes);

        var refusal = Assert.Throws<InputException>(() => RecordingFiles.Read(path));

        Assert.Contains("It is damaged, or is stored in a way that NirsLab cannot decode", refusal.Message);
    }

    [Theory]
    [MemberData(nameof(WritableExtensions))]
    public void A_disk_that_fills_in_writing_is_no_fault_of_the_input(string extension)
    {
        var failure = Assert.Throws<DiskException>(() => WriteFailingWith(FullDisk(), extension));

        Assert.StartsWith($"Cannot write \"run{extension}\". The disk may be full", failure.Message);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [MemberData(nameof(WritableExtensions))]
    public void A_bug_in_writing_is_passed_on_unchanged(string extension)
    {
        var bug = new OverflowException();

        Assert.Same(bug, Record.Exception(() => WriteFailingWith(bug, extension)));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void A_Homer_file_of_one_sample_with_our_markers_needs_no_second_time()
    {
        var homer = new SampleHomer();
        homer.Variables["d"] = SampleSnirf.Matrix(1, SampleSnirf.Channels, SampleSnirf.Value);
        homer.Variables["t"] = new[] { 0, 0.1 };
        homer.Variables.Remove("s");
        homer.Variables["NirsLab"] = new Dictionary<string, object>
        {
            ["markers"] = new[] { 0.0, 0, 1 },
            ["markerLabels"] = new object[] { "tap" },
        };

        RecordingAssert.HasNotice(homer.Read(), "markers were changed");
    }

    private static IOException FullDisk() => new("No space left on device.", UnixNoSpace);

    private void ReadFailingWith(Exception failure)
    {
        var path = _folder.PathOf("run.test");
        File.WriteAllText(path, "content");
        RecordingFiles.Read(path, new ReadOptions(), [new FailingFormat(failure)]);
    }

    // The failure comes while the writer is at work, when it asks for the samples.
    private void WriteFailingWith(Exception failure, string extension)
    {
        var clean = SampleSnirf.Clean();
        var failing = new RecordedStream(clean.Main.Info, clean.Main.TimesSeconds, () => throw failure);
        RecordingFiles.Write(clean with { Streams = [failing] }, _folder.PathOf("run" + extension));
    }

    /// <summary>Recognises every file, and fails to read it.</summary>
    private sealed class FailingFormat(Exception failure) : RecordingFormat
    {
        public override string Name => "Test";

        public override string Extension => ".test";

        public override bool Recognizes(string path) => true;

        public override Recording Read(string path, ReadOptions options) => throw failure;
    }
}
