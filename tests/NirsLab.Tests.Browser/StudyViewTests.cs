using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using NirsLab.Protocols.Design;
using NirsLab.Storage;
using NirsLab.Storage.Sessions;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

public sealed class StudyViewTests
{
    [Fact]
    public async Task A_supervisor_compares_conditions_and_arms_and_the_link_keeps_the_choices()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        await lab.AddSessionAsync(lab.SubjectId, 9, session => session.ProtocolName = "rest & tap", trials: 1);
        for (var seed = 1; seed <= 3; seed++)
        {
            var subject = await lab.AddSubjectAsync($"G-{seed}");
            await lab.AddSessionAsync(subject, seed, session => session.Accuracy = 0.6, trials: 4);
            await lab.AddSessionAsync(subject, 10 + seed, session => session.Accuracy = 0.6 + (0.1 * seed), trials: 4);
        }

        var page = await chromium.SignInAsync(lab, "supervisor", "/studies");
        await page.Link("Study").ClickAsync();
        await Expect(page.Link("1 session"))
            .ToHaveAttributeAsync("href", $"/sessions?subject={lab.SubjectId}&protocol=rest%20%26%20tap");
        await page.GetByTestId("learning")
            .ShowsAsync("20 percentage points (95% interval -4.84 to 44.8), n = 3 subjects. Paired t(2) = 3.46");
        await page.GetByTestId("conditions").ShowsAsync($"{SimulatedStudy.Moving} − {SimulatedStudy.Still}");
        await Expect(page.GetByLabel("Conditions compared").Locator(".xtick"))
            .ToHaveTextAsync([SimulatedStudy.Moving, SimulatedStudy.Still]);

        await page.ChooseAsync("Protocol", "rest & tap");
        await page.ShowsAsync("A group map needs at least 2 subjects");
        await page.ChooseAsync("Protocol", "No protocol");
        await page.GetByTestId("grand-average").ShowsAsync("n = 3 subjects");
        await page.ChooseAsync("Condition", SimulatedStudy.Still);
        await page.GetByTestId("conditions").ShowsAsync($"{SimulatedStudy.Still} − {SimulatedStudy.Moving}");
        await page.ChooseAsync("Pair", "S2_");
        await page.ShowsAsync("not corrected for the choice of pair");
        var verdict = await page.GetByTestId("conditions").InnerTextAsync();
        await page.ReloadAsync();
        await page.GetByTestId("conditions").ShowsAsync(verdict);

        var table = await page.Button("Download CSV").DownloadTextAsync();
        Assert.Equal(6, table.Split('\n').Count(line => line.Contains(",live_accuracy,", StringComparison.Ordinal)));

        await Expect(page.GetByTestId("arms-compared")).ToHaveCountAsync(0);
        await lab.AddSessionAsync(await lab.AddSubjectAsync("G-4"), 4, trials: 4);
        await lab.AddSessionAsync(await lab.AddSubjectAsync("G-5"), 5, trials: 4);
        await GiveArmsAsync(lab, sham: ["G-2", "G-4"]);
        await page.ReloadAsync();
        await page.GetByTestId("arms-compared").ShowsAsync("in the real arm (n = 3)");
        await page.GetByTestId("arms-compared").ShowsAsync("in the sham arm (n = 2)");
    }

    /// <summary>Rewrites every session as one that gave feedback, which was sham for the named subjects.</summary>
    private static async Task GiveArmsAsync(TestLab lab, string[] sham)
    {
        var store = lab.Get<SessionStore>();
        var design = new FeedbackDesign(FeedbackDisplay.Thermometer) { Sham = ShamKind.Replay };
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        foreach (var session in await catalog.Sessions.Include(row => row.Subject).ToListAsync())
        {
            var feedback = new FeedbackSetup(design, IsSham: sham.Contains(session.Subject!.Code));
            var header = store.TryReadHeader(session)! with { Feedback = feedback };
            using var file = SessionFile.Connect(store.FilePath(session.Id), SqliteOpenMode.ReadWrite);
            file.Execute("UPDATE session SET header = $1", StoredJson.Write(header));
            session.HasFeedback = true;
        }

        await catalog.SaveChangesAsync();
    }
}
