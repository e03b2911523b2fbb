using System.IO.Compression;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Checks the reader on files that the HDF5 library itself wrote, in Reference/hdf5_oddities.py.</summary>
public sealed class Hdf5OddityTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("stale_symbol_table")]
    [InlineData("big_endian")]
    [InlineData("fixed_strings")]
    [InlineData("growing")]
    [InlineData("latest_format")]
    [InlineData("user_block")]
    public void The_way_of_storing_changes_no_value(string oddity)
    {
        var recording = RecordingFiles.Read(Unpack(oddity));

        Assert.Empty(recording.Notices);
        Assert.Equal(["S1_D1 760", "S1_D1 850"], recording.Main.Info.Channels.Select(channel => channel.Name));
        RecordingAssert.Identical(new SampleBlock([0, 0.5, 1], [1, 2, 3, 4, 5, 6], 2), recording.Main.Samples);
        Assert.Equal([new Marker(0.5, 0.25, "tap")], recording.Markers);
        Assert.Equal(30, recording.Montage.DistanceMm(new OptodePair(1, 1)));
    }

    [Fact]
    public void Data_that_lies_in_another_file_is_not_fetched()
    {
        File.WriteAllBytes(_folder.PathOf("beside.bin"), new byte[48]);

        Assert.Contains(
            "holds no signal",
            Assert.Throws<InputException>(() => RecordingFiles.Read(Unpack("external_storage"))).Message
        );
    }

    private string Unpack(string oddity)
    {
        var files = StoredJson.Read<Dictionary<string, byte[]>>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Formats", "Reference", "hdf5_oddities.json"))
        );
        using var packed = new GZipStream(new MemoryStream(files[oddity]), CompressionMode.Decompress);
        using var file = File.Create(_folder.PathOf("odd.snirf"));
        packed.CopyTo(file);
        return file.Name;
    }
}
