using NirsLab.Devices.Simulator;
using NirsLab.Lab.Live;
using NirsLab.Lab.Review;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks what a user's role and membership of a study allow.</summary>
public sealed class MembershipTests
{
    [Fact]
    public async Task A_non_member_sees_and_changes_nothing_of_a_study()
    {
        await using var lab = await TestLab.StartAsync();
        var liveService = lab.Get<LiveService>();
        var sessions = lab.Get<SessionService>();
        var outsider = lab.Outsider;
        await Wait.RefusedAsync("not a member", () => liveService.RecordAsync(outsider, lab.Setup));
        var live = await liveService.RecordAsync(lab.Operator, lab.Setup);

        Assert.Empty(await lab.Get<StudyService>().ListAsync(outsider));
        Assert.Empty(await lab.Get<SubjectService>().ListAsync(outsider));
        Assert.Empty(await sessions.ListAsync(outsider));
        Assert.Null(await liveService.VisibleSessionAsync(outsider, lab.RigId));
        await Wait.RefusedAsync("not a member", () =>
            lab.Get<StudyService>().SaveAsync(outsider, lab.StudyId, "Mine", "", [outsider.Id])
        );
        await Wait.RefusedAsync("not a member", () =>
            lab.Get<SubjectService>().SaveAsync(outsider, new Subject { StudyId = lab.StudyId, Code = "X" })
        );
        await Wait.RefusedAsync("not a member", () =>
            lab.Get<SubjectService>().SaveAsync(outsider, new Subject { Id = lab.SubjectId, Code = "X" })
        );
        await Wait.RefusedAsync("not a member", () => lab.Get<ReviewService>().OpenAsync(outsider, live.SessionId!));
        await Wait.RefusedAsync("not a member", () => sessions.EditAsync(outsider, live.SessionId!, null, "x"));
        await Wait.RefusedAsync("not a member", () => liveService.ControlAsync(outsider, live, live.StopAsync));
        await Wait.RefusedAsync("Another study", () => lab.Get<ScreenPairing>().OfferCodeAsync(outsider, lab.RigId));
        await liveService.EndPreviewAsync(outsider, lab.RigId);
        Assert.False(live.HasEnded);
    }

    [Fact]
    public async Task A_supervisor_watches_but_changes_nothing()
    {
        await using var lab = await TestLab.StartAsync();
        var liveService = lab.Get<LiveService>();
        var supervisor = lab.Supervisor;
        var live = await liveService.RecordAsync(lab.Operator, lab.Setup);

        Assert.Same(live, await liveService.VisibleSessionAsync(supervisor, lab.RigId));
        Func<Task>[] changes =
        [
            () => liveService.PreviewAsync(supervisor, lab.Setup),
            () => liveService.ControlAsync(supervisor, live, person => Task.Run(() => live.TakeOver(person))),
            () => lab.Get<ScreenPairing>().OfferCodeAsync(supervisor, lab.RigId),
            () => lab.Get<RigService>().SaveAsync(supervisor, 0, "New", "", []),
            () => lab.Get<StudyService>().SaveAsync(supervisor, lab.StudyId, "New", "", [supervisor.Id]),
            () => lab.Get<SubjectService>().SaveAsync(supervisor, new Subject { StudyId = lab.StudyId, Code = "X" }),
            () => lab.Get<SessionService>().EditAsync(supervisor, live.SessionId!, null, "x"),
        ];
        foreach (var change in changes)
        {
            await Wait.RefusedAsync("needs an operator", change);
        }
    }

    [Fact]
    public async Task An_administrator_files_a_command_line_session_in_a_study_that_they_have_joined()
    {
        await using var lab = await TestLab.StartAsync();
        var sessions = lab.Get<SessionService>();
        var recorded = await Cli.SucceedAsync(
            "record",
            "--source",
            "simulator",
            "--seconds",
            "1",
            "--speed",
            "100",
            "--data",
            lab.Get<LabFolder>().Root
        );
        var id = recorded.Output.Trim();
        Assert.Empty(await sessions.ListAsync(lab.Operator));
        await Wait.RefusedAsync("not a member", () => sessions.EditAsync(lab.Administrator, id, lab.SubjectId, ""));

        await lab.Get<StudyService>()
            .SaveAsync(lab.Administrator, lab.StudyId, "Study", "", [lab.Operator.Id, lab.Administrator.Id]);
        await sessions.EditAsync(lab.Administrator, id, lab.SubjectId, "100% fine");

        var found = await sessions.ListAsync(lab.Operator, new("p-01 COMPLETED 100%"));
        Assert.Equal("P-01", Assert.Single(found).Subject!.Code);
        Assert.Empty(await sessions.ListAsync(lab.Operator, new("1%fine")));
        Assert.Empty(await sessions.ListAsync(lab.Supervisor));
    }

    [Fact]
    public async Task A_bad_field_is_named_and_nothing_is_saved()
    {
        await using var lab = await TestLab.StartAsync();
        var subjects = lab.Get<SubjectService>();
        var rigs = lab.Get<RigService>();

        await Wait.RefusedAsync("already has a subject", () =>
            subjects.SaveAsync(lab.Operator, new Subject { StudyId = lab.StudyId, Code = " p-01 " })
        );
        await Wait.RefusedAsync("pseudonym", () =>
            subjects.SaveAsync(lab.Operator, new Subject { StudyId = lab.StudyId, Code = "../x y" })
        );
        await Wait.RefusedAsync("birth year", () => subjects.SaveAsync(
                lab.Operator,
                new Subject
                {
                    StudyId = lab.StudyId,
                    Code = "P-02",
                    BirthYear = 98,
                }
            ));
        await Wait.RefusedAsync("before the birth year", () => subjects.SaveAsync(
                lab.Operator,
                new Subject
                {
                    StudyId = lab.StudyId,
                    Code = "P-02",
                    BirthYear = 1995,
                    ConsentDate = new(1990, 1, 1),
                }
            ));
        await Wait.RefusedAsync("already a rig", () => rigs.SaveAsync(lab.Operator, 0, "rig", "", []));
        await Wait.RefusedAsync("name is empty", () => rigs.SaveAsync(lab.Operator, 0, " ", "", []));
        await Wait.RefusedAsync("Hz", () => rigs.SaveAsync(lab.Operator, 0, "Fast", "", [new SimulatorSettings(5000)]));
        await Wait.RefusedAsync("Keep yourself", () =>
            lab.Get<StudyService>().SaveAsync(lab.Operator, lab.StudyId, "Study", "", [])
        );

        Assert.Single(await subjects.ListAsync(lab.Operator));
        Assert.Single(await rigs.ListAsync());
    }
}
