using NirsLab.Lab.Access;
using NirsLab.Lab.Accounts;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Live;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Review;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks what the audit log records, and who may read it.</summary>
public sealed class AuditTests
{
    [Fact]
    public async Task The_log_says_who_started_changed_exported_unblinded_and_deleted_what_and_omits_what_was_refused()
    {
        await using var lab = await TestLab.StartAsync();
        var earlierRows = await lab.Get<AuditService>().ListAsync(lab.Supervisor);

        using var supervisor = lab.Client(await lab.SignInAsync(lab.Supervisor));
        var protocol = await lab.Get<ProtocolService>().GetAsync(lab.Operator, await lab.ProtocolIdAsync("demo"));

        await lab.Get<StudyService>()
            .SaveAsync(lab.Operator, lab.StudyId, "Study", "", [lab.Operator.Id, lab.Supervisor.Id], isBlinded: true);
        await lab.Get<SubjectService>()
            .SaveAsync(
                lab.Operator,
                new Subject
                {
                    Id = lab.SubjectId,
                    Code = "P-01",
                    BirthYear = 1971,
                    ConsentDate = new DateOnly(2020, 1, 1),
                }
            );
        await Wait.RefusedAsync("already has", () => lab.AddSubjectAsync("P-01"));
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup with { Speed = 20 });
        await Wait.UntilAsync(() => live.Status().Seconds > 3);
        await lab.Get<LiveService>().EndAsync(lab.Operator, live, aborts: true);
        await lab.Get<ReviewService>()
            .AnnotateAsync(
                lab.Supervisor,
                live.SessionId!,
                new Annotation
                {
                    Kind = AnnotationKind.BadSpan,
                    OnsetSeconds = 0,
                    DurationSeconds = 1,
                }
            );
        await supervisor.GetByteArrayAsync($"/api/v1/sessions/{live.SessionId}/export?format=csv");
        await Cli.SucceedAsync(
            "export",
            live.SessionId!,
            lab.Temp.PathOf("a.csv"),
            "--data",
            lab.Get<LabFolder>().Root
        );
        await lab.Get<ArmService>().UnblindAsync(lab.Supervisor, lab.StudyId, "Last visit");
        await lab.Get<ProtocolService>().DeleteAsync(lab.Operator, protocol.Id, protocol.Revision);
        var erasure = await lab.Get<WithdrawalService>().ListAsync(lab.Operator, lab.SubjectId);
        await lab.Get<WithdrawalService>().WithdrawAsync(lab.Operator, erasure, "P-01");

        var session = $"Session {live.SessionId} of P-01";
        var rows = await lab.Get<AuditService>().ListAsync(lab.Supervisor);
        Assert.Equal(
            [
                "operator Changed: Study Study, blinded; members: operator, supervisor",
                "operator Changed: Subject P-01: birth year",
                $"operator Started: {session}",
                $"operator Stopped: {session}, as aborted",
                $"supervisor Changed: {session}: bad span added",
                $"supervisor Exported: {session}, as csv",
                $"{Environment.UserName} (command line) Exported: {session}, to {lab.Temp.PathOf("a.csv")}",
                "supervisor Unblinded: Study Study: Last visit",
                "operator Deleted: Protocol demo, version 1",
                $"operator Deleted: Subject P-01 withdrew, with 1 session and 0 decoders; session {live.SessionId}",
            ],
            rows.SkipLast(earlierRows.Count).Reverse().Select(row => $"{row.Who} {row.Action}: {row.What}")
        );
    }

    [Fact]
    public async Task Each_reads_and_searches_their_own_part_and_a_name_stays_text_in_the_table()
    {
        await using var lab = await TestLab.StartAsync();
        await lab.Get<AccountService>().SetRoleAsync(lab.Administrator, lab.Outsider.Id, Role.Supervisor);
        await lab.Get<StudyService>().SaveAsync(lab.Operator, 0, "=1+1", "", [lab.Operator.Id]);
        async Task<int> CountAsync(Caller reader, string words, AuditAction? action = null) =>
            (await lab.Get<AuditService>().ListAsync(reader, words, action)).Count;

        Assert.Equal(1, await CountAsync(lab.Supervisor, "P-01"));
        Assert.Equal(0, await CountAsync(lab.Administrator, "P-01"));
        Assert.Equal(0, await CountAsync(lab.Outsider, ""));
        Assert.Equal(1, await CountAsync(lab.Administrator, "outsider Supervisor", AuditAction.Changed));
        Assert.Equal(0, await CountAsync(lab.Operator, "outsider"));
        Assert.Equal(0, await CountAsync(lab.Operator, "%"));
        var table = await lab.Get<AuditService>().ExportAsync(lab.Operator);
        Assert.Contains("'=1+1", System.Text.Encoding.UTF8.GetString(table));
    }
}
