using System.IO.Compression;
using System.Text.Json.Nodes;
using NirsLab.Formats;
using NirsLab.Formats.Bids;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests the export of a study as a BIDS dataset.</summary>
public sealed class BidsTests : IDisposable
{
    private const string Nirs = "sub-P01/ses-01/nirs/sub-P01_ses-01";
    private const string Eeg = "sub-P01/ses-01/eeg/sub-P01_ses-01";

    private readonly TempFolder _folder = new();
    private readonly TempFolder _scratch = new();

    public void Dispose()
    {
        _folder.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void A_hybrid_run_has_both_modalities_on_one_clock()
    {
        var optical = SampleSnirf.Clean();
        var hybrid = optical with
        {
            Streams = [optical.Main, EdfWriterTests.Stream(StreamKind.Eeg, 100, 200, start: 0.25)],
            Montage = optical.Montage with { Electrodes = [new Electrode("C3", new Point3(-60, 0, 70))] },
            Markers = [new Marker(0.5, 1, "=left\thand")],
        };

        Export(Subject("P01", ("2-back", hybrid)));

        Assert.Equal("0.5\t1\t'=left hand\t1", Lines($"{Nirs}_task-2back_events.tsv")[1]);
        Assert.Equal("0.25\t1\t'=left hand\t1", Lines($"{Eeg}_task-2back_events.tsv")[1]);
        Assert.Equal(
            [
                "nirs/sub-P01_ses-01_task-2back_nirs.snirf\t2024-03-09T09:30:00.000000Z",
                "eeg/sub-P01_ses-01_task-2back_eeg.edf\t2024-03-09T09:30:00.250000Z",
            ],
            Lines("sub-P01/ses-01/sub-P01_ses-01_scans.tsv")[1..]
        );
        RecordingAssert.Identical(
            optical.Main.Samples,
            RecordingFiles.Read(_folder.PathOf($"{Nirs}_task-2back_nirs.snirf")).Main.Samples
        );
        Assert.Equal(
            0.25,
            Assert.Single(RecordingFiles.Read(_folder.PathOf($"{Eeg}_task-2back_eeg.edf")).Markers).OnsetSeconds
        );
        Assert.Equal(
            "S1_D1 760\tNIRSCWAMPLITUDE\tS1\tD1\t760\tarbitrary\t10\tfalse",
            Lines($"{Nirs}_task-2back_channels.tsv")[1]
        );
        Assert.Equal("D3\tdetector\t-30\t0\t10", Lines($"{Nirs}_optodes.tsv")[^1]);
        Assert.Equal(["C3\t-60\t0\t70", "Status\tn/a\tn/a\tn/a"], Lines($"{Eeg}_electrodes.tsv")[1..]);
        var sidecar = Json($"{Nirs}_task-2back_nirs.json");
        Assert.Equal(
            ("2-back", 12, 2, 3),
            (
                (string)sidecar["TaskName"]!,
                (int)sidecar["NIRSChannelCount"]!,
                (int)sidecar["NIRSSourceOptodeCount"]!,
                (int)sidecar["NIRSDetectorOptodeCount"]!
            )
        );
        Assert.Null(sidecar["ShortChannelCount"]);
        Assert.Contains("Simulated subject", (string)sidecar["TaskDescription"]!);
        Assert.Matches(
            "Simulated subject.*0.25 s after",
            (string)Json($"{Eeg}_task-2back_eeg.json")["TaskDescription"]!
        );
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    [Theory]
    [InlineData(StreamKind.OpticalDensity, "S1_D12 760\tNIRSCWOPTICALDENSITY\tS1\tD12\t760\tunitless\t5\tn/a")]
    [InlineData(StreamKind.Hemoglobin, "S1_D12 hbo\tNIRSCWHBO\tS1\tD12\tn/a\tumol/L\t5\tn/a")]
    public void A_processed_run_with_no_positions_or_markers_invents_none(StreamKind kind, string channel)
    {
        var notices = Export(Subject("P01", ("仰卧", Bare(kind))));

        Assert.Equal(channel, Lines($"{Nirs}_task-task_channels.tsv")[1]);
        Assert.Equal("S1\tsource\tn/a\tn/a\tn/a", Lines($"{Nirs}_optodes.tsv")[1]);
        Assert.Empty(Directory.GetFiles(_folder.Root, "*events*", SearchOption.AllDirectories));
        Assert.Contains(notices, notice => notice.Contains("no positions"));
    }

    [Fact]
    public void Codes_and_tasks_that_would_collide_get_labels_of_their_own()
    {
        var eeg = Bare(StreamKind.Eeg);

        Export(
            Subject("P-01", ("n-back", eeg), ("n back", eeg)),
            Subject("P01", ("rest", eeg)) with
            {
                Age = 95,
            },
            Subject("../p01", ("rest", eeg))
        );

        Assert.Equal(
            ["sub-P01x2\tP-01\t30\tfemale\tn/a", "sub-P01\tP01\t89\tfemale\tn/a", "sub-p01x3\t../p01\t30\tfemale\tn/a"],
            Lines("participants.tsv")[1..]
        );
        Assert.Equal(
            "n back",
            (string)Json("sub-P01x2/ses-02/eeg/sub-P01x2_ses-02_task-nbackx2_eeg.json")["TaskName"]!
        );
    }

    [Fact]
    public void A_run_that_cannot_be_read_is_skipped_and_a_study_of_none_is_refused()
    {
        var broken = new BidsSubject(
            "P02",
            null,
            null,
            null,
            [new BidsRun("rest", "Replay", () => throw new InputException("It is damaged."))]
        );

        var notices = Export(Subject("P01", ("aux", Bare(StreamKind.Aux)), ("rest", Bare(StreamKind.Eeg))), broken);

        Assert.Contains("Run 1 of P02 (rest) was skipped. It is damaged.", notices);
        Assert.Equal(2, Lines("participants.tsv").Length);
        Assert.True(File.Exists(_folder.PathOf($"{Eeg}_task-rest_eeg.edf")));
        Assert.Contains("no recording to export", Assert.Throws<InputException>(() => Export(broken)).Message);
    }

    [Fact]
    public void A_cancelled_export_leaves_no_archive_that_looks_whole()
    {
        using var cancellation = new CancellationTokenSource();
        using var zip = new MemoryStream();
        var first = Subject("P01", ("rest", Bare(StreamKind.Eeg)));
        var second = new BidsRun("rest", "Replay", () =>
        {
            cancellation.Cancel();
            return Bare(StreamKind.Eeg);
        });

        Assert.Throws<OperationCanceledException>(() =>
            BidsDataset.WriteZip(
                new BidsStudy("Study", "", "1", [first with { Runs = [first.Runs[0], second] }]),
                zip,
                _scratch.Root,
                cancellation.Token
            )
        );

        Assert.Throws<InvalidDataException>(() => new ZipArchive(zip));
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    private static Recording Bare(StreamKind kind) => new([EdfWriterTests.Stream(kind, 5, 20)], Montage.Empty, []);

    private static BidsSubject Subject(string code, params (string Task, Recording Recording)[] runs) =>
        new(
            code,
            30,
            "female",
            null,
            [.. runs.Select(run => new BidsRun(run.Task, "Simulated subject", () => run.Recording))]
        );

    /// <summary>Exports through a gzip stream, which like a web response cannot seek, and unpacks the result.</summary>
    private IReadOnlyList<string> Export(params BidsSubject[] subjects)
    {
        using var packed = new MemoryStream();
        IReadOnlyList<string> notices;
        using (var unseekable = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            notices = BidsDataset.WriteZip(
                new BidsStudy("Study", "About it.", "1.2.3", subjects),
                unseekable,
                _scratch.Root,
                CancellationToken.None
            );
        }

        packed.Position = 0;
        using var zip = new GZipStream(packed, CompressionMode.Decompress);
        ZipFile.ExtractToDirectory(zip, _folder.Root);
        return notices;
    }

    private string[] Lines(string path) => File.ReadAllLines(_folder.PathOf(path));

    private JsonNode Json(string path) => JsonNode.Parse(File.ReadAllText(_folder.PathOf(path)))!;
}
