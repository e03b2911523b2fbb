using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Recordings;

namespace NirsLab.Tests.Web;

public sealed class UploadTests
{
    [Fact]
    public async Task A_file_that_is_no_recording_gets_a_message_and_leaves_nothing_behind()
    {
        await using var lab = await TestLab.StartAsync();
        var whole = await File.ReadAllBytesAsync(await SimulatedFile.WriteAsync(lab.Temp.PathOf("a.snirf"), 5));

        await Wait.RefusedAsync("\"minutes.snirf\". It is not a SNIRF file", () => UploadAsync(lab, "minutes.snirf", "Minutes of the meeting"u8.ToArray()));
        await Wait.RefusedAsync("\"half.snirf\"", () => UploadAsync(lab, "half.snirf", whole[..(whole.Length / 2)]));

        Assert.Empty(await lab.Get<RecordingService>().ListAsync(lab.Operator));
        Assert.All(["uploads", "scratch"], name => Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(lab.Get<LabFolder>().Root, name))));
    }

    [Fact]
    public async Task A_file_with_no_positions_replays_only_once_its_distance_is_given()
    {
        await using var lab = await TestLab.StartAsync();
        var path = await SimulatedFile.WriteAsync(lab.Temp.PathOf("a.snirf"), 5, recording => recording with { Montage = Montage.Empty });
        var upload = await UploadAsync(lab, "../../<b>odd name.snirf", await File.ReadAllBytesAsync(path));
        var setup = lab.Setup with { ReplayId = upload.Id };
        await Wait.RefusedAsync("distance", () => lab.Get<LiveService>().PreviewAsync(lab.Operator, setup));

        await lab.Get<RecordingService>().SetDistanceAsync(lab.Operator, upload.Id, 30);
        var run = await lab.Get<LiveService>().PreviewAsync(lab.Operator, setup);

        Assert.NotNull(run.Feed.Hemoglobin);
        Assert.Matches("^[0-9a-f]{32}.snirf$", upload.StoredName);
        Assert.Empty(await lab.Get<RecordingService>().ListAsync(lab.Outsider));
    }

    private static Task<Upload> UploadAsync(TestLab lab, string name, byte[] content) =>
        lab.Get<RecordingService>().AddAsync(lab.Operator, lab.StudyId, name, target => target.WriteAsync(content).AsTask(), CancellationToken.None);
}
