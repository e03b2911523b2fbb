using System.IO.Compression;
using NirsLab.Formats;
using NirsLab.Formats.Archives;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading zip archives and folders.</summary>
public sealed class ArchiveTests : IDisposable
{
    // Offsets within an entry of the central directory.
    private const int Flags = 8;
    private const int Method = 10;
    private const int Checksum = 16;
    private const int Size = 24;
    private const int UnixMode = 40;

    private readonly TempFolder _folder = new();
    private readonly byte[] _homer = new SampleMat().File(new SampleHomer().Variables);

    private string ZipPath => _folder.PathOf("upload.zip");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("run.nirs")]
    [InlineData("./study/day 1/run.nirs")]
    [InlineData("study\\run.nirs")]
    [InlineData("run")]
    public void The_one_recording_is_found_among_litter(string name)
    {
        Zip(
            ("study/", []),
            (name, _homer),
            ("__MACOSX/study/other.nirs", _homer),
            ("._run.nirs", _homer),
            ("notes.txt", "went well"u8.ToArray())
        );

        RecordingAssert.Identical(SampleHomer.Expected, RecordingFiles.Read(ZipPath));
        RecordingAssert.Identical(SampleHomer.Expected, RecordingFiles.Read(_folder.Root));
    }

    [Fact]
    public void An_entry_named_like_a_Windows_device_is_unpacked_as_a_file()
    {
        Zip(("com1/aux.nirs", _homer));

        ZipUnpacker.Unpack(ZipPath, _folder.PathOf("out"));

        Assert.Equal(_homer, File.ReadAllBytes(_folder.PathOf("out/_com1/_aux.nirs")));
    }

    [Fact]
    public void A_zipped_vendor_folder_reads_as_the_folder_does()
    {
        SampleNirx.Aurora().Write(_folder.PathOf("day"));
        ZipFile.CreateFromDirectory(
            _folder.PathOf("day"),
            ZipPath,
            CompressionLevel.Optimal,
            includeBaseDirectory: true
        );

        ZipUnpacker.Unpack(ZipPath, _folder.PathOf("out"));

        RecordingAssert.Identical(RecordingFiles.Read(_folder.PathOf("day")), RecordingFiles.Read(ZipPath));
        Assert.Equal(
            File.ReadAllBytes(_folder.PathOf("day/run.wl1")),
            File.ReadAllBytes(_folder.PathOf("out/day/run.wl1"))
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    public void Nothing_stays_in_the_temporary_folder(int lostBytes)
    {
        var name = $"{Guid.NewGuid():N}.nirs";
        Zip((name, _homer[..^lostBytes]));

        Assert.Equal(lostBytes > 0, Record.Exception(() => RecordingFiles.Read(ZipPath)) is InputException);
        Assert.DoesNotContain(Directory.GetDirectories(Path.GetTempPath(), "nirslab-zip-*"), folder =>
            File.Exists(Path.Join(folder, name))
        );
    }

    [Fact]
    public void A_table_beside_a_recording_is_named_and_not_read()
    {
        Zip(("run.nirs", _homer), ("events.tsv", "onset\tduration\n1\t2\n"u8.ToArray()));

        RecordingAssert.HasNotice(RecordingFiles.Read(ZipPath), "not read: \"events.tsv\"");
    }

    [Fact]
    public void Several_recordings_are_listed()
    {
        SampleNirx.NirStar().Write(_folder.PathOf("all"), "first");
        SampleNirx.NirStar().Write(_folder.PathOf("all"), "second");
        File.WriteAllBytes(
            Path.Join(Directory.CreateDirectory(_folder.PathOf("all/more")).FullName, "third.nirs"),
            _homer
        );
        ZipFile.CreateFromDirectory(_folder.PathOf("all"), ZipPath);

        foreach (var path in new[] { ZipPath, _folder.PathOf("all") })
        {
            Assert.Contains(
                "3 recordings: \"first.hdr\", \"more/third.nirs\", \"second.hdr\"",
                Assert.Throws<InputException>(() => RecordingFiles.Read(path)).Message
            );
        }
    }

    [Fact]
    public void An_archive_in_an_archive_stays_shut_and_a_broken_member_is_named()
    {
        Zip(("run.nirs", _homer));
        Zip(("inner.zip", File.ReadAllBytes(ZipPath)));
        Assert.Contains(
            "holds no recording",
            Assert.Throws<InputException>(() => RecordingFiles.Read(ZipPath)).Message
        );

        Zip(("run.nirs", _homer[..^9]));
        Assert.Matches(
            "run.nirs.*cut short",
            Assert.Throws<InputException>(() => RecordingFiles.Read(ZipPath)).Message
        );
    }

    [Theory]
    [InlineData("../escaped.nirs", "outside")]
    [InlineData("a/../../escaped.nirs", "outside")]
    [InlineData("..\\escaped.nirs", "outside")]
    [InlineData("C:escaped.nirs", "outside")]
    [InlineData("", "outside")]
    [InlineData("day/run.nirs", "name of another file")]
    [InlineData("day/run.nirs/more", "file and a folder")]
    public void An_entry_that_would_escape_or_overwrite_is_refused(string name, string cause)
    {
        Zip(("day/run.nirs", _homer), (name.Length > 0 ? name : _folder.PathOf("escaped.nirs"), _homer));

        AssertRefused(cause);
    }

    [Theory]
    [InlineData(Flags, new byte[] { 1 }, "encrypted")]
    [InlineData(Method, new byte[] { 12 }, "other than Deflate")]
    [InlineData(UnixMode, new byte[] { 0xFF, 0xA1 }, "link")]
    [InlineData(Checksum, new byte[] { 1, 2, 3, 4 }, "is damaged")]
    [InlineData(Size, new byte[] { 100, 0, 0, 0 }, "size that it declares")]
    [InlineData(Size, new byte[] { 0, 0, 0, 0x20 }, "size that it declares")]
    [InlineData(Size, new byte[] { 0, 0, 0, 0x90 }, "more than the 2 GB")]
    [InlineData(Size, new byte[] { 0, 0, 0, 0x70 }, "more than 4 GB in all")]
    public void An_entry_that_is_not_a_plain_file_of_its_stated_size_is_refused(int field, byte[] value, string cause)
    {
        Zip(("a.nirs", _homer), ("b.txt", _homer), ("c.txt", _homer));
        var bytes = File.ReadAllBytes(ZipPath);
        var entryStarts = Enumerable
            .Range(0, bytes.Length)
            .Where(start => bytes.AsSpan(start).StartsWith("PK\x01\x02"u8));
        foreach (var start in entryStarts)
        {
            value.CopyTo(bytes, start + field);
        }

        File.WriteAllBytes(ZipPath, bytes);

        AssertRefused(cause);
    }

    [Theory]
    [InlineData(10_001, 1)]
    [InlineData(200, 60_000)]
    public void A_list_of_entries_that_is_too_long_is_refused(int count, int nameLength)
    {
        Zip([
            .. Enumerable
                .Range(0, count)
                .Select(number => ($"{number}".PadRight(nameLength, 'x'), Array.Empty<byte>())),
        ]);

        AssertRefused("more than 10000 entries");
    }

    private void AssertRefused(string cause)
    {
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => ZipUnpacker.Unpack(ZipPath, _folder.PathOf("out"))).Message
        );
        Assert.Equal([ZipPath], Directory.GetFileSystemEntries(_folder.Root));
        Assert.Contains(cause, Assert.Throws<InputException>(() => RecordingFiles.Read(ZipPath)).Message);
    }

    private void Zip(params (string Name, byte[] Content)[] entries)
    {
        using var archive = new ZipArchive(File.Create(ZipPath), ZipArchiveMode.Create);
        foreach (var (name, content) in entries)
        {
            using var stream = archive.CreateEntry(name).Open();
            stream.Write(content);
        }
    }
}
