using Microsoft.Playwright;
using NirsLab.Lab.Studies;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

public sealed class LabPagesTests
{
    private const string Hostile = "<img src=x onerror=alert(1)> & \"日本\"";

    [Fact]
    public async Task An_administrator_sets_up_an_empty_lab()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartEmptyAsync();
        var page = await chromium.OpenAsync(lab.Server.Greeting[1].Trim());
        await page.Field("User name").FillAsync("admin");
        await page.GetByLabel("Password").FillAsync(TestLab.Password);
        await page.Field("Repeat it").FillAsync(TestLab.Password);
        await page.Button("Create and sign in").ClickAsync();

        await CreateAsync(page, "Rigs", "New rig", "Name", "Bench 1");
        await CreateAsync(page, "Studies", "New study", "Name", Hostile);
        await CreateAsync(page, "Subjects", "New subject", "Code", "P-01");
        await CreateAsync(page, "Subjects", "New subject", "Code", "Q-02");
        await page.Field("Search Subjects").FillAsync("q-0");
        await Expect(page.Button("Edit")).ToHaveCountAsync(1);
        await page.Button("Edit").ClickAsync();
        await page.EnterAsync("Code", "P-01");
        await page.Button("Save").ClickAsync();
        await page.GetByRole(AriaRole.Dialog).ShowsAsync("already has a subject P-01");
        await page.EnterAsync("Code", "Q-03");
        await page.Button("Save").ClickAsync();
        await page.Locator("tbody").ShowsAsync("Q-03");

        await CreateAsync(page, "Users", "Invite user", "User name", "second");
        var invited = await chromium.OpenAsync(await page.Field("Link").InputValueAsync());
        await invited.ShowsAsync("Choose your password");
        await page.Button("Close").ClickAsync();
        await page.Link("Sign out").ClickAsync();
        await page.Button("Sign out").ClickAsync();
        await page.GotoAsync("/sessions");
        Assert.Contains("/signin", page.Url);
    }

    [Fact]
    public async Task A_bad_upload_is_refused_and_a_silent_device_raises_an_alarm()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/");
        await File.WriteAllTextAsync(lab.Temp.PathOf("letter.snirf"), "Dear colleague");
        await page.UploadAsync(lab.Temp.PathOf("letter.snirf"));
        await page.ShowsAsync("It is not a SNIRF file");

        await page.UploadAsync(await SimulatedFile.WriteAsync(lab.Temp.PathOf("gap.snirf"), 60, WithLongGap));
        await page.CreateSessionAsync("P-01");
        await page.Button("Replay").ClickAsync();
        await page.Button("Start").ClickAsync();

        await page.Locator(".alarms").ShowsAsync("has sent no samples for over 2 s");
        await page.StatusIsAsync("No samples arriving");
    }

    [Fact]
    public async Task One_operator_holds_the_controls_until_another_takes_over()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        await lab.Get<StudyService>()
            .SaveAsync(lab.Operator, lab.StudyId, "Study", "", [lab.Operator.Id, lab.Administrator.Id]);
        var first = await chromium.SignInAsync(lab, "operator", $"/rigs/{lab.RigId}");
        var second = await chromium.SignInAsync(lab, "admin", $"/rigs/{lab.RigId}");
        await first.Button("Subject screen").ClickAsync();
        var screen = await first.Context.RunAndWaitForPageAsync(() => first.Link("Open in a new window").ClickAsync());
        await first.ShowsAsync("The screen is paired");
        await first.Button("Close").ClickAsync();
        await first.GetByTestId("screen-state").ShowsAsync("Screen connected");
        await first.ChooseAsync("Subject", "P-01");
        await first.Button("Start").ClickAsync();

        await first.Button("Pause").ClickAsync();
        await screen.Locator("#cue").ShowsAsync("Paused");
        await first.Button("Resume").ClickAsync();
        await screen.ReloadAsync();
        await Expect(screen.Locator("#cue svg")).ToBeVisibleAsync();
        await first.EnterAsync("Marker", Hostile);
        await first.Button("Add marker").ClickAsync();
        await second.GetByTestId("recent").ShowsAsync(Hostile);
        await Expect(second.Button("Start").Or(second.Button("Stop"))).ToHaveCountAsync(0);

        await second.Button("Take over").ClickAsync();
        await second.GetByRole(AriaRole.Dialog).GetByText("Take over", new() { Exact = true }).ClickAsync();
        await first.ShowsAsync("admin holds the controls");
        await second.Button("Abort").ClickAsync();
        await second.Button("Abort session").ClickAsync();
        await first.StatusIsAsync("Aborted");
        await first.Link("Review this session").ClickAsync();
        await first.GetByTestId("time-course").ShowsAsync(Hostile[..30]);
    }

    private static async Task CreateAsync(IPage page, string list, string button, string field, string text)
    {
        await page.Link(list).ClickAsync();
        await page.Button(button).ClickAsync();
        await page.EnterAsync(field, text);
        await page.Button("Save").ClickAsync();
        await Expect(page.Button("Save")).ToHaveCountAsync(0);
        await page.Locator(".page").ShowsAsync(text);
    }

    private static Recording WithLongGap(Recording recording)
    {
        var samples = recording.Main.Samples;
        double[] times = [.. samples.TimesSeconds.Select(seconds => seconds < 1 ? seconds : seconds + 500)];
        return recording with
        {
            Streams =
            [
                new RecordedStream(recording.Main.Info, new SampleBlock(times, samples.Values, samples.ChannelCount)),
            ],
        };
    }
}
