using Bunit;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Features.Sessions;

namespace NirsLab.Tests.Unit.Components;

/// <summary>Checks that the pages say what a crashed session lacks.</summary>
public sealed class LossDisplayTests : ComponentTest
{
    [Fact]
    public async Task The_list_the_review_and_the_rigs_page_tell_of_a_crash_and_its_missing_signal()
    {
        var eeg = new StreamInfo("EEG", StreamKind.Eeg, 1, [new(new LabelKey("Cz"), Units.Microvolt)]);
        var session = new Session
        {
            StudyId = Lab.StudyId,
            SubjectId = Lab.SubjectId,
            RigId = Lab.RigId,
        };
        var header = new SessionHeader(DateTime.UtcNow, "test", [eeg], Montage.Empty);
        using (var writer = await Lab.Get<SessionStore>().CreateAsync(session, header))
        {
            writer.Append(
                new SessionBatch { Blocks = { (0, new SampleBlock([0, 1, 2], [4, 5, 6], channelCount: 1)) } }
            );
            writer.NoteRunningTime(93);
        }

        var list = Context.Render<SessionsPage>();
        Assert.Contains("1 min 30 s missing", list.WaitForElement("[data-testid=missing]").TextContent);

        var review = Context.Render<ReviewPage>(parameters => parameters.Add(page => page.Id, session.Id));
        Assert.Contains(
            "EEG lacks 1 min 30 s from 0:03",
            review.WaitForElement("[data-testid=missing-signal]").TextContent
        );

        var rig = Context.Render<LivePage>(parameters => parameters.Add(page => page.RigId, Lab.RigId));
        Assert.Equal($"/sessions/{session.Id}", rig.WaitForElement("[data-testid=interrupted] a").GetAttribute("href"));
    }
}
