using NirsLab.Formats;
using PureHDF;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests files of no format, dropped files, failures within the HDF5 library, and failed writes.</summary>
public sealed class RecordingFilesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_damaged_HDF5_file_reads_or_is_refused_but_fails_in_no_other_way()
    {
        var path = _folder.PathOf("run.snirf");
        RecordingFiles.Write(SampleSnirf.Clean(), path);
        var whole = File.ReadAllBytes(path);
        var refusals = 0;

        for (var start = 0; start + 64 < whole.Length; start += 149)
        {
            var damaged = whole.ToArray();
            damaged.AsSpan(start, 64).Fill(start % 2 == 0 ? byte.MinValue : byte.MaxValue);
            File.WriteAllBytes(path, damaged);
            if (Record.Exception(() => RecordingFiles.Read(path)) is { } failure)
            {
                Assert.DoesNotContain(_folder.Root, Assert.IsType<InputException>(failure).Message);
                refusals++;
            }
        }

        Assert.NotEqual(0, refusals);
    }

    [Theory]
    [InlineData("a.vhdr a.eeg a.vmrk b.SNIRF c.xdfz d.zip notes.txt", "a.vhdr b.SNIRF c.xdfz d.zip")]
    [InlineData("x/a.hdr x/a.wl1 x/a.wl2 x/events.csv y/b.tsv", "x/a.wl1 y/b.tsv")]
    [InlineData("a.edf a.csv", "a.edf a.csv")]
    [InlineData("1 2 3 4 5 6 7 8 9 10 11", "1 2 3 4 5 6 7 8 9 10")]
    public void One_file_stands_for_each_recording_among_dropped_files(string dropped, string recordings) =>
        Assert.Equal(recordings.Split(' '), RecordingFiles.RecordingsAmong(dropped.Split(' ')));

    [Fact]
    public void What_is_no_recording_is_refused()
    {
        var text = _folder.PathOf("notes.txt");
        var hdf5 = _folder.PathOf("weights.snirf");
        var folder = _folder.PathOf("photos");
        File.WriteAllText(text, "notes");
        new H5File { ["layer"] = 1 }.Write(hdf5);
        Directory.CreateDirectory(folder);

        Assert.Contains("as .snirf", Refusal(text, () => RecordingFiles.Read(text)));
        Assert.Contains("no /nirs group", Refusal(hdf5, () => RecordingFiles.Read(hdf5)));
        Assert.Contains("holds no recording", Refusal(folder, () => RecordingFiles.Read(folder)));
    }

    [Theory]
    [InlineData("run.xyz", "End its name in .snirf")]
    [InlineData("absent/run.snirf", "folder does not exist")]
    public void A_place_that_cannot_be_written_is_refused(string name, string cause)
    {
        var path = _folder.PathOf(name);

        Assert.Contains(cause, Refusal(path, () => RecordingFiles.Write(SampleSnirf.Clean(), path)));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        var path = _folder.PathOf("run.snirf");
        File.WriteAllText(path, "earlier");

        Assert.Contains(
            "needs optical samples",
            Refusal(path, () => RecordingFiles.Write(new Recording([], Montage.Empty, []), path))
        );
        Assert.Equal([path], Directory.GetFileSystemEntries(_folder.Root));
        Assert.Equal("earlier", File.ReadAllText(path));
    }

    private string Refusal(string path, Action action)
    {
        var message = Assert.Throws<InputException>(action).Message;
        Assert.Contains($"\"{Path.GetFileName(path)}\"", message);
        Assert.DoesNotContain(Path.GetFileName(_folder.Root), message);
        return message;
    }
}
