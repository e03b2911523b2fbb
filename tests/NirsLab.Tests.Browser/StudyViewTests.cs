using NirsLab.Storage;
using NirsLab.Storage.Catalog;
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
        await AllocateAsync(lab, sham: ["G-2", "G-4"]);
        await page.ReloadAsync();
        await page.GetByTestId("arms-compared").ShowsAsync("in the real arm (n = 3)");
        await page.GetByTestId("arms-compared").ShowsAsync("in the sham arm (n = 2)");
    }

    private static async Task AllocateAsync(TestLab lab, string[] sham)
    {
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        catalog.Allocations.AddRange(
            catalog
                .Subjects.ToList()
                .Select(subject => new Allocation { SubjectId = subject.Id, IsSham = sham.Contains(subject.Code) })
        );
        await catalog.SaveChangesAsync();
    }
}
