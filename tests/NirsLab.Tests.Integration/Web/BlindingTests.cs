using System.Net;
using NirsLab.Acquisition;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Live;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Review;
using NirsLab.Lab.Studies;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks how subjects are allocated to arms, and that a blinded study hides them.</summary>
public sealed class BlindingTests
{
    private static readonly FeedbackDesign Sham = new(FeedbackDisplay.Circles) { Sham = ShamKind.Replay };

    [Fact]
    public async Task Arms_are_drawn_in_balanced_blocks_and_kept()
    {
        await using var lab = await TestLab.StartAsync();
        var arms = new List<bool>();
        foreach (var number in Enumerable.Range(0, 48))
        {
            var subject = new Subject { StudyId = lab.StudyId, Code = $"S{number}" };
            subject.Id = await lab.Get<SubjectService>().SaveAsync(lab.Operator, subject);
            var drawn = await lab.DrawArmAsync(Sham, subject, hasDecoder: false);
            var again = await lab.DrawArmAsync(Sham, subject, hasDecoder: false);
            arms.Add(drawn.Setup.IsSham);
            Assert.Equal(drawn.Setup.IsSham, again.Setup.IsSham);
        }

        Assert.All(arms.Chunk(4), block => Assert.Equal(2, block.Count(isSham => isSham)));
        Assert.True(arms.Chunk(4).DistinctBy(block => string.Concat(block)).Count() > 1);
    }

    [Fact]
    public async Task A_blinded_sham_session_shows_nothing_of_its_arm_until_a_supervisor_unblinds()
    {
        await using var lab = await TestLab.StartAsync();
        var arms = lab.Get<ArmService>();
        var studies = lab.Get<StudyService>();
        Task BlindAsync(bool isBlinded) =>
            studies.SaveAsync(lab.Operator, lab.StudyId, "Study", "", [lab.Operator.Id, lab.Supervisor.Id], isBlinded);
        await BlindAsync(true);
        await Wait.RefusedAsync("there is none yet", () => RecordAsync(lab, "Too soon", Sham));
        var pilot = await RecordAsync(lab, "Pilot", Sham with { Sham = ShamKind.None });
        await using (var catalog = lab.Get<LabFolder>().OpenCatalog())
        {
            catalog.Allocations.Add(new Allocation { SubjectId = lab.SubjectId, IsSham = true });
            await catalog.SaveChangesAsync();
        }

        var live = await RecordAsync(lab, "Trial", Sham);
        async Task<SessionFeedback> FeedbackAsync()
        {
            var review = await lab.Get<ReviewService>().OpenAsync(lab.Supervisor, live.SessionId!);
            return review.Read(reader => SessionFeedback.Of(review.Session, reader)!);
        }

        using var client = lab.Client(await lab.SignInAsync(lab.Operator));

        Assert.NotNull(pilot.Awareness());
        Assert.Null(live.Awareness());
        var blinded = await FeedbackAsync();
        Assert.Null(blinded.Disclosed);
        var refused = await client.GetAsync($"/api/v1/sessions/{live.SessionId}/feedback");
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        foreach (var route in new[] { "", "/events", "/report", "/export?format=snirf" })
        {
            Assert.DoesNotContain(
                "sham",
                await client.GetStringAsync($"/api/v1/sessions/{live.SessionId}{route}"),
                StringComparison.OrdinalIgnoreCase
            );
        }

        await Wait.RefusedAsync("is blinded", () => arms.ArmsAsync(lab.Supervisor, lab.StudyId));
        var blindedResults = await lab.Get<StudyResultsService>().GetAsync(lab.Supervisor, lab.StudyId);
        Assert.Empty(blindedResults.ShamBySession);
        await Wait.RefusedAsync("Only a supervisor", () => BlindAsync(false));
        await Wait.RefusedAsync("Only a supervisor", () => arms.UnblindAsync(lab.Operator, lab.StudyId, "Curious"));
        await arms.UnblindAsync(lab.Supervisor, lab.StudyId, "Data lock");

        var study = Assert.Single(await studies.JoinedAsync(lab.Operator));
        var unblinded = await FeedbackAsync();
        var (use, samples) = unblinded.Disclosed!;
        Assert.Equal(
            ("supervisor", "Data lock", true, pilot.SessionId),
            (study.UnblindedBy, study.UnblindingReason, use.IsSham, use.YokedSessionId)
        );
        Assert.Contains(samples, sample => sample.Shown?[0] != sample.True?[0]);
        Assert.Matches(
            @"time,level,shown,true,arm\r?\n0,Circles,0,0,sham",
            await client.GetStringAsync($"/api/v1/sessions/{live.SessionId}/feedback")
        );
        var unblindedResults = await lab.Get<StudyResultsService>().GetAsync(lab.Supervisor, lab.StudyId);
        Assert.True(unblindedResults.ShamBySession[live.SessionId!]);
        await Wait.RefusedAsync("cannot be blinded again", () => BlindAsync(true));
    }

    private static async Task<LiveSession> RecordAsync(TestLab lab, string name, FeedbackDesign feedback)
    {
        var design = BuiltInProtocols.Named("demo") with
        {
            Name = name,
            Feedback = feedback with { FullScaleMicromolar = 0.05 },
        };
        var protocol = await lab.Get<ProtocolService>().CreateAsync(lab.Operator, lab.StudyId, design, []);
        var live = await lab.Get<LiveService>()
            .RecordAsync(lab.Operator, lab.Setup with { ProtocolId = protocol.Id, Speed = 200, Seed = protocol.Id });
        await live.Completion.WaitAsync(Wait.Limit);
        return live;
    }
}
