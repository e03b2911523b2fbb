using System.Diagnostics;
using System.Text;
using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>
/// Tests what every registered format promises. A format without a sample in <see cref="SampleRecordings"/> fails.
/// </summary>
public sealed class ReaderContractTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Extensions { get; } =
    [.. RecordingFiles.Formats.Select(format => format.Extension)];

    /// <summary>Gets every format but tables, which have no signature and declare no size.</summary>
    public static TheoryData<string> ExtensionsWithHeaders { get; } =
    [.. RecordingFiles.Formats.Where(format => !format.IsTable).Select(format => format.Extension)];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Extensions))]
    public void A_file_and_the_folder_that_holds_it_give_the_same_sound_recording(string extension)
    {
        var recording = RecordingFiles.Read(SampleRecordings.Write(extension, _folder.Root));

        RecordingAssert.Valid(recording);
        RecordingAssert.Identical(recording, RecordingFiles.Read(_folder.Root));
        Assert.Equal(recording.Notices, RecordingFiles.Read(_folder.Root).Notices);
    }

    [Theory]
    [MemberData(nameof(Extensions))]
    public void A_format_describes_itself(string extension)
    {
        var format = Assert.Single(RecordingFiles.Formats, candidate => candidate.Extension == extension);
        var path = SampleRecordings.Write(extension, _folder.Root);

        Assert.NotEmpty(format.Name);
        Assert.Matches(@"^\.[a-z0-9]+$", extension);
        Assert.Equal(format.Writer is not null, format.WrittenContents.Length > 0);
        Assert.True(format.Recognizes(path));

        var dropped = Assert.Single(RecordingFiles.RecordingsAmong(Directory.GetFiles(_folder.Root)));
        Assert.True(format.HasMainExtension(dropped));
        RecordingAssert.Identical(RecordingFiles.Read(path), RecordingFiles.Read(dropped));
    }

    [Fact]
    public void A_format_without_a_sample_fails_the_contract() =>
        Assert.Throws<ArgumentException>(() => SampleRecordings.Write(".new", _folder.Root));

    [Theory]
    [MemberData(nameof(Extensions))]
    public void A_missing_empty_mislabelled_or_oversized_file_is_refused(string extension)
    {
        var path = _folder.PathOf("run" + extension);
        Assert.Contains("does not exist", Refusal(path));

        File.WriteAllText(path, "");
        Assert.Contains("is empty", Refusal(path));

        File.WriteAllText(path, "<html>Please sign in</html>");
        Assert.Contains(extension == ".csv" ? "no rows of numbers" : "despite its name", Refusal(path));

        using (var sparse = File.OpenWrite(path))
        {
            sparse.SetLength(RecordingFiles.MaxBytes + 1);
        }

        Assert.Contains("larger than the 2 GB", Refusal(path));
    }

    [Theory]
    [MemberData(nameof(ExtensionsWithHeaders))]
    public void The_content_counts_for_more_than_the_name(string extension)
    {
        var path = SampleRecordings.Write(extension, _folder.Root);
        var whole = RecordingFiles.Read(path);
        whole = whole with
        {
            Streams = [.. whole.Streams.Select(stream => new RecordedStream(stream.Info, stream.Samples))],
        };
        var misnamed = Path.ChangeExtension(path, extension == ".snirf" ? ".nirs" : ".snirf");
        File.Move(path, misnamed);

        var recording = RecordingFiles.Read(misnamed);

        RecordingAssert.Identical(whole, recording);
        RecordingAssert.HasNotice(recording, $"does not end in {extension}");
    }

    [Theory]
    [MemberData(nameof(Extensions))]
    public void A_signal_that_is_cut_is_never_passed_off_as_whole(string extension)
    {
        var path = SampleRecordings.Write(extension, _folder.Root);
        var whole = RecordingFiles.Read(path);
        var values = whole.Main.Samples.Values;
        var signalPath = Path.ChangeExtension(
            path,
            extension switch
            {
                ".hdr" => ".wl2",
                ".vhdr" => ".eeg",
                _ => extension,
            }
        );
        var bytes = File.ReadAllBytes(signalPath);

        // A bare signal that is cut between two samples is a valid shorter one, and so is a table that is cut in a
        // row's last number.
        int[] lengths = [9, 101, (bytes.Length / 2) | 1, bytes.Length - 15, bytes.Length - 3];
        bool IsCutBeforeLastCell(int length) =>
            bytes.Skip(length - 1).TakeWhile(letter => letter != '\n').Skip(1).Contains((byte)',');
        foreach (var length in lengths.Where(length => extension != ".csv" || IsCutBeforeLastCell(length)))
        {
            File.WriteAllBytes(signalPath, bytes[..length]);
            if (ReadOrRefused(path) is { } part)
            {
                Assert.NotEmpty(part.Notices.Except(whole.Notices));
                Assert.Equal(values[..part.Main.Samples.Values.Length], part.Main.Samples.Values);
            }
        }
    }

    [Theory]
    [MemberData(nameof(ExtensionsWithHeaders))]
    public void A_header_that_claims_more_than_there_is_costs_little(string extension)
    {
        var whole = RecordingFiles.Read(
            SampleRecordings.Write(extension, Directory.CreateDirectory(_folder.PathOf("whole")).FullName)
        );
        var path = SampleRecordings.WriteWithFalseSize(extension, _folder.Root);
        var clock = Stopwatch.StartNew();
        var allocated = GC.GetAllocatedBytesForCurrentThread();

        var part = ReadOrRefused(path);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 32 << 20);
        Assert.InRange(clock.Elapsed.TotalSeconds, 0, 5);
        Assert.True(part is null || part.Notices.Except(whole.Notices).Any());
    }

    [Theory]
    [MemberData(nameof(Extensions))]
    public void Nothing_about_the_person_leaves_the_reader(string extension)
    {
        var recording = RecordingFiles.Read(SampleRecordings.Write(extension, _folder.Root));

        Assert.Null(recording.SubjectCode);
        var told = StoredJson.Write(
            new
            {
                Streams = recording.Streams.Select(stream => stream.Info),
                recording.Montage,
                recording.Markers,
                recording.Notices,
                recording.StartedUtc,
            }
        );
        Assert.DoesNotMatch($"{SampleRecordings.Person}|1951-|-1951|born", told);
        foreach (var format in RecordingFiles.WritableFor([.. recording.Streams.Select(stream => stream.Info)]))
        {
            RecordingFiles.Write(recording, _folder.PathOf("export" + format.Extension));
            Assert.DoesNotContain(
                SampleRecordings.Person,
                File.ReadAllText(_folder.PathOf("export" + format.Extension), Encoding.Latin1)
            );
        }
    }

    private Recording? ReadOrRefused(string path)
    {
        try
        {
            return RecordingFiles.Read(path);
        }
        catch (InputException)
        {
            Refusal(path);
            return null;
        }
    }

    private string Refusal(string path)
    {
        var refusal = Assert.Throws<InputException>(() => RecordingFiles.Read(path));
        Assert.IsType<InputException>(refusal.InnerException);
        Assert.Contains($"\"{Path.GetFileName(path)}\"", refusal.Message);
        Assert.DoesNotContain(Path.GetFileName(_folder.Root), refusal.Message);
        return refusal.Message;
    }
}
