using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Live;
using NirsLab.Lab.Review;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks consent, and the erasure of a subject's data on withdrawal.</summary>
public sealed class WithdrawalTests
{
    [Fact]
    public async Task No_session_is_recorded_imported_or_filed_before_consent_and_consent_cannot_then_be_cleared()
    {
        await using var lab = await TestLab.StartAsync();
        var subjects = lab.Get<SubjectService>();
        var sessionId = await lab.RecordAsync();
        var id = await subjects.SaveAsync(lab.Operator, new Subject { StudyId = lab.StudyId, Code = "P-02" });

        await Wait.RefusedAsync("No consent is recorded for P-02", () =>
            lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup with { SubjectId = id })
        );
        await Wait.RefusedAsync("No consent", () => lab.AddSessionAsync(id, seed: 1, trials: 0));
        await Wait.RefusedAsync("No consent", () =>
            lab.Get<SessionService>().EditAsync(lab.Operator, sessionId, id, "")
        );
        await Wait.RefusedAsync("use Withdraw", () =>
            subjects.SaveAsync(lab.Operator, new Subject { Id = lab.SubjectId, Code = "P-01" })
        );

        var sessions = await lab.Get<SessionService>().ListAsync(lab.Operator);
        Assert.Equal("P-01", Assert.Single(sessions).Subject!.Code);
    }

    [Fact]
    public async Task Withdrawal_erases_what_it_listed_from_the_disk_and_nothing_of_anyone_else()
    {
        await using var lab = await TestLab.StartAsync();
        var withdrawals = lab.Get<WithdrawalService>();
        var liveService = lab.Get<LiveService>();
        var root = lab.Get<LabFolder>().Root;
        var other = await lab.AddSubjectAsync("P-02");
        var sessionId = await lab.RecordAsync();
        var kept = await lab.AddSessionAsync(other, seed: 2, trials: 0);
        var (decoder, validation) = await SimulatedStudy.TrainHybridAsync();
        await lab.AddDecoderAsync("Both", decoder, validation, sessionId, kept);
        await lab.AddDecoderAsync("Other's", decoder, validation, kept);
        await lab.Get<ReviewService>()
            .AnnotateAsync(lab.Supervisor, sessionId, new Annotation { Text = "had a migraine" });
        await lab.Get<SessionService>().EditAsync(lab.Operator, sessionId, null, "takes propranolol");
        var replay = await liveService.RecordAsync(
            lab.Operator,
            lab.Setup with
            {
                SubjectId = other,
                ReplayId = sessionId,
                Speed = 100,
            }
        );
        await replay.Completion.WaitAsync(Wait.Limit);
        Assert.True(FolderSearch.Holds(root, "migraine") && FolderSearch.Holds(root, "propranolol"));

        var erasure = await withdrawals.ListAsync(lab.Operator, lab.SubjectId);
        Assert.Null(await withdrawals.WithdrawAsync(lab.Operator, erasure, " p-01 "));

        Assert.Equal([sessionId, replay.SessionId], erasure.Sessions.Select(session => session.Id));
        Assert.Equal(("Both", 1), (Assert.Single(erasure.Decoders).Name, erasure.Notes));
        var sessions = await lab.Get<SessionService>().ListAsync(lab.Operator);
        Assert.Equal(kept, Assert.Single(sessions).Id);
        var files = Directory.GetFiles(Path.Combine(root, "sessions"));
        Assert.Equal($"{kept}.db", Path.GetFileName(Assert.Single(files)));
        var decoders = await lab.Get<DecoderService>().ListAsync(lab.Operator);
        Assert.Equal("Other's", Assert.Single(decoders).Name);
        Assert.False(FolderSearch.Holds(root, "migraine") || FolderSearch.Holds(root, "propranolol"));
        Assert.Null(lab.Get<AcquisitionService>().SessionOn(lab.RigId));
        var subjects = await lab.Get<SubjectService>().ListAsync(lab.Operator);
        Assert.Equal("P-02", Assert.Single(subjects).Code);
        await Wait.RefusedAsync("already has a subject P-01, who withdrew", () => lab.AddSubjectAsync("P-01"));
        await Wait.RefusedAsync("has withdrawn", () =>
            lab.Get<AcquisitionService>()
                .RecordAsync(
                    new LiveSessionPlan([new SimulatorSettings()], lab.Operator.AsLiveSessionOperator())
                    {
                        SubjectId = lab.SubjectId,
                    }
                )
        );
    }

    [Fact]
    public async Task Nothing_is_erased_without_the_right_the_code_an_idle_rig_and_a_current_list()
    {
        await using var lab = await TestLab.StartAsync();
        var withdrawals = lab.Get<WithdrawalService>();
        await lab.RecordAsync();
        var listed = await withdrawals.ListAsync(lab.Operator, lab.SubjectId);

        await Wait.RefusedAsync("needs an operator", () => withdrawals.WithdrawAsync(lab.Supervisor, listed, "P-01"));
        await Wait.RefusedAsync("not a member", () => withdrawals.WithdrawAsync(lab.Administrator, listed, "P-01"));
        await Wait.RefusedAsync("Type P-01", () => withdrawals.WithdrawAsync(lab.Operator, listed, "P-1"));
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup);
        await Wait.RefusedAsync("End that first", () => withdrawals.WithdrawAsync(lab.Operator, listed, "P-01"));
        await live.StopAsync(lab.Operator.AsLiveSessionOperator());
        await Wait.RefusedAsync("have changed", () => withdrawals.WithdrawAsync(lab.Operator, listed, "P-01"));

        var sessions = await lab.Get<SessionService>().ListAsync(lab.Operator);
        Assert.Equal(2, sessions.Count(session => lab.Get<SessionStore>().TryReadHeader(session) is not null));
    }

    [Fact]
    public async Task An_erased_session_leaves_the_backups_in_turn_and_does_not_come_back_with_its_file()
    {
        await using var lab = await TestLab.StartAsync();
        var id = await lab.RecordAsync();
        var backupFolder = Directory.CreateDirectory(lab.Temp.PathOf("shelf")).FullName;
        var file = Path.Combine(lab.Get<LabFolder>().Root, "sessions", $"{id}.db");
        await lab.Get<LabSettingsService>()
            .SaveAsync(lab.Administrator, new LabSettings { BackupFolder = backupFolder, BackupsKept = 1 });
        await lab.Get<BackupService>().BackUpAsync(lab.Administrator);
        var content = await File.ReadAllBytesAsync(file);

        var erasure = await lab.Get<WithdrawalService>().ListAsync(lab.Operator, lab.SubjectId);
        await lab.Get<WithdrawalService>().WithdrawAsync(lab.Operator, erasure, "P-01");
        await lab.Get<BackupService>().BackUpAsync(lab.Administrator);
        await File.WriteAllBytesAsync(file, content);
        await lab.RestartAsync();

        Assert.Empty(Directory.GetFiles(backupFolder, $"{id}*", SearchOption.AllDirectories));
        Assert.False(File.Exists(file));
        Assert.Empty(await lab.Get<SessionService>().ListAsync(lab.Administrator));
    }
}
